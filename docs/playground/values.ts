import type { Axis, Block, Problem } from "@inset/solver";
import { sizeOf } from "../../packages/cli/src/output/blocks.js";

const MOST_ROWS = 12;
const MOST_COLUMNS = 8;

/** Numbers to show under a name, cut to fit the page. */
export interface ValueTable {
  readonly name: string;
  /** The labels across a matrix. A list has none. */
  readonly columns: readonly string[];
  readonly rows: readonly { readonly label: string; readonly values: readonly number[] }[];
  /** How many numbers are left out. */
  readonly unlisted: number;
}

/** The point and the named expressions. Single numbers share a table, and other shapes get one. */
export function valueTables({ layout, variables }: Problem, x: readonly number[]): ValueTable[] {
  const single = (_: number, offset: number) => ({
    name: variables.name(offset),
    axes: [],
    offset,
  });
  return [
    ...tablesOf("Variables", layout?.variables ?? x.map(single), x),
    ...(layout ? tablesOf("Expressions", layout.expressions, layout.expressionsAt(x)) : []),
  ].filter(({ rows }) => rows.length > 0);
}

function tablesOf(name: string, blocks: readonly Block[], numbers: ArrayLike<number>) {
  const singles = blocks.filter(({ axes }) => axes.length === 0);
  const rows = singles
    .slice(0, MOST_ROWS)
    .map((block) => ({ label: block.name, values: [numbers[block.offset]] }));
  return [
    { name, columns: [], rows, unlisted: singles.length - rows.length },
    ...blocks.filter(({ axes }) => axes.length > 0).map((block) => tableOf(block, numbers)),
  ];
}

function tableOf({ name, axes, offset }: Block, numbers: ArrayLike<number>): ValueTable {
  const across = axes.length > 1 ? axes.slice(-1) : [];
  const down = axes.slice(0, axes.length - across.length);
  const columns = firstLabels(across, MOST_COLUMNS);
  const rows = firstLabels(down, MOST_ROWS).map((label, row) => ({
    label,
    values: columns.map((_, column) => numbers[offset + row * sizeOf(across) + column]),
  }));
  const unlisted = sizeOf(axes) - rows.length * columns.length;
  return { name, columns: across.length > 0 ? columns : [], rows, unlisted };
}

/** The first combinations of the labels along some axes. With no axes there is one, which is empty. */
function firstLabels(axes: readonly Axis[], most: number): string[] {
  if (axes.length === 0) return [""];
  const [axis, ...rest] = axes;
  const own =
    typeof axis === "number" ? [...Array(Math.min(axis, most)).keys()] : axis.slice(0, most);
  const later = firstLabels(rest, most);
  return own
    .flatMap((label) => later.map((tail) => (tail ? `${label}, ${tail}` : String(label))))
    .slice(0, most);
}
