import type { Progress, SearchProgress, TraceEntry } from "@inset/solver";
import type { Output } from "../host.js";
import { print } from "./text.js";

/** Up to here every iteration gets a row. */
const FULL_ROWS = 20;
/** After that, rows are at least this many seconds apart. */
const INTERVAL = 0.25;

/** A title, a width, and how to fill a cell. */
type Column<Entry> = readonly [string, number, (entry: Entry) => string];

const iterationColumns: readonly Column<TraceEntry>[] = [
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

const searchColumns: readonly Column<SearchProgress & Pick<Progress, "seconds">>[] = [
  ["Nodes", 9, ({ nodes }) => String(nodes)],
  ["Open", 9, ({ open }) => String(open)],
  ["Incumbent", 16, ({ incumbent }) => long(incumbent)],
  ["Bound", 16, ({ bound }) => long(bound)],
  ["Gap", 9, ({ gap }) => short(Number.isFinite(gap) ? gap : undefined)],
  ["Seconds", 8, ({ seconds }) => seconds.toFixed(2)],
];

/**
 * The table of iterations, printed as they happen. Each attempt has its own heading. A branch and
 * bound has one table, of its nodes.
 */
export class ProgressTable {
  #printed: Progress | undefined;
  #latest: Progress | undefined;
  #rows = 0;

  constructor(private readonly output: Output) {}

  /** Takes note of an iteration of a run that keeps a trace. */
  add(progress: Progress): void {
    const { search, seconds } = progress;
    const isRepeat = search !== undefined && search.nodes === this.#printed?.search?.nodes;
    this.#latest = progress;
    const waited = seconds - (this.#printed?.seconds ?? 0);
    if ((this.#rows < FULL_ROWS && !isRepeat) || waited >= INTERVAL) this.#print(progress);
  }

  /** Ends the table with the last iteration. */
  close(): void {
    if (!this.#latest) return;
    if (this.#latest !== this.#printed) this.#print(this.#latest);
    print(this.output, [""]);
  }

  #print(progress: Progress): void {
    const { search, trace, seconds } = progress;
    const before = this.#printed;
    if (search) this.#printRow(searchColumns, { ...search, seconds }, !before?.search);
    else if (trace)
      this.#printRow(iterationColumns, trace, before?.trace?.attempt !== trace.attempt);
    this.#printed = progress;
    this.#rows++;
  }

  #printRow<Entry>(columns: readonly Column<Entry>[], entry: Entry, isFirst: boolean): void {
    const header = columns.map(([title, width]) => title.padStart(width)).join("");
    const row = columns.map(([, width, cell]) => ` ${cell(entry)}`.padStart(width)).join("");
    print(this.output, isFirst ? [header, row] : [row]);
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

function long(value: number): string {
  return Number.isFinite(value) ? value.toExponential(7) : "-";
}
