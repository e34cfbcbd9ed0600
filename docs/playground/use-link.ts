import { onMounted, onUnmounted, type Ref, ref, watch } from "vue";
import { fragmentOf, holdsSettings, settingsIn } from "./link.js";
import type { Settings } from "./settings.js";

/** Restores the settings from the page's address, and puts them there on request. */
export function useLink(settings: Ref<Settings>) {
  /** What became of the last request for a link. */
  const link = ref("");
  const linkFault = ref("");
  const opening = ref(false);
  /** The settings that the address holds. */
  let linked: Settings | undefined;

  const setFragment = (fragment: string) =>
    history.replaceState(history.state, "", location.pathname + location.search + fragment);

  async function open() {
    if (!holdsSettings(location.hash)) return;
    opening.value = true;
    try {
      linked = await settingsIn(location.hash);
      settings.value = linked;
    } catch (error) {
      linkFault.value = `The model in this link cannot be opened: ${Object(error).message}.`;
    }
    opening.value = false;
  }

  async function share() {
    try {
      linked = settings.value;
      setFragment(await fragmentOf(linked));
    } catch (error) {
      link.value = `No link was made: ${Object(error).message}.`;
      return;
    }
    try {
      await navigator.clipboard.writeText(location.href);
      link.value = "Copied.";
    } catch {
      link.value = "Copy it from the address bar.";
    }
  }

  onMounted(() => {
    addEventListener("hashchange", open);
    open();
  });
  onUnmounted(() => removeEventListener("hashchange", open));
  watch(settings, (latest) => {
    link.value = "";
    linkFault.value = "";
    // An address that still held the old model would be passed on as the new one.
    if (latest !== linked && holdsSettings(location.hash)) setFragment("");
  });
  return { link, linkFault, opening, share };
}
