import { InputError } from "@inset/core";
import { suggestion } from "@inset/core/internal";

/** A member of a set. */
export type Label = string | number;

/** The most labels that a message lists. */
const mostShown = 6;

/** Distinct labels in order. A number and its spelling are one label, as for the keys of a map. */
export class Labels {
  /** The labels. */
  readonly list: readonly Label[];
  /** Whether any is a number. If so, an index that is a number means a label, not a position. */
  readonly numeric: boolean;
  /** False for the keys of a map that matches no set, whose order must not matter. */
  readonly ordered: boolean;
  private readonly positions = new Map<string, number>();

  /** Refuses a label that appears twice. */
  constructor(list: readonly Label[], ordered = true) {
    this.ordered = ordered;
    this.list = list;
    this.numeric = list.some((label) => typeof label === "number");
    list.forEach((label, position) => {
      if (this.positions.set(keyOf(label), position).size > position) return;
      throw new InputError(`the label ${showLabel(label)} appears twice`);
    });
  }

  /** Where a label stands, if it is one of these. */
  find(label: Label): number | undefined {
    const { positions } = this;
    const position = positions.get(String(label)) ?? positions.get(keyOf(label));
    if (position !== undefined || !this.numeric || typeof label === "number") return position;
    // In a file, the member 0.10 of a set is a number, while the key 0.10 of a map stays text.
    return /^[-+.\d]/.test(label) ? positions.get(String(Number(label))) : undefined;
  }

  /** Where a label stands. Refuses an unknown one. */
  require(label: Label): number {
    const position = this.find(label);
    if (position !== undefined) return position;
    const advice = typeof label === "string" ? suggestion(label, this.positions.keys()) : "";
    throw new InputError(`the label ${showLabel(label)} is not among ${this}${advice}`);
  }

  /** Where each of the others stands here, if they are the same labels in any order. */
  orderOf(others: readonly Label[]): number[] | undefined {
    if (others.length !== this.list.length) return undefined;
    const order = others.map((label) => this.find(label) ?? -1);
    return order.includes(-1) ? undefined : order;
  }

  /** The first few, for a message. */
  toString(): string {
    const shown = this.list.slice(0, mostShown).map(showLabel);
    return `[${[...shown, ...(this.list.length > mostShown ? ["…"] : [])].join(", ")}]`;
  }
}

/** One direction of a vector, a matrix or a higher array. */
export interface Axis {
  /** The number of positions. */
  readonly length: number;
  /** The label of each position, where a set or a map gave them. */
  readonly labels?: Labels | undefined;
}

/** The axis that has these labels. */
export function axisOf(labels: Labels): Axis {
  return { length: labels.list.length, labels };
}

/** Refuses to go by position along the keys of a map. */
export function requireOrder({ labels }: Axis): void {
  if (!labels || labels.ordered) return;
  throw new InputError(
    `a map over ${labels} goes by label, never by position. Declare a set of these labels`,
  );
}

/** The number of entries. A scalar has no axis, and one entry. */
export function countOf(axes: readonly Axis[]): number {
  return axes.reduce((count, { length }) => count * length, 1);
}

/** A shape in a message, such as "a vector of 3" or "a 2 × 3 matrix". */
export function showShape(axes: readonly Axis[]): string {
  if (axes.length === 0) return "a number";
  if (axes.length === 1) return `a vector of ${axes[0].length}`;
  const lengths = axes.map(({ length }) => length).join(" × ");
  return `a ${lengths} ${axes.length === 2 ? "matrix" : "array"}`;
}

/** A label in a message. */
export function showLabel(label: Label): string {
  return typeof label === "number" ? String(label) : JSON.stringify(label.slice(0, 40));
}

/** The label, or else the position, on each axis of an entry counted in row-major order. */
export function indicesOf(axes: readonly Axis[], entry: number): Label[] {
  const indices: Label[] = [];
  for (let axis = axes.length - 1, rest = entry; axis >= 0; axis--) {
    const { length, labels } = axes[axis];
    indices[axis] = labels ? labels.list[rest % length] : rest % length;
    rest = Math.floor(rest / length);
  }
  return indices;
}

/** A name with its indices, as in `ship[north, York]`. */
export function indexedName(name: string, indices: readonly Label[]): string {
  return indices.length === 0 ? name : `${name}[${indices.join(", ")}]`;
}

/** An accent may be typed as one character or two. */
function keyOf(label: Label): string {
  return typeof label === "number" ? String(label) : label.normalize();
}
