import type { Constraints, Problem } from "@inset/core";
import { bytes, floats } from "@inset/core/internal";
import { CallbackFunctions } from "./callback-functions.js";
import { declaredAnalysis } from "./declared.js";
import { type ConstraintBlock, readCallbacks } from "./read-callbacks.js";
import type { CallbackSpecification } from "./specification.js";

/**
 * Makes a problem from plain functions on arrays. Derivatives that are not given are estimated.
 * A callback that throws, or returns the wrong shape, raises an `InputError` that names it.
 *
 * @example
 * ```ts
 * fromCallbacks({
 *   start: [0, 0],
 *   minimize: ([x, y]) => x + y,
 *   subjectTo: [{ value: ([x, y]) => x * x + y * y, max: 2 }],
 * });
 * ```
 */
export function fromCallbacks(specification: CallbackSpecification): Problem<number[]> {
  const callbacks = readCallbacks(specification);
  const functions = new CallbackFunctions(callbacks);
  const jacobian = functions.pattern;
  const evaluate: Problem["evaluate"] = (x, rows) => functions.evaluate(x, rows);
  const differenced = [callbacks.objective, ...callbacks.constraints].some(
    (block) => !block.jacobian,
  );
  return {
    sense: callbacks.sense,
    variables: callbacks.variables,
    constraints: joined(callbacks.constraints, jacobian.rowStarts.length - 1),
    jacobian,
    evaluate,
    differentiate: (x, gradient, entries) => functions.differentiate(x, gradient, entries),
    hasSoundDerivatives: () => !differenced,
    noise: differenced || callbacks.objective.noise ? functions.noise.bind(functions) : undefined,
    hessian: functions.hasHessian ? () => functions.hessian() : undefined,
    residuals: () => callbacks.residuals,
    analysis: declaredAnalysis(callbacks, { evaluate, jacobian }),
    valuesAt: (x) => [...x],
  };
}

function joined(blocks: readonly ConstraintBlock[], rowCount: number): Constraints {
  const [lower, upper, linear] = [floats(rowCount), floats(rowCount), bytes(rowCount)];
  const names: string[] = [];
  for (const block of blocks) {
    for (let index = 0; index < block.size; index++) {
      const row = names.push(block.name(index)) - 1;
      lower[row] = block.lower[index];
      upper[row] = block.upper[index];
      linear[row] = block.linear ? 1 : 0;
    }
  }
  return { lower, upper, linear, name: (row) => names[row] };
}
