import { createProver } from "@inset/certify";
import type { Method, Problem, Run, Task } from "@inset/core";
import { type Restatement, restateTask, runRestated } from "./restatement.js";

/**
 * Runs a method on a problem's smooth, sparse form, where it has one: `abs`, `min`, `max` and norms
 * in convex positions, and long sums inside functions, get variables of their own.
 */
export function withLifting(method: Method): Method {
  return { name: method.name, run: (problem, task) => runLifted(method, problem, task) };
}

function* runLifted(method: Method, problem: Problem<unknown>, task: Task): Run {
  const lifting = problem.lift?.();
  if (!lifting) return yield* method.run(problem, task);
  const lifted = lifting.problem;
  const rows = new Float64Array(lifted.constraints.lower.length);
  const restatement: Restatement = {
    problem: lifted,
    objectiveScale: 1,
    inward: (x) => lifting.extend(x),
    inwardMultipliers(multipliers) {
      const extended = new Float64Array(rows.length);
      extended.set(multipliers);
      return extended;
    },
    outward: (x) => x.subarray(0, problem.variables.lower.length),
    outwardMultipliers: (multipliers) => multipliers.subarray(0, problem.constraints.lower.length),
  };
  // Proofs need the multipliers of the added rows: at a kink, one subgradient proves nothing.
  const prover = createProver(lifted);
  const inner: Task = {
    ...restateTask(task, restatement),
    isConvex: () => prover.convexity().convex,
    prove(point) {
      const proof = prover.bound(point, task.epsilon(lifted.evaluate(point.x, rows)));
      return proof.kind === "none" ? undefined : proof;
    },
  };
  const proving: Method = {
    name: method.name,
    *run() {
      const outcome = yield* method.run(lifted, inner);
      if (outcome.kind === "infeasible") {
        return { ...outcome, proof: outcome.proof ?? prover.infeasibility(outcome)?.assumptions };
      }
      if (outcome.kind !== "converged") return outcome;
      return { ...outcome, proof: outcome.proof ?? inner.prove(outcome) };
    },
  };
  return yield* runRestated(proving, restatement, inner);
}
