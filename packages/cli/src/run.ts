import {
  type Problem,
  type Progress,
  type Result,
  type SolveOptions,
  solveAsync,
} from "@inset/solver";
import type { Host } from "./host.js";

/** Prints the iterations of a run as they happen. */
export interface Watcher {
  /** Takes an iteration, which has its entry of the trace. */
  add(progress: Progress): void;
  /** The run has ended. */
  close(): void;
}

/** Options of `solve`, and how to print the iterations. */
export interface WatchedOptions extends SolveOptions {
  /** Left out, nothing is printed. */
  readonly table: Watcher | undefined;
}

/** Solves a problem. Ctrl-C ends the run with the best point so far. */
export async function solveWatched(
  problem: Problem<unknown>,
  { table, ...options }: WatchedOptions,
  { process }: Host,
): Promise<Result<unknown>> {
  const signal = { aborted: false };
  const interrupt = () => {
    signal.aborted = true;
  };
  // Not `once`: under npx one key press arrives twice, and the second would kill the process.
  process.on("SIGINT", interrupt);
  try {
    const onProgress = table?.add.bind(table);
    // The table's columns come from the trace, which stays in the result only if it was asked for.
    const trace = options.trace || table !== undefined;
    const result = await solveAsync(problem, { ...options, trace, signal, onProgress });
    return options.trace ? result : { ...result, trace: undefined };
  } finally {
    table?.close();
    // The listener outlasts the printing of the result, for the same reason.
    setTimeout(() => process.off("SIGINT", interrupt)).unref();
  }
}
