import { existsSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { checkOptions, InputError, requireNumber } from "@inset/solver";
import { messageOf } from "../errors.js";
import { describeMachine } from "../machine.js";
import { appendRun, readRecords, writeRecords } from "../records/file.js";
import { keyOf, type Records, type Session } from "../records/format.js";
import { combine, RECORDS_FILE } from "../records/merge.js";
import { type LoadedStudy, loadStudy } from "../study/load.js";
import { runsOf, type Shard } from "./plan.js";
import { runInPool } from "./pool.js";

/** Options of {@link runStudy}. */
export interface RunStudyOptions {
  /** The path of a module that exports a study, or of a folder of models. Default: a small one. */
  readonly study?: string;
  /** The folder for the records. */
  readonly out: string;
  /** Runs only this part, with a file of its own: `records-INDEX-of-COUNT.jsonl`. */
  readonly shard?: Shard;
  /** How many runs to make at once. Default: one less than the cores, and at least 1. */
  readonly workers?: number;
  /** Discards earlier records, where by default the study resumes from them. */
  readonly fresh?: boolean;
  /** Told how many runs were already recorded, if any were. */
  onResume?(runs: number): void;
  /** Called at the start and after each run. */
  onProgress?(finished: number, total: number): void;
}

/** Makes the runs that are not yet recorded, appending each as it ends, and returns all records. */
export async function runStudy(options: RunStudyOptions): Promise<Records> {
  checkOptions("runStudy", options, {
    study: "optional",
    out: "required",
    shard: "optional",
    workers: "optional",
    fresh: "optional",
    onResume: "optional",
    onProgress: "optional",
  });
  const { study: path, out, shard, workers = Math.max(1, availableParallelism() - 1) } = options;
  requireNumber("workers", workers, { atLeast: 1, atMost: 1024, integer: true });
  const loaded = await loadStudy(path);
  const { description: study } = loaded;
  const session = beginSession(loaded, workers);
  const wanted = runsOf(study, shard).filter((run) => !Object.hasOwn(session.skipped, run.solver));

  const file = join(out, shard ? `records-${shard.index}-of-${shard.count}.jsonl` : RECORDS_FILE);
  const empty = { study, sessions: [session], runs: [] };
  const resumes = !options.fresh && existsSync(file);
  const records = resumes ? resume(file, empty) : empty;
  const recorded = new Set(records.runs.map(keyOf));
  const pending = wanted.filter((run) => !recorded.has(keyOf(run)));
  // Writing anew also removes a torn last line, to which nothing may be appended.
  if (!resumes || pending.length > 0) writeRecords(file, records);

  let finished = wanted.length - pending.length;
  if (finished > 0) options.onResume?.(finished);
  options.onProgress?.(finished, wanted.length);
  const { fingerprint, timeLimit, memoryLimit } = study;
  const settings = { study: path, fingerprint, threads: workers, timeLimit, memoryLimit };
  await runInPool(pending, settings, (run) => {
    appendRun(file, run);
    options.onProgress?.(++finished, wanted.length);
  });
  return readRecords(file);
}

function resume(file: string, addition: Records): Records {
  const earlier = readRecords(file);
  try {
    return combine(earlier, addition);
  } catch (error) {
    const advice = "Choose another folder, or start afresh";
    throw new InputError(`${messageOf(error)}. ${advice}`, { file });
  }
}

function beginSession({ study, fromProject }: LoadedStudy, workers: number): Session {
  const versions: [string, string][] = [];
  const skipped: [string, string][] = [];
  for (const solver of study.solvers) {
    try {
      if (solver.version) versions.push([solver.name, String(solver.version(fromProject))]);
    } catch (error) {
      skipped.push([solver.name, messageOf(error)]);
    }
  }
  return {
    started: new Date().toISOString(),
    machine: describeMachine(),
    workers,
    versions: Object.fromEntries(versions),
    skipped: Object.fromEntries(skipped),
  };
}
