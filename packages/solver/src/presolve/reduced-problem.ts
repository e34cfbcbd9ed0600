import type { Hessian, Problem } from "@inset/core";
import { bytes, filledFrom, floats, ints } from "@inset/core/internal";
import type { Restatement } from "@inset/kit";
import { restoreMultipliers } from "./postsolve.js";
import type { Reduction } from "./reduction.js";
import { gather, scatter, submatrix } from "./submatrix.js";

/** The problem in the free variables and the remaining rows, or nothing if these are all of them. */
export function reducedProblem(
  whole: Problem<unknown>,
  reduction: Reduction,
): Restatement | undefined {
  const n = whole.variables.lower.length;
  const m = whole.constraints.lower.length;
  const free = indicesWhere(n, (j) => reduction.isFree(j));
  const kept = indicesWhere(m, (i) => !reduction.removed[i]);
  if (free.length === n && kept.length === m) return undefined;

  const x = reduction.variables.lower.slice();
  const rows = floats(m);
  const multipliers = floats(m);
  const gradient = floats(n);
  const jacobian = floats(whole.jacobian.columns.length);
  const part = submatrix(whole.jacobian, kept, free);
  const lower = gather(reduction.variables.lower, free);
  const upper = gather(reduction.variables.upper, free);
  const outward = (inner: Float64Array) => scatter(inner, free, x);
  const outwardMultipliers = (inner: Float64Array) => scatter(inner, kept, multipliers);
  const { linear } = whole.constraints;
  const hessian = whole.hessian?.bind(whole);

  function reducedHessian(full: Hessian): Hessian {
    const { pattern, entries } = submatrix(full.pattern, free, free);
    const values = floats(full.pattern.columns.length);
    return {
      pattern,
      learned: full.learned,
      evaluate(inner, objectiveWeight, weights, out) {
        full.evaluate(outward(inner), objectiveWeight, outwardMultipliers(weights), values);
        gather(values, entries, out);
      },
    };
  }

  const problem: Problem<unknown> = {
    sense: whole.sense,
    variables: {
      lower,
      upper,
      start: gather(whole.variables.start, free),
      name: (j) => whole.variables.name(free[j]),
    },
    constraints: {
      lower: gather(reduction.constraints.lower, kept),
      upper: gather(reduction.constraints.upper, kept),
      linear: linear && filledFrom(bytes(kept.length), gather(linear, kept)),
      name: (i) => whole.constraints.name(kept[i]),
    },
    jacobian: part.pattern,
    quadraticObjective: whole.quadraticObjective,
    kinked: whole.kinked,
    evaluate(inner, out) {
      const objective = whole.evaluate(outward(inner), rows);
      gather(rows, kept, out);
      return objective;
    },
    differentiate(inner, innerGradient, innerJacobian) {
      whole.differentiate(outward(inner), gradient, jacobian);
      gather(gradient, free, innerGradient);
      gather(jacobian, part.entries, innerJacobian);
    },
    hessian: hessian && (() => reducedHessian(hessian())),
  };

  return {
    problem,
    objectiveScale: 1,
    inward: (outer) =>
      gather(outer, free).map((value, j) => Math.min(upper[j], Math.max(lower[j], value))),
    inwardMultipliers(outer) {
      const merged = outer.slice();
      for (const removal of reduction.removals) {
        if (removal.kind === "duplicate")
          merged[removal.into] += removal.ratio * outer[removal.row];
      }
      return gather(merged, kept);
    },
    outward,
    outwardMultipliers,
    complete: (point, objectiveWeight) =>
      restoreMultipliers(whole, reduction.removals, point, objectiveWeight),
  };
}

function indicesWhere(length: number, keep: (index: number) => boolean): Int32Array {
  const indices = ints(length);
  let count = 0;
  for (let i = 0; i < length; i++) if (keep(i)) indices[count++] = i;
  return indices.subarray(0, count);
}
