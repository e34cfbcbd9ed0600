import { along, dot, norm, unit } from "./vectors.js";

/** The half-space normalᵀ(x − through) ≤ 0, with a unit normal. */
export interface Cut {
  readonly normal: Float64Array;
  readonly through: Float64Array;
}

/** The projection of a point on the cuts so far: it is `point` + Σ multiplier·normal. */
export interface OuterProjection {
  readonly point: Float64Array;
  readonly active: readonly { readonly normal: Float64Array; readonly multiplier: number }[];
}

/** A normal this close to the span of the active ones counts as lying in it. */
const DEPENDENT = 1e-12;

/**
 * Moves a projection into one more half-space by the dual active-set step of Goldfarb and Idnani,
 * and forgets the cuts that stop being active. Undefined if rounding has made the cuts conflict.
 */
export function addCut(projection: OuterProjection, cut: Cut): OuterProjection | undefined {
  let { point, active } = projection;
  let multiplier = 0;
  for (;;) {
    const normals = active.map(({ normal }) => normal);
    const { shares, rest } = decompose(cut.normal, normals);
    const violation = Math.max(0, dot(cut.normal, along(point, cut.through, -1)));
    const full = norm(rest) > DEPENDENT ? violation / dot(rest, rest) : Infinity;
    const limits = active.map((old, k) => (shares[k] > 0 ? old.multiplier / shares[k] : Infinity));
    const step = Math.min(full, ...limits);
    if (!Number.isFinite(step)) return undefined;
    if (full < Infinity) point = along(point, rest, -step);
    multiplier += step;
    active = active.map((old, k) => ({ ...old, multiplier: old.multiplier - step * shares[k] }));
    if (step === full) return { point, active: [...active, { normal: cut.normal, multiplier }] };
    active = active.toSpliced(limits.indexOf(step), 1);
  }
}

/** Writes a vector as Σ shares[k]·normals[k] plus a rest that is orthogonal to them all. */
function decompose(vector: Float64Array, normals: readonly Float64Array[]) {
  const basis: Float64Array[] = [];
  for (const normal of normals) basis.push(unit(orthogonalPart(normal, basis)));
  const shares = new Float64Array(normals.length);
  let remaining = vector;
  for (let k = normals.length - 1; k >= 0; k--) {
    shares[k] = dot(basis[k], remaining) / dot(basis[k], normals[k]);
    remaining = along(remaining, normals[k], -shares[k]);
  }
  return { shares, rest: orthogonalPart(vector, basis) };
}

/** Two passes of Gram-Schmidt, since neighbouring cuts are nearly parallel. */
function orthogonalPart(vector: Float64Array, basis: readonly Float64Array[]): Float64Array {
  const pass = (from: Float64Array) =>
    basis.reduce((rest, direction) => along(rest, direction, -dot(rest, direction)), from);
  return pass(pass(vector));
}
