import { listInequalities, type Problem, type Sigma } from "@inset/core";
import { linearPlusModulus, linearSigma, model, stronglyConvex } from "@inset/solver";
import { knownProblems, type ProblemOptions } from "@inset/testing";
import fc from "fast-check";

/** A problem with its answer and the paper's constants. */
export interface Case {
  readonly problem: Problem;
  readonly optimum: { x: Float64Array; value: number; multipliers: Float64Array };
  readonly slaterPoint: Float64Array;
  readonly constants: { lipschitz: number; radius: number; modulus: number; sigma: Sigma };
}

export const uniform = (least: number, most: number) =>
  fc.integer({ min: 0, max: 2 ** 20 }).map((step) => least + ((most - least) * step) / 2 ** 20);

export const magnitude = (least: number, most: number) =>
  uniform(Math.log(least), Math.log(most)).map(Math.exp);

export const along = (point: Float64Array, direction: ArrayLike<number>, length: number) =>
  point.map((value, j) => value + length * direction[j]);

export const between = (from: Float64Array, to: Float64Array, share: number) =>
  along(from, along(to, from, -1), share);

/** Enough entries for every problem here. Surplus ones are ignored. */
export const directions = fc.array(uniform(-1, 1), { minLength: 8, maxLength: 8 });

function printable(given: Case, definition: unknown): Case {
  return Object.assign(given, { [fc.toStringMethod]: () => JSON.stringify(definition) });
}

/** Random problems, read from their text so that they carry a derived analysis. */
export function randomCases(options: ProblemOptions = {}): fc.Arbitrary<Case> {
  // L is so loose for a quartic objective that Theorem 3's margin would drown in rounding.
  const objectives = ["linear", "quadratic", "ellipsoid", "log-sum-exp"] as const;
  const drawn = knownProblems({
    objectives,
    bounded: true,
    maxVariables: 4,
    spread: 1,
    ...options,
  });
  return drawn.map((known) =>
    printable({ ...known, problem: model(known.definition) }, known.definition),
  );
}

const sizes = {
  slope: magnitude(0.1, 10),
  steepness: magnitude(0.1, 10),
  radius: magnitude(0.5, 4),
};

/** Minimise slope·x for |x| ≤ radius. Here σ is within 1% of g's true growth, and L is exact. */
export const slabs = fc.record(sizes).map(({ slope, steepness, radius }) => {
  const slack = steepness * radius;
  const definition = {
    variables: { x: { start: 2 * radius } },
    minimize: `${slope}*x`,
    subjectTo: [`-${steepness}*x <= ${slack}`, `${steepness}*x <= ${slack}`],
  };
  const sigma = linearSigma({ slack, radius, depth: slack / 100 });
  const multipliers = Float64Array.of(slope / steepness, 0);
  return printable(
    {
      problem: model(definition),
      optimum: { x: Float64Array.of(-radius), value: -slope * radius, multipliers },
      slaterPoint: Float64Array.of(0),
      constants: { lipschitz: slope, radius, modulus: 0, sigma },
    },
    definition,
  );
});

/** Minimise slope·x on a disc. Here too σ is within 1% of g's true growth, and L is exact. */
export const discs = fc.record(sizes).map(({ slope, steepness, radius }) => {
  const slack = steepness * radius ** 2;
  const definition = {
    variables: { x: { start: radius }, y: { start: radius } },
    minimize: `${slope}*x`,
    subjectTo: [`${steepness}*(x^2 + y^2) <= ${slack}`],
  };
  // The tangent at the edge of the deepest level set, whose radius is √0.99 of the disc's.
  const linear = linearSigma({ slack, radius: (Math.sqrt(0.99) * radius) / 2, depth: slack / 100 });
  const sigma = linearPlusModulus({ linear, modulus: stronglyConvex({ modulus: 2 * steepness }) });
  const multipliers = Float64Array.of(slope / (2 * steepness * radius));
  return printable(
    {
      problem: model(definition),
      optimum: { x: Float64Array.of(-radius, 0), value: -slope * radius, multipliers },
      slaterPoint: Float64Array.of(0, 0),
      constants: { lipschitz: slope, radius, modulus: 2 * steepness, sigma },
    },
    definition,
  );
});

/** Three random problems to every two on which the paper's bounds are nearly tight. */
export function cases(options: ProblemOptions = {}): fc.Arbitrary<Case> {
  return fc.oneof({ arbitrary: randomCases(options), weight: 3 }, slabs, discs);
}

export const WITH_QUASICONVEX: ProblemOptions = {
  rows: ["linear", "quadratic", "ellipsoid", "log-sum-exp", "quartic", "quasiconvex"],
};

/** The paper's f, each fᵢ, and g = maxᵢ fᵢ. */
export function valuesAt(problem: Problem, x: Float64Array) {
  const inequalities = listInequalities(problem.constraints);
  const rows = new Float64Array(problem.constraints.lower.length);
  const values = new Float64Array(inequalities.count);
  const objective = problem.evaluate(x, rows);
  const largest = inequalities.evaluate(rows, values);
  return { objective, values, largest };
}

/** ∇(weight·f + yᵀc). */
export function gradientAt(
  problem: Problem,
  x: Float64Array,
  weight: number,
  multipliers: ArrayLike<number>,
) {
  const { rowStarts, columns } = problem.jacobian;
  const [ofObjective, jacobian] = [new Float64Array(x.length), new Float64Array(columns.length)];
  problem.differentiate(x, ofObjective, jacobian);
  const gradient = ofObjective.map((slope) => weight * slope);
  for (let row = 0; row < multipliers.length; row++) {
    for (let k = rowStarts[row]; k < rowStarts[row + 1]; k++) {
      gradient[columns[k]] += multipliers[row] * jacobian[k];
    }
  }
  return gradient;
}

/** The last point with g ≤ level on a ray from the Slater point, by bisection. */
export function edgeOf(
  { problem, slaterPoint, constants }: Case,
  direction: number[],
  level: number,
) {
  const length = Math.hypot(...direction.slice(0, slaterPoint.length));
  let [inside, outside] = [
    slaterPoint,
    along(slaterPoint, direction, (2 * constants.radius) / length),
  ];
  for (let halving = 0; halving < 60; halving++) {
    const middle = between(inside, outside, 0.5);
    if (valuesAt(problem, middle).largest <= level) inside = middle;
    else outside = middle;
  }
  return inside;
}
