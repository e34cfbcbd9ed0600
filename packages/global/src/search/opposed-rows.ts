import type { Box, Problem, SearchProblem } from "@inset/core";
import { factorableOf } from "../terms/factorable.js";

/** A point must be this near the rows, as a share of their size, for its last bits to matter. */
const NEAR = 1e-12;
const TRIALS = 400;
/** A trial moves one variable by up to 2 to this power units in its last place. */
const LONGEST_MOVE = 12;
const GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;

/**
 * The limits of the rows with each pair c ≤ b and c ≥ b as one equality, if there is such a pair.
 * It leaves no interior, and its multipliers are unbounded, so local methods miss it by rounding.
 */
export function withOpposedRowsJoined(problem: SearchProblem): Box | undefined {
  const { terms, limits } = factorableOf(problem);
  const [lower, upper] = [problem.constraints.lower.slice(), problem.constraints.upper.slice()];
  const seen = new Map<string, number>();
  let hasPair = false;
  for (const [row, { term }] of limits.entries()) {
    const sum = terms[term];
    if (lower[row] === upper[row]) continue;
    const parts =
      sum.kind === "sum" ? sum.operands.map((t, k) => [t, sum.weights[k].low]) : [[term, 1]];
    const constant = sum.kind === "sum" ? sum.constant.low : 0;
    parts.sort(([a], [b]) => a - b);
    const keyOf = (limit: number, sign: number) =>
      `${parts.map(([t, weight]) => `${sign * weight}*${t}`)} <= ${sign * (limit - constant)}`;
    for (const [limit, sign] of [
      [upper[row], 1],
      [lower[row], -1],
    ]) {
      if (!Number.isFinite(limit)) continue;
      const other = seen.get(keyOf(limit, -sign));
      seen.set(keyOf(limit, sign), row);
      if (other === undefined) continue;
      [lower[row], upper[row], lower[other], upper[other]] = [limit, limit, -Infinity, Infinity];
      hasPair = true;
      break;
    }
  }
  return hasPair ? { lower, upper } : undefined;
}

/** Changes the last bits of a nearly feasible point, to make its inequalities hold exactly. */
export function withExactInequalities(
  problem: Problem<unknown>,
  start: Float64Array,
): Float64Array {
  const { variables, constraints } = problem;
  const rows = new Float64Array(constraints.lower.length);
  const violationAt = (x: Float64Array) => {
    problem.evaluate(x, rows);
    return rows.reduce((sum, value, i) => {
      const [low, high] = [constraints.lower[i], constraints.upper[i]];
      const excess = low === high ? 0 : Math.max(0, low - value, value - high);
      return sum + excess / Math.max(1, Math.abs(value));
    }, 0);
  };
  let x = start;
  let violation = violationAt(x);
  for (let trial = 0; trial < TRIALS && violation > 0 && violation < NEAR; trial++) {
    const j = trial % x.length;
    const draw = 2 * ((trial * GOLDEN_RATIO) % 1) - 1;
    const move =
      Math.sign(draw) * 2 ** (LONGEST_MOVE * Math.abs(draw) ** 3) * Number.EPSILON * x[j];
    const next = x.with(j, Math.min(variables.upper[j], Math.max(variables.lower[j], x[j] + move)));
    const nextViolation = violationAt(next);
    if (nextViolation <= violation) [x, violation] = [next, nextViolation];
  }
  return x;
}
