import type { Box, Problem } from "@inset/solver";

/** The violation and the gap up to which a point counts, each as a share of max(1, its limit). */
const TOLERANCE = 1e-6;

/** How good a point is. */
export interface Verdict {
  /** Feasible and optimal to the tolerance. */
  readonly reached: boolean;
  /** Reached, and every inequality and bound holds with no tolerance. */
  readonly exact: boolean;
}

/** Judges points by the given optimum, or else by the best of them that is feasible. */
export function verdicts(
  problem: Problem<unknown>,
  points: readonly (readonly number[])[],
  optimum?: number,
): Verdict[] {
  const measured = points.map((x) => measure(problem, x));
  const best =
    optimum === undefined
      ? Math.min(...measured.map(({ value }) => value))
      : optimum * (problem.sense === "maximize" ? -1 : 1);
  return measured.map(({ value, exact }) => {
    const reached = value - best <= TOLERANCE * Math.max(1, Math.abs(best));
    return { reached, exact: reached && exact };
  });
}

/** The value to minimise, which is infinite unless the point is feasible. */
function measure(problem: Problem<unknown>, x: readonly number[]) {
  const { variables, constraints } = problem;
  if (x.length !== variables.lower.length) return { value: Infinity, exact: false };
  const rows = new Float64Array(constraints.lower.length);
  const value = problem.evaluate(Float64Array.from(x), rows);
  const all = [...violations(x, variables), ...violations(rows, constraints)];
  const feasible = Number.isFinite(value) && all.every(({ size }) => size <= TOLERANCE);
  return {
    value: feasible ? value : Infinity,
    exact: all.every(({ size, isEquality }) => isEquality || size === 0),
  };
}

function violations(values: ArrayLike<number>, { lower, upper }: Box) {
  return Array.from(values, (value, i) => {
    const nearest = Math.min(upper[i], Math.max(lower[i], value));
    const size = Math.abs(value - nearest) / Math.max(1, Math.abs(nearest));
    return { size, isEquality: lower[i] === upper[i] };
  });
}
