// A thread of the pool. It loads the study once, and then makes one run at a time.
import { parentPort } from "node:worker_threads";
import { workerData } from "piscina";
import { messageOf } from "../errors.js";
import { loadStudy } from "../study/load.js";
import type { Job, PoolSettings, Reply } from "./messages.js";
import { runOnce } from "./run-once.js";

const CHANGED = "the study loads differently each time, or changed while it ran";

const settings: PoolSettings = workerData;
const warmSolvers = new Set<string>();
const loaded = await loadStudy(settings.study).catch(messageOf);

/** Makes a run, and meanwhile shows the pool that it is alive. */
export default async function work({ id, key }: Job): Promise<Reply> {
  if (typeof loaded === "string") return { kind: "unusable", reason: loaded };
  if (loaded.description.fingerprint !== settings.fingerprint) {
    return { kind: "unusable", reason: CHANGED };
  }
  const cold = !warmSolvers.has(key.solver);
  const findings = await runOnce({ loaded, key, cold, beat: () => parentPort?.postMessage(id) });
  if (findings.seconds !== undefined) warmSolvers.add(key.solver);
  return { kind: "finished", findings };
}
