import type { Convergence, PrimalDual, Problem, Task } from "@inset/core";
import { floats } from "@inset/core/internal";
import { findBetterPoint, lagrangianGradient } from "@inset/kit";
import { MISJUDGED } from "./scaling/choose-scales.js";

/** Large problems are flat in some direction as a rule, and a second run of one is dear. */
const SMALL = 200;

/** How far a point is displaced, as a share of its size. */
const NUDGE = 0.01;
const RUNAWAY = 1e8;

/** Where true multipliers do not exist, huge ones can balance any gradient. */
function haveRunAway(multipliers: Float64Array): boolean {
  return multipliers.some((y) => Math.abs(y) > RUNAWAY);
}

/** Where to look again, and with which multipliers. */
export type Restart = Pick<Task, "start" | "multipliers">;

/** The starts from which an answer might be bettered: none if it is proved, or vouched for. */
export function restartsFor(
  answer: PrimalDual & Convergence,
  problem: Problem<unknown>,
  task: Task,
): Restart[] {
  const { x, multipliers, curvature } = answer;
  const curvesUp =
    x.length + multipliers.length > SMALL
      ? curvature !== undefined
      : curvature === "positive" && !haveRunAway(multipliers);
  const vouched = curvesUp && !problem.kinked;
  const objective = problem.evaluate(x, floats(multipliers.length));
  const epsilon = task.epsilon(objective);
  const proof = answer.proof ?? task.prove(answer);
  if (proof && objective - proof.bound <= epsilon) return [];
  const convex = task.isConvex();
  const better = findBetterPoint(problem, answer, { epsilon, convex, looseBound: !!proof });
  if (better) return [{ start: better.x, multipliers: undefined }];
  if (vouched || ((curvesUp || convex) && linearGain(problem, answer) <= epsilon)) return [];
  return [NUDGE, -NUDGE].map((share) => ({
    start: nudged(problem, x, share),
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

/** A run that fell short may have been shaped for a start of quite another size than it reached. */
export function resumption(problem: Problem<unknown>, task: Task): Restart | undefined {
  const start = task.incumbent?.();
  const rows = floats(problem.constraints.lower.length);
  const sizeAt = (x: Float64Array) => Math.abs(problem.evaluate(x, rows));
  if (!start || !(sizeAt(task.start) > MISJUDGED * sizeAt(start))) return undefined;
  return { start, multipliers: undefined };
}
