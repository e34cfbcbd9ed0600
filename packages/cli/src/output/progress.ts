import type { Progress } from "@inset/solver";
import type { Output } from "../host.js";
import { print } from "./text.js";

/** Up to here every iteration gets a row. */
const FULL_ROWS = 20;
/** After that, rows are at least this many seconds apart. */
const INTERVAL = 0.25;

const columns: readonly (readonly [string, number, (progress: Progress) => string])[] = [
  ["Iteration", 9, ({ iteration }) => String(iteration)],
  ["Objective", 18, ({ objective }) => objective.toExponential(8)],
  ["Violation", 12, ({ violations: v }) => short(Math.max(v.inequality, v.equality))],
  ["Weight", 11, ({ weight }) => short(weight)],
  ["Margin", 11, ({ margin }) => short(margin)],
  ["Seconds", 10, ({ seconds }) => seconds.toFixed(2)],
];

/** The table of iterations, printed as they happen. */
export class ProgressTable {
  #printed: Progress | undefined;
  #latest: Progress | undefined;

  constructor(private readonly output: Output) {}

  /** Takes note of an iteration. */
  add(progress: Progress): void {
    this.#latest = progress;
    const waited = progress.seconds - (this.#printed?.seconds ?? 0);
    if (progress.iteration <= FULL_ROWS || waited >= INTERVAL) this.#print(progress);
  }

  /** Ends the table with the last iteration. */
  close(): void {
    if (!this.#latest) return;
    if (this.#latest !== this.#printed) this.#print(this.#latest);
    print(this.output, [""]);
  }

  #print(progress: Progress): void {
    const header = columns.map(([title, width]) => title.padStart(width)).join("");
    const row = columns.map(([, width, cell]) => cell(progress).padStart(width)).join("");
    print(this.output, this.#printed ? [row] : [header, row]);
    this.#printed = progress;
  }
}

function short(value: number): string {
  return value === 0 ? "0" : value.toExponential(1);
}
