import type { Hessian, Problem } from "@inset/core";
import { floats } from "@inset/core/internal";
import type { Restatement } from "@inset/kit";

/** Powers of two, so that scaling rounds nothing. */
export interface Scales {
  /** Multiplies f. */
  readonly objective: number;
  /** Multiply the rows. */
  readonly rows: Float64Array;
  /** The unit of each variable: x = unit·(scaled x). */
  readonly units: Float64Array;
}

export function scaledProblem(original: Problem<unknown>, scales: Scales): Restatement {
  const { variables, constraints, jacobian } = original;
  const { objective, rows, units } = scales;
  const x = floats(units.length);
  const weights = floats(rows.length);
  const outward = (inner: Float64Array) => times(inner, units, x);
  const inward = (outer: Float64Array) => outer.map((value, j) => value / units[j]);
  const hessian = original.hessian?.bind(original);

  function scaledHessian(unscaled: Hessian): Hessian {
    const { rowStarts, columns } = unscaled.pattern;
    return {
      pattern: unscaled.pattern,
      learned: unscaled.learned,
      evaluate(inner, objectiveWeight, multipliers, values) {
        unscaled.evaluate(
          outward(inner),
          objective * objectiveWeight,
          times(multipliers, rows, weights),
          values,
        );
        for (let i = 0; i < units.length; i++) {
          for (let k = rowStarts[i]; k < rowStarts[i + 1]; k++)
            values[k] *= units[i] * units[columns[k]];
        }
      },
    };
  }

  const problem: Problem<unknown> = {
    sense: original.sense,
    variables: {
      lower: inward(variables.lower),
      upper: inward(variables.upper),
      start: inward(variables.start),
      name: (j) => variables.name(j),
    },
    constraints: {
      lower: times(constraints.lower, rows, floats(rows.length)),
      upper: times(constraints.upper, rows, floats(rows.length)),
      linear: constraints.linear,
      name: (i) => constraints.name(i),
    },
    jacobian,
    quadraticObjective: original.quadraticObjective,
    kinked: original.kinked,
    evaluate(inner, values) {
      const value = original.evaluate(outward(inner), values);
      times(values, rows, values);
      return objective * value;
    },
    differentiate(inner, gradient, entries) {
      const { rowStarts, columns } = jacobian;
      original.differentiate(outward(inner), gradient, entries);
      for (let j = 0; j < units.length; j++) gradient[j] *= objective * units[j];
      for (let i = 0; i < rows.length; i++) {
        for (let k = rowStarts[i]; k < rowStarts[i + 1]; k++)
          entries[k] *= rows[i] * units[columns[k]];
      }
    },
    hessian: hessian && (() => scaledHessian(hessian())),
  };

  return {
    problem,
    objectiveScale: objective,
    inward,
    inwardMultipliers: (outer) => outer.map((value, i) => (value * objective) / rows[i]),
    outward,
    outwardMultipliers(inner) {
      for (let i = 0; i < rows.length; i++) weights[i] = (inner[i] * rows[i]) / objective;
      return weights;
    },
  };
}

function times(values: Float64Array, factors: Float64Array, product: Float64Array): Float64Array {
  for (let i = 0; i < factors.length; i++) product[i] = values[i] * factors[i];
  return product;
}
