import type { Block, Problem, Result, TraceEntry } from "@inset/solver";
import { indexAt, sizeOf } from "./blocks.js";

/** One number of a result. */
interface Entry {
  readonly kind: string;
  readonly name: string;
  readonly index: readonly (string | number)[];
  readonly value: number;
}

const columns = [
  "iteration",
  "attempt",
  "phase",
  "objective",
  "primalResidual",
  "dualResidual",
  "complementarity",
  "parameter",
  "margin",
  "primalStep",
  "dualStep",
  "regularization",
  "seconds",
] as const satisfies readonly (keyof TraceEntry)[];

/** A trace as CSV, with numbers in full. What a method does not report is left empty. */
export function traceCsv(trace: readonly TraceEntry[]): string {
  const rows = trace.map((entry) => columns.map((column) => fieldOf(entry[column])));
  return linesOf([columns, ...rows]);
}

/**
 * One row for each value, entry of an expression and multiplier, with a column for each index, as
 * a pivot table takes them. A variable without bounds has no multiplier. The byte-order mark tells Excel that the labels are in UTF-8.
 */
export function resultCsv(problem: Problem<unknown>, { x, y, z }: Result<unknown>): string {
  const { layout, variables, constraints } = problem;
  const ofBlocks = (kind: string, blocks: readonly Block[], values: ArrayLike<number>) =>
    blocks.flatMap(({ name, axes, offset }) =>
      Array.from({ length: sizeOf(axes) }, (_, entry) => {
        return { kind, name, index: indexAt(axes, entry), value: values[offset + entry] };
      }),
    );
  const ofVariables = (kind: string, values: readonly number[]): Entry[] =>
    layout
      ? ofBlocks(kind, layout.variables, values)
      : values.map((value, j) => ({ kind, name: variables.name(j), index: [], value }));
  const others: Entry[] = layout
    ? [
        ...ofBlocks("expression", layout.expressions, layout.expressionsAt(x)),
        ...layout.constraints.flatMap((family) =>
          Array.from({ length: family.count }, (_, entry) => {
            const [index, row] = [family.indexOf(entry), family.offset + entry];
            const name = index.length > 0 ? family.name : constraints.name(row);
            return { kind: "multiplier", name, index, value: y[row] };
          }),
        ),
      ]
    : y.map((value, i) => ({ kind: "multiplier", name: constraints.name(i), index: [], value }));
  const isBounded = (j: number) => variables.lower[j] > -Infinity || variables.upper[j] < Infinity;
  const entries = [
    ...ofVariables("variable", x),
    ...others,
    ...(z ? ofVariables("boundMultiplier", z) : []).filter((_, j) => isBounded(j)),
  ];
  const depth = entries.reduce((most, { index }) => Math.max(most, index.length), 0);
  const places = Array.from({ length: depth }, (_, axis) => axis);
  const rows = entries.map(({ kind, name, index, value }) =>
    [kind, name, ...places.map((axis) => index[axis]), value].map(fieldOf),
  );
  const headings = ["kind", "name", ...places.map((axis) => `index${axis + 1}`), "value"];
  return `\ufeff${linesOf([headings, ...rows])}`;
}

function linesOf(rows: readonly (readonly string[])[]): string {
  return rows.map((row) => `${row.join(",")}\n`).join("");
}

function fieldOf(value: string | number | undefined): string {
  if (typeof value !== "string") return String(value ?? "");
  // Unless a text starts as a word, or is a plain number, a spreadsheet might run it.
  const text = /^(?:[\p{L}\p{N}_]|-\d+(?:\.\d+)?$)/u.test(value) ? value : `'${value}`;
  return /^[\w-]+$/.test(text) ? text : `"${text.replaceAll('"', '""')}"`;
}
