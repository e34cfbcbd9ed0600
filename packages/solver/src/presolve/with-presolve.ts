import type { Method, Problem } from "@inset/core";
import { requirePart } from "@inset/core/internal";
import { runRestated } from "@inset/kit";
import { mergeDuplicates } from "./duplicate-rows.js";
import { reducedProblem } from "./reduced-problem.js";
import { Reduction } from "./reduction.js";
import { reduceRow } from "./simple-rows.js";

/** Each pass can enable more removals, but the gain dies out fast. */
const MAX_PASSES = 20;

/**
 * Runs a method without the fixed variables, and without the linear constraints that are redundant,
 * singleton, forcing, duplicate or opposing. Points and multipliers are mapped back.
 */
export function withPresolve(method: Method): Method {
  requirePart("withPresolve.method", method, "method");
  return {
    name: method.name,
    run(problem, task) {
      const reduced = reducedProblem(problem, reduce(problem));
      return reduced ? runRestated(method, reduced, task) : method.run(problem, task);
    },
  };
}

function reduce(problem: Problem<unknown>): Reduction {
  const reduction = new Reduction(problem);
  const { lower, upper, linear } = problem.constraints;
  const { removed } = reduction;
  for (let row = 0; row < removed.length; row++) {
    if (lower[row] === -Infinity && upper[row] === Infinity) removed[row] = 1;
  }
  if (!linear) return reduction;
  for (let pass = 0, changed = true; changed && pass < MAX_PASSES; pass++) {
    changed = false;
    for (let row = 0; row < removed.length; row++) {
      if (linear[row] && !removed[row] && reduceRow(reduction, row)) changed = true;
    }
  }
  mergeDuplicates(reduction, linear);
  return reduction;
}
