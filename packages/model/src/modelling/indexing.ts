import { InputError } from "@inset/core";
import { type Axis, showShape } from "./axes.js";
import type { Scope } from "./scope.js";
import { positionOf, positionsIn, type Selector, type Slice, select } from "./shaped.js";
import type { Index, Subscript } from "./syntax.js";
import { Collection, Member, type Value } from "./values.js";

/** What a lone name in an index stands for, on an axis. */
export type WordReader = (word: Extract<Subscript, { kind: "word" }>, axis: Axis) => Value;

/** Takes an array and the parts of its subscripts from a stack, and gives what they pick. */
export function applyIndex(scope: Scope, step: Index, stack: Value[], read: WordReader): Value {
  const { subscripts, subject } = step;
  const base = stack.length - 1 - subscripts.reduce((count, one) => count + operandsOf(one), 0);
  const array = stack[base];
  if (typeof array === "number" || array instanceof Member) {
    throw new InputError(`${subject} is not a vector`);
  }
  const axes = array instanceof Collection ? [array.axis] : array.axes;
  if (subscripts.length > axes.length) {
    throw new InputError(`${subject} is ${showShape(axes)}, but has ${subscripts.length} indices`);
  }
  let next = base + 1;
  const picks = subscripts.map((subscript, index) => {
    const axis = axes[index];
    if (subscript.kind === "slice") {
      const [start, stop, step] = subscript.given.map((given) =>
        given ? scope.numberOf(stack[next++], "a part of a slice") : undefined,
      );
      return requirePositions(axis, { start, stop, step });
    }
    const value = subscript.kind === "word" ? read(subscript, axis) : stack[next++];
    try {
      return positionFor(scope, axis, value, subscript.kind === "value" && subscript.fromEnd);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const where = axes.length > 1 ? `index ${index + 1} of ${subject}` : subject;
      throw new InputError(`in ${where}, ${error.reason}`);
    }
  });
  stack.length = base;
  if (array instanceof Collection) return pickLabels(scope, array, picks[0]);
  let entry = 0;
  for (let index = 0; index < axes.length; index++) {
    const pick: number | Slice | undefined = picks[index];
    if (typeof pick !== "number") {
      const part = select(
        array,
        picks.map((one, at) => selectorOf(axes[at], one)),
      );
      if (typeof part !== "number") scope.spend(part.nodes.length);
      return part;
    }
    entry = entry * axes[index].length + pick;
  }
  return array.nodes[entry];
}

function operandsOf(subscript: Subscript): number {
  if (subscript.kind === "slice") return subscript.given.filter(Boolean).length;
  return subscript.kind === "value" ? 1 : 0;
}

function positionFor(scope: Scope, axis: Axis, value: Value, fromEnd: boolean): number {
  if (value instanceof Member && !axis.labels && value.source) {
    const { source } = value;
    // A plain list that is as long as a set is in the order of that set.
    const followsSet = source.set?.list.length === axis.length && !scope.columns.isRows(axis);
    if (followsSet || source.axis === axis) return value.position;
  }
  const index = scope.labelOf(value, "an index");
  // Among labels that are numbers, x[-1] is the last, but x[t - 1] must not wrap around.
  const isPosition = fromEnd && axis.labels?.find(index) === undefined;
  return positionOf(isPosition ? { length: axis.length } : axis, index);
}

/** Where labels are numbers, `x[2021:]` would quietly be empty. */
function requirePositions({ labels, length }: Axis, slice: Slice): Slice {
  const beyond = [slice.start, slice.stop].find((end) => end !== undefined && end > length);
  if (beyond === undefined || !labels?.numeric) return slice;
  throw new InputError(
    `a slice counts positions, not labels, and ${beyond} is beyond all ${length}`,
  );
}

function selectorOf({ labels }: Axis, pick: number | Slice): Selector {
  return labels && typeof pick === "number" ? labels.list[pick] : pick;
}

function pickLabels(scope: Scope, labels: Collection, pick: number | Slice): Value {
  if (typeof pick === "number") return labels.at(scope.builder, pick);
  scope.spend(labels.axis.length);
  const positions = positionsIn(labels.axis, pick);
  const { fault } = labels;
  return new Collection({ length: positions.length }, (at) => labels.labelAt(positions[at]), {
    fault,
  });
}
