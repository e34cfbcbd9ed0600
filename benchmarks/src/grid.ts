import { type Cell, type JudgedRun, median, type Table } from "@inset/bench";

/** How to arrange runs in rows and columns. */
export interface Grid {
  /** The heading of the first column. */
  readonly corner: string;
  row(run: JudgedRun): string;
  column(run: JudgedRun): string;
  /** Sums up the runs that share a row and a column. */
  cell(runs: readonly JudgedRun[]): Cell;
}

/** A table with rows and columns in the order in which the runs first name them. */
export function grid(runs: readonly JudgedRun[], { corner, row, column, cell }: Grid): Table {
  const columns = [...new Set(runs.map(column))];
  return [...new Set(runs.map(row))].map((name) => {
    const own = runs.filter((run) => row(run) === name);
    const cells = columns.map((heading) => [
      heading,
      cell(own.filter((r) => column(r) === heading)),
    ]);
    return { [corner]: name, ...Object.fromEntries(cells) };
  });
}

/** A number to two digits. */
export function brief(value: number): string {
  const rounded = Number(value.toPrecision(2));
  const size = Math.abs(rounded);
  return size === 0 || (size >= 0.01 && size < 1e5)
    ? String(rounded)
    : rounded.toExponential().replace("+", "");
}

/** How many runs reached ε, and in brackets the median of some figure over those. */
export function countAndMedian(
  runs: readonly JudgedRun[],
  figure: (run: JudgedRun) => number | undefined,
): string {
  const reached = runs.filter((run) => run.reached);
  return reached.length > 0 ? `${reached.length} (${brief(median(reached.map(figure)))})` : "0";
}

export function milliseconds({ seconds = Number.NaN }: JudgedRun): number {
  return 1000 * seconds;
}
