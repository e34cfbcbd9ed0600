import type { Progress, TraceEntry } from "@inset/solver";
import type { Output } from "../host.js";
import { print } from "./text.js";

/** Up to here every iteration gets a row. */
const FULL_ROWS = 20;
/** After that, rows are at least this many seconds apart. */
const INTERVAL = 0.25;

const columns: readonly (readonly [string, number, (entry: TraceEntry) => string])[] = [
  ["Iteration", 9, ({ iteration, phase }) => `${iteration}${markOf(phase)}`],
  ["Objective", 16, ({ objective }) => objective.toExponential(7)],
  ["Primal", 9, ({ primalResidual }) => short(primalResidual)],
  ["Dual", 9, ({ dualResidual }) => short(dualResidual)],
  ["Compl.", 9, ({ complementarity }) => short(complementarity)],
  ["Param.", 9, ({ parameter }) => short(parameter)],
  ["Margin", 9, ({ margin }) => short(margin)],
  ["Reg.", 9, ({ regularization }) => short(regularization)],
  ["Step x", 9, ({ primalStep }) => short(primalStep)],
  ["Step y", 9, ({ dualStep }) => short(dualStep)],
  ["Seconds", 8, ({ seconds }) => seconds.toFixed(2)],
];

/** The table of iterations, printed as they happen. Each attempt has its own heading. */
export class ProgressTable {
  #printed: TraceEntry | undefined;
  #latest: TraceEntry | undefined;

  constructor(private readonly output: Output) {}

  /** Takes note of an iteration of a run that keeps a trace. */
  add({ trace: entry }: Progress): void {
    if (!entry) return;
    this.#latest = entry;
    const waited = entry.seconds - (this.#printed?.seconds ?? 0);
    if (entry.iteration <= FULL_ROWS || waited >= INTERVAL) this.#print(entry);
  }

  /** Ends the table with the last iteration. */
  close(): void {
    if (!this.#latest) return;
    if (this.#latest !== this.#printed) this.#print(this.#latest);
    print(this.output, [""]);
  }

  #print(entry: TraceEntry): void {
    const header = columns.map(([title, width]) => title.padStart(width)).join("");
    const row = columns.map(([, width, cell]) => ` ${cell(entry)}`.padStart(width)).join("");
    print(this.output, this.#printed?.attempt === entry.attempt ? [row] : [header, row]);
    this.#printed = entry;
  }
}

/** The initial of any phase but the usual one, such as "r" for restoration. */
function markOf(phase: string): string {
  const [initial = " "] = phase === "optimality" ? "" : phase;
  return initial;
}

function short(value: number | undefined): string {
  if (value === undefined) return "-";
  return value === 0 || value === 1 ? String(value) : value.toExponential(1);
}
