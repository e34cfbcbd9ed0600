import { checkOptions, model } from "@inset/solver";
import type { BenchProblem } from "../study/types.js";
import { dot, type FamilyOptions, family, familyKeys, plus, ROUNDING } from "./family.js";

/** Strictly convex quadratic programs with as many dense rows as variables, and a known optimum. */
export function quadraticFamily(options: FamilyOptions = {}): BenchProblem[] {
  checkOptions("quadraticFamily", options, familyKeys);
  return family("quadratic", options, (size, random) => {
    const optimal = random.vector(size);
    const weights = random.vector(size, 0, 2).map((exponent) => 10 ** -exponent);
    const rows = optimal.map(() => random.vector(size, -1 / Math.sqrt(size), 1 / Math.sqrt(size)));
    // Every third row is active. The costs balance the multipliers of those at the optimum.
    let costs = optimal.map((entry, j) => -2 * weights[j] * entry);
    const limits = rows.map((row, index) => {
      if (index % 3 > 0) return dot(row, optimal) + random.between(0.1, 1);
      costs = plus(costs, -random.between(0.1, 1), row);
      return dot(row, optimal);
    });
    const squares = optimal.map((entry) => entry ** 2);
    return {
      optimum: dot(weights, squares) + dot(costs, optimal),
      precision: ROUNDING,
      create: () =>
        model({
          variables: { x: { size } },
          minimize: ({ x }) => x.square().dot(weights).plus(x.dot(costs)),
          subjectTo: ({ x }) => [x.premultiply(rows).atMost(limits)],
        }),
    };
  });
}
