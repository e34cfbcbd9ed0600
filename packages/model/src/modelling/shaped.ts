import { InputError } from "@inset/core";
import { type Axis, countOf, type Label, requireOrder, showLabel, showShape } from "./axes.js";

/** A vector, a matrix or a higher array of nodes. */
export interface Shaped {
  /** At least one. */
  readonly axes: readonly Axis[];
  /** In row-major order: the last axis runs fastest. */
  readonly nodes: readonly number[];
}

/** A scalar as its node, or an array of nodes. */
export type Nodes = number | Shaped;

/** Positions as in NumPy: an end left out is open, and a negative one counts from the end. */
export interface Slice {
  /** The first position. */
  readonly start?: number | undefined;
  /** The position after the last. */
  readonly stop?: number | undefined;
  /** 1 by default. */
  readonly step?: number | undefined;
}

/** What picks from one axis. A number is a position, unless the axis has numbers as labels. */
export type Selector = Label | Slice;

/** A vector without labels. */
export function vectorOf(nodes: readonly number[]): Shaped {
  return { axes: [{ length: nodes.length }], nodes };
}

/** Nodes in a shape. With no axis, that is a scalar. */
export function shapedAs(axes: readonly Axis[], nodes: readonly number[]): Nodes {
  return axes.length === 0 ? nodes[0] : { axes, nodes };
}

/** The axes, of which a scalar has none. */
export function axesOf(value: Nodes): readonly Axis[] {
  return typeof value === "number" ? [] : value.axes;
}

/** The nodes of an array, or the one node of a scalar. */
export function listOf(value: Nodes): readonly number[] {
  return typeof value === "number" ? [value] : value.nodes;
}

/** An entry in row-major order. A scalar stands for every entry. */
export function entryOf(value: Nodes, entry: number): number {
  return typeof value === "number" ? value : value.nodes[entry];
}

/** The shape that the arrays among the operands share, and the operands in its order of labels. */
export function align(operands: readonly Nodes[]): { axes: readonly Axis[]; operands: Nodes[] } {
  let axes: readonly Axis[] = [];
  for (const operand of operands) {
    if (typeof operand === "number") continue;
    if (axes.length > 0) requireSameShape(axes, operand.axes);
    axes = operand.axes.map((axis, index) => (axes[index]?.labels ? axes[index] : axis));
  }
  return {
    axes,
    operands: operands.map((value) => (typeof value === "number" ? value : arranged(value, axes))),
  };
}

/** Builds a node from the operands' nodes at each entry. A scalar stands for every entry. */
export function elementwise(
  given: readonly Nodes[],
  build: (...entries: number[]) => number,
): Nodes {
  const { axes, operands } = align(given);
  const nodes = Array.from({ length: countOf(axes) }, (_, entry) =>
    build(...operands.map((operand) => entryOf(operand, entry))),
  );
  return shapedAs(axes, nodes);
}

/** An array on other axes of the same lengths. Where both have labels, entries follow their labels. */
export function arranged(value: Shaped, axes: readonly Axis[]): Shaped {
  const orders = axes.map(({ labels }, index) => {
    const own = value.axes[index].labels;
    if (!own) requireOrder(axes[index]);
    if (!labels) requireOrder(value.axes[index]);
    if (!labels || !own || labels === own) return undefined;
    const order = own.orderOf(labels.list);
    if (order) return order;
    const missing = labels.list.find((label) => own.find(label) === undefined) ?? "";
    throw new InputError(
      `the labels ${labels} and ${own} do not match: the latter lack ${showLabel(missing)}`,
    );
  });
  if (orders.every((order) => order === undefined)) return { axes, nodes: value.nodes };
  const picks = orders.map((order, index) => order ?? positionsIn(axes[index], {}));
  return { axes, nodes: gather(value, picks) };
}

/** `value[selectors]`. Axes left out are kept whole. Only a whole axis keeps its labels. */
export function select(value: Shaped, selectors: readonly Selector[]): Nodes {
  if (selectors.length > value.axes.length) {
    throw new InputError(`${showShape(value.axes)} cannot take ${selectors.length} indices`);
  }
  const axes: Axis[] = [];
  const picks = value.axes.map((axis, index) => {
    const selector = selectors[index] ?? {};
    if (typeof selector !== "object") return [positionOf(axis, selector)];
    const positions = positionsIn(axis, selector);
    const whole = positions.length === axis.length && (selector.step ?? 1) === 1;
    if (!whole) requireOrder(axis);
    axes.push(whole ? axis : { length: positions.length });
    return positions;
  });
  return shapedAs(axes, gather(value, picks));
}

/** The position that a label or an index means. A negative index counts from the end. */
export function positionOf(axis: Axis, index: Label): number {
  const { length, labels } = axis;
  if (labels && (labels.numeric || typeof index === "string")) return labels.require(index);
  if (typeof index === "string") {
    throw new InputError(`the label ${showLabel(index)} cannot index entries that have no labels`);
  }
  requireOrder(axis);
  if (Number.isInteger(index) && index >= -length && index < length) {
    return index < 0 ? index + length : index;
  }
  const fault = Number.isInteger(index) ? "is out of range" : "is not a whole number";
  const range = length > 0 ? `the ${length} entries run from 0 to ${length - 1}` : "there is none";
  throw new InputError(`the index ${index} ${fault}: ${range}`);
}

/** Exchanges the rows and columns of a matrix. A vector or a scalar stays as it is. */
export function transpose(value: Nodes): Nodes {
  if (typeof value === "number" || value.axes.length === 1) return value;
  if (value.axes.length > 2) throw new InputError(`${showShape(value.axes)} has no transpose`);
  const [rows, columns] = value.axes;
  const nodes = value.nodes.map(
    (_, entry) =>
      value.nodes[(entry % rows.length) * columns.length + Math.floor(entry / rows.length)],
  );
  return { axes: [columns, rows], nodes };
}

/** Refuses two shapes that differ in a length, and gives both. */
export function requireSameShape(a: readonly Axis[], b: readonly Axis[]): void {
  if (a.length === b.length && a.every(({ length }, index) => length === b[index].length)) return;
  throw new InputError(
    a.length === 1 && b.length === 1
      ? `vectors of lengths ${a[0].length} and ${b[0].length} do not match`
      : `${showShape(a)} and ${showShape(b)} do not match`,
  );
}

/** The positions that a slice picks. */
export function positionsIn({ length }: Axis, { start, stop, step = 1 }: Slice): number[] {
  const fraction = [start, stop, step].find((part) => !Number.isInteger(part ?? 0));
  if (fraction !== undefined) throw new InputError(`a slice takes whole numbers, not ${fraction}`);
  if (step === 0) throw new InputError("the step of a slice cannot be 0");
  const [least, most] = step > 0 ? [0, length] : [-1, length - 1];
  const clamp = (end: number) => Math.min(most, Math.max(least, end < 0 ? end + length : end));
  const first = start === undefined ? (step > 0 ? least : most) : clamp(start);
  const end = stop === undefined ? (step > 0 ? most : least) : clamp(stop);
  const positions: number[] = [];
  for (let at = first; step > 0 ? at < end : at > end; at += step) positions.push(at);
  return positions;
}

/** The nodes at every combination of the positions picked on each axis. */
function gather({ axes, nodes }: Shaped, picks: readonly (readonly number[])[]): number[] {
  let entries = [0];
  picks.forEach((positions, axis) => {
    const outer = entries;
    entries = [];
    for (const entry of outer) {
      for (const position of positions) entries.push(entry * axes[axis].length + position);
    }
  });
  return entries.map((entry) => nodes[entry]);
}
