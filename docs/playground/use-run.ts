import { onMounted, onUnmounted, type Ref, ref, shallowRef, watch } from "vue";
import type { Fault, Report } from "./run.js";
import { Runner } from "./runner.js";
import type { Settings } from "./settings.js";

/** The pause in typing, in milliseconds, after which a run starts. */
const PAUSE = 150;

/** Solves whenever the settings change. The last report outlives a fault, so the page stays still. */
export function useRun(settings: Ref<Settings>) {
  const report = shallowRef<Report>();
  const fault = shallowRef<Fault>();
  const notes = shallowRef<readonly string[]>([]);
  const busy = ref(true);
  const runner = new Runner((answer) => {
    busy.value = false;
    notes.value = answer.notes ?? [];
    fault.value = "fault" in answer ? answer.fault : undefined;
    if ("report" in answer) report.value = answer.report;
  });
  onMounted(() => runner.start(settings.value));
  onUnmounted(() => runner.close());
  watch(settings, (latest, _, onCleanup) => {
    busy.value = true;
    runner.cancel();
    const timer = setTimeout(() => runner.start(latest), PAUSE);
    onCleanup(() => clearTimeout(timer));
  });
  return { report, fault, notes, busy };
}
