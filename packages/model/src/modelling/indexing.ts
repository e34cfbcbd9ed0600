import { InputError } from "@inset/core";
import { type Axis, showShape } from "./axes.js";
import type { Scope } from "./scope.js";
import { listOf, positionOf, positionsIn, type Shaped, type Slice, select } from "./shaped.js";
import type { Index, Subscript } from "./syntax.js";
import { Collection, Member, type Value } from "./values.js";

/** A position or a slice. */
type Pick = number | Slice;

/** What a lone name in an index stands for, on an axis. */
export type WordReader = (word: Extract<Subscript, { kind: "word" }>, axis: Axis) => Value;

/** Takes an array and the parts of its subscripts from a stack, and gives what they pick. */
export function applyIndex(scope: Scope, step: Index, stack: Value[], read: WordReader): Value {
  const { subscripts, subject } = step;
  let base = stack.length - 1;
  for (let index = 0; index < subscripts.length; index++) base -= operandsOf(subscripts[index]);
  const array = stack[base];
  if (typeof array === "number" || array instanceof Member) {
    throw new InputError(`${subject} is not a vector`);
  }
  const axes = array instanceof Collection ? [array.axis] : array.axes;
  if (subscripts.length > axes.length) {
    throw new InputError(`${subject} is ${showShape(axes)}, but has ${subscripts.length} indices`);
  }
  const picks: Pick[] = new Array(subscripts.length);
  // The place of the entry in row-major order, or NaN if more than one is picked.
  let entry = subscripts.length === axes.length ? 0 : NaN;
  for (let index = 0, next = base + 1; index < subscripts.length; index++) {
    const subscript = subscripts[index];
    const axis = axes[index];
    const value = subscript.kind === "word" ? read(subscript, axis) : stack[next];
    try {
      const pick =
        subscript.kind === "slice"
          ? sliceFor(scope, axis, subscript.given, stack.slice(next))
          : positionFor(scope, axis, value, subscript.kind === "value" && subscript.fromEnd);
      picks[index] = pick;
      entry = typeof pick === "number" ? entry * axis.length + pick : NaN;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const where = axes.length > 1 ? `index ${index + 1} of ${subject}` : subject;
      throw new InputError(`in ${where}, ${error.reason}`);
    }
    next += operandsOf(subscript);
  }
  while (stack.length > base) stack.pop();
  if (array instanceof Collection) return pickLabels(scope, array, picks[0]);
  return Number.isNaN(entry) ? pickPart(scope, array, picks) : array.nodes[entry];
}

function operandsOf(subscript: Subscript): number {
  if (subscript.kind === "slice") return subscript.given.filter(Boolean).length;
  return subscript.kind === "value" ? 1 : 0;
}

function positionFor(scope: Scope, axis: Axis, value: Value, fromEnd: boolean): number {
  if (value instanceof Member && value.source) {
    const { source } = value;
    if (source.set && source.set === axis.labels) return value.position;
    // A plain list that is as long as a set is in the order of that set.
    const followsSet = source.set?.list.length === axis.length && !scope.columns.isRows(axis);
    if (!axis.labels && (followsSet || source.axis === axis)) return value.position;
  }
  const index = scope.labelOf(value, "an index");
  // Among labels that are numbers, x[-1] is the last, but x[t - 1] must not wrap around.
  const isPosition = fromEnd && axis.labels?.ordered && axis.labels.find(index) === undefined;
  return positionOf(isPosition ? { length: axis.length } : axis, index);
}

function sliceFor(
  scope: Scope,
  { labels, length }: Axis,
  given: readonly boolean[],
  parts: Value[],
): Slice {
  let next = 0;
  const [start, stop, step] = given.map((isGiven) =>
    isGiven ? scope.numberOf(parts[next++], "a part of a slice") : undefined,
  );
  // Where labels are numbers, x[2021:] would quietly be empty.
  const beyond = [start, stop].find((end) => end !== undefined && end > length);
  if (beyond === undefined || !labels?.numeric) return { start, stop, step };
  throw new InputError(
    `a slice counts positions, not labels, and ${beyond} is beyond all ${length}`,
  );
}

function pickPart(scope: Scope, array: Shaped, picks: readonly Pick[]): Value {
  const selectors = picks.map((pick, index) => {
    const { labels } = array.axes[index];
    return labels && typeof pick === "number" ? labels.list[pick] : pick;
  });
  const part = select(array, selectors);
  scope.spend(listOf(part).length);
  return part;
}

function pickLabels(scope: Scope, labels: Collection, pick: Pick): Value {
  if (typeof pick === "number") return labels.at(scope.builder, pick);
  scope.spend(labels.axis.length);
  const positions = positionsIn(labels.axis, pick);
  const { fault } = labels;
  return new Collection({ length: positions.length }, (at) => labels.labelAt(positions[at]), {
    fault,
  });
}
