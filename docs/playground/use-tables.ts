import { type Ref, ref, watch } from "vue";
import { MOST_BYTES, type Settings } from "./settings.js";

/** Adds the user's files to the settings, each in place of any table of its name. */
export function useTables(settings: Ref<Settings>) {
  const tableFault = ref("");
  watch(settings, () => (tableFault.value = ""), { flush: "sync" });

  const without = (name: string) => settings.value.tables.filter((table) => table.name !== name);

  async function add(files: readonly File[]) {
    const faults = [];
    for (const file of files) {
      const { name } = file;
      try {
        if (file.size > MOST_BYTES) throw new Error(`it is larger than ${MOST_BYTES / 1e6} MB.`);
        const bytes = new Uint8Array(await file.arrayBuffer());
        settings.value = { ...settings.value, tables: [...without(name), { name, bytes }] };
      } catch (error) {
        faults.push(`${name} was not added: ${Object(error).message}`);
      }
    }
    tableFault.value = faults.join(" ");
  }

  function remove(name: string) {
    settings.value = { ...settings.value, tables: without(name) };
  }

  return { tableFault, add, remove };
}
