import {
  add,
  addDown,
  divide,
  type Interval,
  interval,
  magnitude,
  multiply,
  multiplyDown,
  multiplyUp,
  point,
  scale,
  square,
} from "@inset/model/intervals";
import { clamp, middleOf, widthOf } from "../terms/measures.js";
import type { Expansion } from "./expansion.js";

const SWEEPS = 30;
/** A matrix is shifted by at least this share of its size, to keep its factor well conditioned. */
const LEAST_SHIFT = 1e-9;
const BISECTIONS = 8;

/** A lower bound on an expansion, as constant + Σ slopes[i]·d[i] + bends[i]·d[i]²/2. */
export interface Separable {
  readonly constant: number;
  readonly slopes: readonly Interval[];
  readonly bends: readonly number[];
  /** Near the step at which the expansion is least. */
  readonly step: readonly number[];
}

/**
 * Splits the Hessian into LLᵀ and a rest. For any v, ‖Lᵀd‖²/2 ≥ vᵀLᵀd − ‖v‖²/2, and the rest is
 * at least a diagonal matrix, by Gershgorin's argument. So L and v need not be accurate.
 */
export function separate({ value, gradient, hessian, steps }: Expansion): Separable {
  const radii = steps.map(magnitude);
  const lower = convexPart(hessian, radii);
  const step = leastStep(lower, gradient.map(middleOf), steps);
  const v = step.map((_, k) => lower.reduce((sum, row, i) => sum + (row[k] ?? 0) * step[i], 0));
  const constant = v.reduce((sum, entry) => add(sum, scale(square(point(entry)), -0.5)), value).low;
  const slopes = lower.map((row, i) =>
    row.reduce((sum, entry, k) => add(sum, scale(point(entry), v[k])), gradient[i]),
  );
  const bends = step.map(() => 0);
  for (let i = 0; i < step.length; i++) {
    for (let j = 0; j <= i; j++) {
      let rest = hessian[i][j];
      for (let k = 0; k <= j; k++) rest = add(rest, scale(point(lower[i][k]), -lower[j][k]));
      if (i === j) bends[i] = addDown(bends[i], rest.low);
      else if (radii[i] > 0 && radii[j] > 0) {
        // 2|dᵢdⱼ| ≤ t·dᵢ² + dⱼ²/t for every t > 0.
        const ratio = divide(point(radii[j]), point(radii[i])).high;
        const inverse = divide(point(radii[i]), point(radii[j])).high;
        bends[i] = addDown(bends[i], -multiplyUp(magnitude(rest), ratio));
        bends[j] = addDown(bends[j], -multiplyUp(magnitude(rest), inverse));
      }
    }
  }
  return { constant, slopes, bends, step };
}

/** The least of slope·d + min(bend, 0)·d²/2, which lies at an end. */
export function leastOfPart(slope: Interval, bend: number, step: Interval): number {
  const at = (end: number) => {
    const sag = multiplyDown(Math.min(bend, 0), scale(square(point(end)), 0.5).high);
    return add(multiply(slope, point(end)), interval(sag, 0)).low;
  };
  return Math.min(at(step.low), at(step.high));
}

/** The Cholesky factor of the least Hessian in the enclosure, shifted until it has one. */
function convexPart(hessian: Expansion["hessian"], radii: readonly number[]): number[][] {
  const matrix = hessian.map((row, i) =>
    row.map((entry, j) => (i === j ? entry.low : middleOf(entry)) * radii[i] * radii[j]),
  );
  for (let i = 0; i < radii.length; i++) {
    for (let j = 0; j < i; j++) {
      const doubt = (widthOf(hessian[i][j]) / 2) * radii[i] * radii[j];
      matrix[i][i] -= doubt;
      matrix[j][j] -= doubt;
    }
  }
  const size = radii.length * Math.max(...matrix.map((row) => Math.max(...row.map(Math.abs))));
  let [tooSmall, enough] = [LEAST_SHIFT * size, 2 * size];
  let factor = cholesky(matrix, tooSmall);
  if (!factor) {
    for (let count = 0; count < BISECTIONS; count++) {
      const shift = Math.sqrt(tooSmall * enough);
      const trial = cholesky(matrix, shift);
      if (trial) [factor, enough] = [trial, shift];
      else tooSmall = shift;
    }
  }
  return matrix.map((row, i) =>
    row.map((_, j) => (factor && radii[i] > 0 ? factor[i][j] / radii[i] : 0)),
  );
}

function cholesky(matrix: readonly number[][], shift: number): number[][] | undefined {
  const lower: number[][] = [];
  for (let i = 0; i < matrix.length; i++) {
    lower.push([]);
    for (let j = 0; j <= i; j++) {
      let rest = matrix[i][j] + (i === j ? shift : 0);
      for (let k = 0; k < j; k++) rest -= lower[i][k] * lower[j][k];
      if (i === j && !(rest > 0 && rest < Infinity)) return undefined;
      lower[i].push(i === j ? Math.sqrt(rest) : rest / lower[j][j]);
    }
  }
  return lower;
}

/** Minimises gᵀd + ‖Lᵀd‖²/2 over the steps, one coordinate at a time. */
function leastStep(
  lower: readonly number[][],
  gradient: readonly number[],
  steps: readonly Interval[],
): number[] {
  const step = steps.map(() => 0);
  const image = steps.map(() => 0);
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    for (let i = 0; i < step.length; i++) {
      const row = lower[i];
      let slope = gradient[i];
      let bend = 0;
      for (let k = 0; k <= i; k++) {
        slope += row[k] * image[k];
        bend += row[k] * row[k];
      }
      const next = clamp(step[i] - slope / bend || 0, steps[i]);
      for (let k = 0; k <= i; k++) image[k] += row[k] * (next - step[i]);
      step[i] = next;
    }
  }
  return step;
}
