import fc from "fast-check";

const GRID = 2 ** 20;

/** Evenly spread numbers. `fc.double` spreads bit patterns, so nearly all of its are tiny. */
export function uniform(least: number, most: number): fc.Arbitrary<number> {
  const steps = fc.noBias(fc.integer({ min: 0, max: GRID }));
  return steps.map((step) => least + ((most - least) * step) / GRID);
}

/** Positive numbers, evenly spread over their orders of magnitude. */
export function magnitude(least: number, most: number): fc.Arbitrary<number> {
  return uniform(Math.log(least), Math.log(most)).map(Math.exp);
}

/** Vectors of one length. */
export function vector(entry: fc.Arbitrary<number>, length: number): fc.Arbitrary<Float64Array> {
  const entries = fc.array(entry, { minLength: length, maxLength: length });
  return entries.map((values) => Float64Array.from(values));
}

export function sum(values: Iterable<number>): number {
  let total = 0;
  for (const value of values) total += value;
  return total;
}

export function dot(left: Float64Array, right: Float64Array): number {
  let total = 0;
  for (let index = 0; index < left.length; index++) total += left[index] * right[index];
  return total;
}

export function norm(values: Float64Array): number {
  return Math.hypot(...values);
}

/** point + length·direction. */
export function along(point: Float64Array, direction: Float64Array, length: number): Float64Array {
  return point.map((value, index) => value + length * direction[index]);
}

export function distance(left: Float64Array, right: Float64Array): number {
  return norm(along(left, right, -1));
}
