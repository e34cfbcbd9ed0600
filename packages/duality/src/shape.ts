import type { Analysis, Assumption, Box, Curvature, Curvatures, Problem } from "@inset/core";

/** Whether a problem is shown to be convex. */
export type Convexity =
  | {
      /** Every local minimum is global. */
      readonly convex: true;
      /** What that rests on. */
      readonly assumptions: readonly Assumption[];
    }
  | {
      /** It is not shown, which does not mean that it is false. */
      readonly convex: false;
      /** A clause that names the first function not shown to be convex, and the term in the way. */
      readonly reason: string;
    };

/** The curvatures of a problem's functions, on a box that holds every feasible point. */
export interface Shape {
  readonly domain: Box;
  readonly curvatures: Curvatures;
}

export const isConvex = (curvature: Curvature) => curvature === "affine" || curvature === "convex";
const isConcave = (curvature: Curvature) => curvature === "affine" || curvature === "concave";

/** Uses the declared bounds, unless rows that act as bounds may reveal more. */
export function findShape(problem: Problem<unknown>, analysis: Analysis): Shape {
  const declared = {
    domain: problem.variables,
    curvatures: analysis.curvatures(problem.variables),
  };
  if (!hasBoundingRow(problem) || !flaw(problem, declared.curvatures)) return declared;
  const propagation = analysis.propagate?.(Infinity);
  if (propagation?.kind !== "box") return declared;
  return { domain: propagation.box, curvatures: analysis.curvatures(propagation.box) };
}

function hasBoundingRow({ constraints, jacobian: { rowStarts } }: Problem<unknown>): boolean {
  const bounds = (linear: number, row: number) =>
    linear && rowStarts[row + 1] - rowStarts[row] === 1;
  return constraints.linear?.some(bounds) ?? false;
}

/** Why the problem is not shown to be convex, if it is not. */
export function flaw(problem: Problem<unknown>, curvatures: Curvatures): string | undefined {
  const because = (row?: number) => {
    const term = curvatures.obstacle?.(row);
    return term ? `, because of the term ${term}` : "";
  };
  if (!isConvex(curvatures.objective)) {
    const needed = problem.sense === "minimize" ? "convex" : "concave";
    return `the objective is not shown to be ${needed}${because()}`;
  }
  const { constraints } = problem;
  const { rows } = curvatures;
  for (let row = 0; row < rows.length; row++) {
    const capped = constraints.upper[row] < Infinity;
    const floored = constraints.lower[row] > -Infinity;
    if ((capped && !isConvex(rows[row])) || (floored && !isConcave(rows[row]))) {
      const needed = capped && floored ? "affine" : capped ? "convex" : "concave";
      return `constraint "${constraints.name(row)}" is not shown to be ${needed}${because(row)}`;
    }
  }
  return undefined;
}

/** Keeps each multiplier that presses on a finite limit and adds a convex term to the Lagrangian. */
export function usableMultipliers(
  { constraints }: Problem<unknown>,
  { rows }: Curvatures,
  multipliers: Float64Array,
): Float64Array {
  return multipliers.map((y, row) => {
    const limit = y > 0 ? constraints.upper[row] : constraints.lower[row];
    const curved = y > 0 ? isConvex(rows[row]) : isConcave(rows[row]);
    return curved && Number.isFinite(limit) && Number.isFinite(y) ? y : 0;
  });
}

/** States a fact about convexity, with the reservation that the curvatures call for. */
export function convexityAssumption(fact: string, analysis: Analysis, shape: Shape): Assumption {
  const reservation = shape.curvatures.toRounding
    ? ", with a quadratic form that is semidefinite only to within rounding"
    : "";
  return { statement: `${fact}${reservation}.`, basis: analysis.basis };
}
