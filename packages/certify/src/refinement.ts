import type { Convergence, Method, Outcome, PrimalDual, Problem, Run, Task } from "@inset/core";
import { floats } from "@inset/core/internal";
import { linearize } from "@inset/duality/internal";
import { attempt } from "@inset/kit";
import { TimeUp } from "@inset/kit/internal";
import type { Tolerance } from "./default-epsilon.js";
import { runWithPhaseOne } from "./phase-one.js";

/** A gap within this factor of the finer ε is not worth another run. */
const CLOSE = 10;
/** The finer ε is at least this many rounding errors, so that margins and proofs have room. */
const ROUNDING_ERRORS = 1e3;
/** Outer iterations that the refinement may take without shrinking |f| by this share. */
const PATIENCE = { iterations: 25, share: 1e-4 };

type Answer = PrimalDual & Convergence;

/**
 * Runs a method and, if the objective ends so far below its scale that the default ε leaves it few
 * digits, resumes with an ε to suit its final size. No method can tell a small optimum from an
 * optimum of 0 beforehand, so the first ε remains the promise wherever the finer one is not met.
 */
export function* runWithRefinement(
  method: Method,
  problem: Problem<unknown>,
  task: Task,
  tolerance: Tolerance,
): Run {
  const first = yield* runWithPhaseOne(method, problem, task);
  if (first.kind !== "converged") return first;
  const objectiveAt = (x: Float64Array) => problem.evaluate(x, floats(first.multipliers.length));
  const objective = objectiveAt(first.x);
  const coarse = tolerance.at(objective);
  const isCoarse = (noise: number) => first.gap > CLOSE * tolerance.finer(objective, noise);
  if (objective === 0 || first.gap > coarse || !isCoarse(0) || !task.isFeasible(first.x))
    return first;
  const noise = ROUNDING_ERRORS * roundingError(problem, first);
  if (!isCoarse(noise)) return first;
  const proof = first.proof ?? task.prove(first);
  const answer = { ...first, x: first.x.slice(), multipliers: first.multipliers.slice(), proof };

  tolerance.refine(noise);
  const resumed = { ...task, start: answer.x.slice(), multipliers: answer.multipliers.slice() };
  const reason = "refinement: the objective ended far below its scale";
  let second: Outcome;
  try {
    const run = attempt(method.local ?? method, problem, resumed, reason);
    second = yield* whileGaining(run, objectiveAt);
    // A wrapper may have caught the time limit, and returned an answer that it could not confirm.
    task.checkpoint();
  } catch (error) {
    if (!(error instanceof TimeUp)) throw error;
    tolerance.relax();
    const lowest = task.incumbent?.();
    if (lowest && objectiveAt(lowest) < objective - coarse) throw error;
    return answer;
  }
  task.attempts?.end(second.kind);
  const value = objectiveAt(second.x);
  const isBetter = value <= objective + tolerance.at(objective) && task.isFeasible(second.x);
  if (!isBetter || second.kind !== "converged" || second.gap > coarse) {
    tolerance.relax();
    if (!isBetter) return answer;
    // So large a fall shows that the first answer was none.
    if (value < objective - coarse) return second;
    return value < objective ? { ...answer, x: second.x } : answer;
  }
  const best = stronger(second.proof ?? task.prove(second), proof);
  const wasProved = proof !== undefined && objective - proof.bound <= coarse;
  const gap = wasProved && best ? Math.abs(value - best.bound) : second.gap;
  if (Math.max(gap, second.gap) > tolerance.at(value)) tolerance.relax();
  return { ...second, proof: best };
}

function stronger(first: Answer["proof"], second: Answer["proof"]): Answer["proof"] {
  return !first || (second && second.bound > first.bound) ? second : first;
}

/** Of the Lagrangian, whose terms may cancel. */
function roundingError(problem: Problem<unknown>, { x, multipliers }: PrimalDual): number {
  const { errors } = linearize(problem, x);
  return multipliers.reduce((sum, y, i) => sum + Math.abs(y) * errors.rows[i], errors.objective);
}

/** Passes a run on until its objective stops shrinking. */
function* whileGaining(run: Run, objectiveAt: (x: Float64Array) => number): Run {
  let size = Infinity;
  for (let idle = 0; ; ) {
    const { done, value } = run.next();
    if (done) return value;
    yield value;
    if (value instanceof Float64Array) continue;
    const next = Math.abs(objectiveAt(value.x));
    if (next < (1 - PATIENCE.share) * size) [size, idle] = [next, 0];
    if (++idle > PATIENCE.iterations) return stopped(value);
  }
}

function stopped({ x, multipliers }: PrimalDual): Outcome {
  return { kind: "stopped", reason: "the objective still falls, but slowly", x, multipliers };
}
