import type { RunKey } from "../records/format.js";
import type { Findings } from "./run-once.js";

/** What a pool and its threads know from the start. */
export interface PoolSettings {
  /** The path of the study, which each thread loads for itself. */
  readonly study: string | undefined;
  readonly fingerprint: string;
  readonly threads: number;
  readonly timeLimit: number;
  readonly memoryLimit: number;
}

/** A run to make. */
export interface Job {
  readonly id: number;
  readonly key: RunKey;
}

/** How a job ended. */
export type Reply =
  | { readonly kind: "finished"; readonly findings: Findings }
  /** Its thread or its process died, perhaps by the fault of another run. */
  | { readonly kind: "lost"; readonly findings: Findings }
  /** The thread could not load the same study, so no run can be trusted. */
  | { readonly kind: "unusable"; readonly reason: string };

/** What the process of a pool tells its parent. */
export type HostMessage = { readonly id: number; readonly reply: Reply } | "out-of-memory";

/** The reply for a job that was under way when memory ran out. */
export function outOfMemory({ memoryLimit }: PoolSettings): Reply {
  const message = `it needed more than ${memoryLimit} MiB`;
  return { kind: "lost", findings: { status: "out-of-memory", message } };
}
