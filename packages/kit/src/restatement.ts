import type {
  Convergence,
  Method,
  Outcome,
  PrimalDual,
  Problem,
  Proof,
  Run,
  Task,
} from "@inset/core";
import { attempt } from "./attempt.js";

/** An equivalent problem, with the maps between its points and those of the outer one. */
export interface Restatement {
  /** The inner problem. */
  readonly problem: Problem<unknown>;
  /** The inner objective over the outer one. A power of two, so that bounds carry over exactly. */
  readonly objectiveScale: number;
  /** An outer point in the inner variables, in a new array. */
  inward(x: Float64Array): Float64Array;
  /** Outer multipliers for the inner constraints, in a new array. */
  inwardMultipliers(multipliers: Float64Array): Float64Array;
  /** An inner point in the outer variables. The array may be reused by the next call. */
  outward(x: Float64Array): Float64Array;
  /** Inner multipliers for the outer constraints. The array may be reused by the next call. */
  outwardMultipliers(multipliers: Float64Array): Float64Array;
  /** Fills in the multipliers of constraints that the inner problem lacks. Too slow for every iterate. */
  complete?(outer: PrimalDual, objectiveWeight: number): void;
}

/** The outer task in the inner problem's terms. Feasibility and proofs stay with the outer one. */
function restateTask(task: Task, restatement: Restatement): Task {
  const { objectiveScale } = restatement;
  const { noise } = task;
  return {
    start: restatement.inward(task.start),
    multipliers: task.multipliers && restatement.inwardMultipliers(task.multipliers),
    epsilon: (objective) => objectiveScale * task.epsilon(objective / objectiveScale),
    isFeasible: (x) => task.isFeasible(restatement.outward(x)),
    isConvex: () => task.isConvex(),
    prove: (point) => scaleProof(task.prove(mapOut(point, restatement, 1)), objectiveScale),
    refutes: (point) => task.refutes(mapOut(point, restatement, 0)),
    findBetterPoint(answer) {
      const better = task.findBetterPoint?.(mapAnswer(answer, restatement));
      return better && { x: restatement.inward(better.x), fall: objectiveScale * better.fall };
    },
    incumbent() {
      const x = task.incumbent?.();
      return x && restatement.inward(x);
    },
    noise: noise && (() => objectiveScale * noise()),
    attempts: task.attempts,
    checkpoint: () => task.checkpoint(),
  };
}

/** Runs a method on the inner problem, and reports in the outer one's terms. */
export function* runRestated(method: Method, restatement: Restatement, task: Task): Run {
  const run = attempt(method, restatement.problem, restateTask(task, restatement));
  for (;;) {
    const { done, value } = run.next();
    if (done) return mapOutcome(value, restatement);
    if (value instanceof Float64Array) {
      yield restatement.outward(value);
      continue;
    }
    yield {
      x: restatement.outward(value.x),
      multipliers: restatement.outwardMultipliers(value.multipliers),
      weight: value.weight,
      margin: value.margin,
      diagnostics: value.diagnostics?.bind(value),
    };
  }
}

function mapOutcome(outcome: Outcome, restatement: Restatement): Outcome {
  if (outcome.kind === "converged") return mapAnswer(outcome, restatement);
  return { ...outcome, ...mapOut(outcome, restatement, outcome.kind === "infeasible" ? 0 : 1) };
}

function mapAnswer(answer: PrimalDual & Convergence, restatement: Restatement) {
  const scale = 1 / restatement.objectiveScale;
  const proof = scaleProof(answer.proof, scale);
  const point = mapOut(answer, restatement, 1);
  return { ...answer, ...point, gap: scale * answer.gap, proof, reducedCosts: undefined };
}

function mapOut(point: PrimalDual, restatement: Restatement, objectiveWeight: number): PrimalDual {
  const outer = {
    x: restatement.outward(point.x).slice(),
    multipliers: restatement.outwardMultipliers(point.multipliers).slice(),
  };
  restatement.complete?.(outer, objectiveWeight);
  return outer;
}

function scaleProof(proof: Proof | undefined, scale: number): Proof | undefined {
  return proof && { ...proof, bound: scale * proof.bound };
}
