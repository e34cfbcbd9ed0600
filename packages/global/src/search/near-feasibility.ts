import type { Box, BoxBounder, Problem } from "@inset/core";

/** An inequality that misses by this share of its size may have no double that meets it. */
const ROUNDING = 1e-12;

const TRIALS = 400;
/** A trial moves one variable by up to 2 to this power units in its last place. */
const LONGEST_MOVE = 12;
const GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;
/** Equalities that hold to tolerance at a point, and can hold exactly, do so within this share of it. */
const NEIGHBOURHOOD = 1e-5;

/** The summed violations of each kind of row, as shares of their sizes. NaN outside the domain. */
function violationsAt(problem: Problem<unknown>, x: Float64Array) {
  const { lower, upper } = problem.constraints;
  const rows = new Float64Array(lower.length);
  const sums = { inequality: 0, equality: 0 };
  problem.evaluate(x, rows);
  for (const [i, value] of rows.entries()) {
    const excess = Math.max(0, lower[i] - value, value - upper[i]);
    sums[lower[i] === upper[i] ? "equality" : "inequality"] +=
      excess / Math.max(1, Math.abs(value));
  }
  return sums;
}

/** Whether only rounding keeps x from being feasible, as where c ≤ b and c ≥ b leave no interior. */
export function isNearlyFeasible(
  problem: Problem<unknown>,
  x: Float64Array,
  equalityTolerance = ROUNDING,
): boolean {
  const { inequality, equality } = violationsAt(problem, x);
  return inequality <= ROUNDING && equality <= equalityTolerance;
}

/** Changes the last bits of a nearly feasible point, in search of one that is exactly so. */
export function withBetterLastBits(problem: Problem<unknown>, start: Float64Array): Float64Array {
  const { lower, upper } = problem.variables;
  let x = start;
  let violation = violationsAt(problem, x).inequality;
  for (let trial = 0; trial < TRIALS && violation > 0 && violation <= ROUNDING; trial++) {
    const j = trial % x.length;
    const draw = 2 * ((trial * GOLDEN_RATIO) % 1) - 1;
    const units = Math.sign(draw) * 2 ** (LONGEST_MOVE * Math.abs(draw) ** 3);
    const next = x.with(
      j,
      Math.min(upper[j], Math.max(lower[j], x[j] + units * Number.EPSILON * x[j])),
    );
    const { inequality } = violationsAt(problem, next);
    if (inequality <= violation) [x, violation] = [next, inequality];
  }
  return x;
}

/**
 * The limits of the rows for a search, given a point that is feasible to tolerance. Equalities whose
 * data were cut to a dozen digits may conflict in exact arithmetic. Every bound would then be true, and
 * say nothing, so they are eased until they admit the point.
 */
export function limitsAdmitting(
  problem: Problem<unknown>,
  x: Float64Array,
  bound: BoxBounder,
): Box {
  const { variables, constraints } = problem;
  const reach = (value: number) => NEIGHBOURHOOD * Math.max(1, Math.abs(value));
  const around = {
    lower: x.map((value, j) => Math.max(variables.lower[j], value - reach(value))),
    upper: x.map((value, j) => Math.min(variables.upper[j], value + reach(value))),
  };
  if (bound(around, Infinity, Infinity).bound < Infinity) return constraints;
  const { inequality, equality } = violationsAt(problem, x);
  const eased = (limits: Float64Array, sign: number) =>
    limits.map(
      (limit) =>
        limit +
          sign * 2 * (inequality + equality + Number.EPSILON) * Math.max(1, Math.abs(limit)) ||
        limit,
    );
  return { lower: eased(constraints.lower, -1), upper: eased(constraints.upper, 1) };
}
