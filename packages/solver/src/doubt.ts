import type { Convergence, PrimalDual, Problem, Task } from "@inset/core";
import { floats } from "@inset/core/internal";

/** Large problems are flat in some direction as a rule, and a second run of one is dear. */
const SMALL = 200;

const RUNAWAY = 1e8;

/** Where true multipliers do not exist, huge ones can balance any gradient. */
export function haveRunAway(multipliers: Float64Array): boolean {
  return multipliers.some((y) => Math.abs(y) > RUNAWAY);
}

/** Whether an answer is unproved, and the derivatives there do not show a minimum either. */
export function isDoubtful(
  answer: PrimalDual & Convergence,
  problem: Problem<unknown>,
  task: Task,
): boolean {
  const { x, multipliers, curvature } = answer;
  const curvesUp =
    x.length + multipliers.length > SMALL
      ? curvature !== undefined
      : curvature === "positive" && !haveRunAway(multipliers);
  if (curvesUp && !problem.kinked) return false;
  const objective = problem.evaluate(x, floats(multipliers.length));
  const epsilon = task.epsilon(objective);
  const proof = answer.proof ?? task.prove(answer);
  if (proof && objective - proof.bound <= epsilon) return false;
  return !((curvesUp || task.isConvex()) && linearGain(problem, answer) <= epsilon);
}

/** How far the Lagrangian's tangent falls when each variable moves by up to its own size. */
function linearGain(problem: Problem<unknown>, { x, multipliers }: PrimalDual): number {
  const { rowStarts, columns } = problem.jacobian;
  const { lower, upper } = problem.variables;
  const slopes = floats(x.length);
  const jacobian = floats(columns.length);
  problem.differentiate(x, slopes, jacobian);
  for (let i = 0; i < multipliers.length; i++) {
    for (let k = rowStarts[i]; k < rowStarts[i + 1]; k++) {
      slopes[columns[k]] += multipliers[i] * jacobian[k];
    }
  }
  let gain = 0;
  for (let j = 0; j < x.length; j++) {
    const room = slopes[j] > 0 ? x[j] - lower[j] : upper[j] - x[j];
    gain += Math.abs(slopes[j]) * Math.min(room, Math.max(1, Math.abs(x[j])));
  }
  return gain;
}
