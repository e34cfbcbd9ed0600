import type { Box, RoundingErrors, SparsePattern } from "@inset/core";
import { floats } from "@inset/core/internal";
import type { Evaluator } from "../derivatives/evaluator.js";
import { addDown, addUp, multiplyDown, multiplyUp } from "./directed.js";
import type { IndexedDefinition } from "./indexed-definition.js";
import { add, type Interval, interval, multiply, scale, square, ZERO } from "./interval.js";
import { Region } from "./region.js";

/** The range of one quadratic term. */
function quadraticRange({ quadratic }: IndexedDefinition, box: Box, term: number): Interval {
  const { first, second, values } = quadratic;
  const a = interval(box.lower[first[term]], box.upper[first[term]]);
  const b = interval(box.lower[second[term]], box.upper[second[term]]);
  return scale(first[term] === second[term] ? square(a) : multiply(a, b), values[term]);
}

/** The range of one function. */
export function functionRange({ definition, box, ranged }: Region, index: number): Interval {
  const { roots, linear, quadraticTerms } = definition;
  let { low, high } = roots[index] < 0 ? ZERO : ranged.ranges.get(roots[index]);
  for (let entry = linear.rowStarts[index]; entry < linear.rowStarts[index + 1]; entry++) {
    const value = linear.values[entry];
    const j = linear.columns[entry];
    low = addDown(low, multiplyDown(value, value > 0 ? box.lower[j] : box.upper[j]));
    high = addUp(high, multiplyUp(value, value > 0 ? box.upper[j] : box.lower[j]));
  }
  let range = interval(low, high);
  const { rowStarts, columns } = quadraticTerms;
  for (let entry = rowStarts[index]; entry < rowStarts[index + 1]; entry++) {
    if (range.low === -Infinity && range.high === Infinity) break;
    range = add(range, quadraticRange(definition, box, columns[entry]));
  }
  return range;
}

/** Adds the range of one function's gradient to `sum`. */
function addGradient(region: Region, index: number, sum: Box): void {
  const { definition, box } = region;
  const { roots, linear, quadratic, quadraticTerms } = definition;
  if (roots[index] >= 0)
    region.sweep.gradient(roots[index], (j, slope) => accumulate(sum, j, slope));
  for (let entry = linear.rowStarts[index]; entry < linear.rowStarts[index + 1]; entry++) {
    const j = linear.columns[entry];
    sum.lower[j] = addDown(sum.lower[j], linear.values[entry]);
    sum.upper[j] = addUp(sum.upper[j], linear.values[entry]);
  }
  const { rowStarts, columns } = quadraticTerms;
  for (let entry = rowStarts[index]; entry < rowStarts[index + 1]; entry++) {
    const term = columns[entry];
    const i = quadratic.first[term];
    const j = quadratic.second[term];
    accumulate(sum, i, scale(interval(box.lower[j], box.upper[j]), quadratic.values[term]));
    accumulate(sum, j, scale(interval(box.lower[i], box.upper[i]), quadratic.values[term]));
  }
}

function accumulate(sum: Box, j: number, term: Interval): void {
  sum.lower[j] = addDown(sum.lower[j], term.low);
  sum.upper[j] = addUp(sum.upper[j], term.high);
}

function zeroBox(size: number): Box {
  return { lower: floats(size), upper: floats(size) };
}

/** A bound on the length of the objective's gradient. */
export function lipschitzConstant(region: Region): number {
  const { box, definition } = region;
  const gradient = zeroBox(box.lower.length);
  addGradient(region, definition.roots.length - 1, gradient);
  let squared = 0;
  for (let j = 0; j < box.lower.length; j++) {
    const size = Math.max(-gradient.lower[j], gradient.upper[j]);
    if (box.lower[j] < box.upper[j]) squared = addUp(squared, multiplyUp(size, size));
  }
  return squared < Infinity ? Math.sqrt(squared) * (1 + 2 * Number.EPSILON) : Infinity;
}

/** Compares what the evaluator computes at x with enclosures of the true values. */
export function roundingErrors(
  definition: IndexedDefinition,
  evaluator: Evaluator,
  pattern: SparsePattern,
  x: Float64Array,
): RoundingErrors {
  const { rowStarts, columns } = pattern;
  const rows = floats(rowStarts.length - 1);
  const gradient = floats(x.length);
  const jacobian = floats(columns.length);
  const objective = evaluator.evaluate(x, rows);
  evaluator.differentiate(x, gradient, jacobian);

  const region = new Region(definition, { lower: x, upper: x });
  const sum = zeroBox(x.length);
  for (let row = 0; row < rows.length; row++) {
    const { low, high } = functionRange(region, row);
    rows[row] = distance(rows[row], low, high);
    if (isPlain(definition, row, rowStarts[row + 1] - rowStarts[row])) {
      jacobian.fill(0, rowStarts[row], rowStarts[row + 1]);
      continue;
    }
    addGradient(region, row, sum);
    for (let entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++) {
      const j = columns[entry];
      jacobian[entry] = distance(jacobian[entry], sum.lower[j], sum.upper[j]);
      sum.lower[j] = 0;
      sum.upper[j] = 0;
    }
  }
  addGradient(region, rows.length, sum);
  for (let j = 0; j < x.length; j++)
    gradient[j] = distance(gradient[j], sum.lower[j], sum.upper[j]);
  const { low, high } = functionRange(region, rows.length);
  return { objective: distance(objective, low, high), rows, gradient, jacobian };
}

/** Whether a row's derivatives are just its coefficients, with no repeats to be summed. */
function isPlain(definition: IndexedDefinition, row: number, entries: number): boolean {
  const { roots, linear, quadraticTerms } = definition;
  return (
    roots[row] < 0 &&
    quadraticTerms.rowStarts[row] === quadraticTerms.rowStarts[row + 1] &&
    linear.rowStarts[row + 1] - linear.rowStarts[row] === entries
  );
}

/** How far a value is from the farther end of an interval. */
function distance(value: number, low: number, high: number): number {
  const farthest = Math.max(value - low, high - value) * (1 + Number.EPSILON);
  return farthest >= 0 ? farthest : Infinity;
}
