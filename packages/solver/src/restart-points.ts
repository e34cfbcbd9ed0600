import type { Convergence, PrimalDual, Problem, Task } from "@inset/core";
import { floats } from "@inset/core/internal";
import { lagrangianGradient } from "@inset/kit";

/** Large problems are flat in some direction as a rule, and a second run of one is dear. */
const SMALL = 200;

/** How far a point is displaced, as a share of its size. */
const NUDGE = 0.01;
/** A multiplier above 1/√(machine ε) leaves the gradient half its digits. */
const RUNAWAY = 1e8;

/** Where true multipliers do not exist, huge ones can balance any gradient. */
function haveRunAway(multipliers: Float64Array): boolean {
  return multipliers.some((y) => Math.abs(y) > RUNAWAY);
}

/** Where to run again, with which multipliers, and why. */
type Restart = Pick<Task, "start" | "multipliers"> & { readonly reason: string };

/** The starts from which an answer might be bettered: none if it is proved, or vouched for. */
export function restartsFor(
  answer: PrimalDual & Convergence,
  problem: Problem<unknown>,
  task: Task,
): Restart[] {
  const { x, multipliers, curvature } = answer;
  const isLarge = x.length + multipliers.length > SMALL;
  const curvesUp = isLarge
    ? curvature !== undefined
    : curvature === "positive" && !haveRunAway(multipliers);
  const vouched = curvesUp && !problem.kinked;
  const objective = problem.evaluate(x, floats(multipliers.length));
  const epsilon = task.epsilon(objective);
  const proof = answer.proof ?? task.prove(answer);
  if (proof && objective - proof.bound <= epsilon) return [];
  const convex = task.isConvex();
  const better = task.findBetterPoint?.(answer);
  if (better)
    return [
      { start: better.x, multipliers: undefined, reason: "restart: a lower point was found" },
    ];
  if (vouched || ((curvesUp || convex) && linearGain(problem, answer) <= epsilon)) return [];
  // A saddle falls on both sides. Only a kink or an inflection needs the second.
  const shares = isLarge && !problem.kinked ? [NUDGE] : [NUDGE, -NUDGE];
  return shares.map((share) => ({
    start: nudged(problem, x, share),
    reason: "restart: the answer may be a saddle or a kink",
    multipliers: haveRunAway(multipliers) ? floats(multipliers.length) : multipliers,
  }));
}

/** How far the Lagrangian's tangent falls when each variable moves by up to its own size. */
function linearGain(problem: Problem<unknown>, point: PrimalDual): number {
  const { x } = point;
  const { lower, upper } = problem.variables;
  return lagrangianGradient(problem, point).gradient.reduce((gain, slope, j) => {
    const distance = slope > 0 ? x[j] - lower[j] : upper[j] - x[j];
    return gain + Math.abs(slope) * Math.min(distance, Math.max(1, Math.abs(x[j])));
  }, 0);
}

/** Uneven steps, so that no symmetry of the problem survives them. */
function nudged({ variables }: Problem<unknown>, x: Float64Array, share: number): Float64Array {
  const { lower, upper } = variables;
  return x.map((value, j) => {
    const size = Math.min(Math.max(1, Math.abs(value)), upper[j] - lower[j]);
    return Math.min(upper[j], Math.max(lower[j], value + share * Math.sin(1 + j * j) * size));
  });
}
