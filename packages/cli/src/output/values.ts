import type { Axis, Block, Problem, Result } from "@inset/solver";
import { restingPlace } from "./activity.js";
import { indexAt, sizeOf } from "./blocks.js";
import { abridged, MOST_ROWS, type Style, shortened } from "./style.js";
import { counted, decimal, GAP, harmless, table } from "./text.js";

/** Fewer than in a list, so that more columns fit. */
const MATRIX_DIGITS = 7;
/** An entry below this share of the largest is usually the margin to a bound of 0, and gets two. */
const FAINT = 1e-7;

/** The numbers of the variables or of the expressions. */
interface Entries {
  readonly heading: string;
  readonly blocks: readonly Block[];
  readonly numbers: ArrayLike<number>;
  /** What is said beside a number. */
  remark(place: number): string;
}

/** The point and the named expressions, as paragraphs. */
export function values(problem: Problem<unknown>, { x }: Result<unknown>, style: Style) {
  const { layout, variables } = problem;
  const remark = (j: number) => restingPlace(x[j], variables.lower[j], variables.upper[j]);
  if (!layout) {
    const row = (j: number) => [shortened(variables.name(j), style), decimal(x[j]), remark(j)];
    return [list(["Variable", "Value"], [...x.keys()], row, style)];
  }
  const numbers = layout.expressionsAt(x);
  return [
    { heading: "Variable", blocks: layout.variables, numbers: x, remark },
    { heading: "Expression", blocks: layout.expressions, numbers, remark: () => "" },
  ].flatMap((entries) => paragraphsOf(entries, style));
}

/** Numbers and short plain vectors share a list. Any other block has a table of its own. */
function paragraphsOf({ heading, blocks, numbers, remark }: Entries, style: Style): string[][] {
  const isListed = ({ axes }: Block) =>
    axes.length === 0 || (axes.length === 1 && typeof axes[0] === "number");
  const row = (name: string, place: number) => [
    shortened(name, style),
    decimal(numbers[place]),
    remark(place),
  ];
  const entriesOf = (block: Block) => placesIn(block.axes).map((entry) => ({ block, entry }));
  const plainRow = ({ block, entry }: { block: Block; entry: number }) =>
    row(block.axes.length > 0 ? `${block.name}[${entry}]` : block.name, block.offset + entry);
  const plain = blocks.filter(isListed);
  // A long vector would push all that follows it out of an abridged list.
  const isLong = ({ axes }: Block) => plain.length > 1 && sizeOf(axes) > MOST_ROWS / 2;
  const lists = [plain.filter((block) => !isLong(block)), ...plain.filter(isLong).map((b) => [b])];
  const tableOf = (block: Block) => {
    const { name, axes, offset } = block;
    if (axes.length > 1) return matrix(block, numbers, style);
    const labelled = (entry: number) => row(String(indexAt(axes, entry)[0]), offset + entry);
    return list([name, "Value"], placesIn(axes), labelled, style);
  };
  return [
    ...lists.map((some) => list([heading, "Value"], some.flatMap(entriesOf), plainRow, style)),
    ...blocks.filter((block) => !isListed(block)).map(tableOf),
  ];
}

function list<Item>(
  headings: readonly string[],
  items: readonly Item[],
  row: (item: Item) => string[],
  style: Style,
): string[] {
  if (items.length === 0) return [];
  return abridged(items, style, (shown) => table("<><", [[...headings, ""], ...shown.map(row)]));
}

/** The last axis runs across, as far as the width allows, and the others run down. */
function matrix({ name, axes, offset }: Block, numbers: ArrayLike<number>, style: Style): string[] {
  const [down, across] = [axes.slice(0, -1), axes.slice(-1)];
  const length = sizeOf(across);
  const label = (along: readonly Axis[], entry: number) =>
    shortened(indexAt(along, entry).join(", "), style);
  const largest = placesIn(axes).reduce(
    (most, k) => Math.max(most, Math.abs(numbers[offset + k])),
    0,
  );
  const show = (value: number) =>
    decimal(value, Math.abs(value) < FAINT * largest ? 2 : MATRIX_DIGITS);
  return abridged(placesIn(down), style, (rows) => {
    const columns = [[name, ...rows.map((row) => label(down, row))]];
    let width = widthOf(columns[0]);
    for (let column = 0; column < length; column++) {
      const cell = (row: number) => show(numbers[offset + row * length + column]);
      const cells = [label(across, column), ...rows.map(cell)];
      width += GAP.length + widthOf(cells);
      if (width > style.width && column > 0 && !style.all) break;
      columns.push(cells);
    }
    const lines = table(
      "<".padEnd(columns.length, ">"),
      columns[0].map((_, row) => columns.map((cells) => cells[row])),
    );
    const hidden = length + 1 - columns.length;
    return hidden > 0
      ? [...lines, `… and ${counted(hidden, "more column")}, which --all lists`]
      : lines;
  });
}

function placesIn(axes: readonly Axis[]): number[] {
  return Array.from({ length: sizeOf(axes) }, (_, entry) => entry);
}

function widthOf(cells: readonly string[]): number {
  return cells.reduce((widest, cell) => Math.max(widest, harmless(cell).length), 0);
}
