import { createProver } from "@inset/certify";
import type { Method, Problem, Run, Task } from "@inset/core";
import { floats } from "@inset/core/internal";
import { type Restatement, runRestated } from "./restatement.js";

/**
 * Runs a method on a problem's smooth, sparse form, where it has one: `abs`, `min`, `max` and norms
 * in convex positions, and long sums inside functions, get variables of their own.
 */
export function withLifting(method: Method): Method {
  return { name: method.name, run: (problem, task) => runLifted(method, problem, task) };
}

function runLifted(method: Method, problem: Problem<unknown>, task: Task): Run {
  const lifting = problem.lift?.();
  if (!lifting) return method.run(problem, task);
  const lifted = lifting.problem;
  const restatement: Restatement = {
    problem: lifted,
    objectiveScale: 1,
    inward: (x) => lifting.extend(x),
    inwardMultipliers(multipliers) {
      const extended = floats(lifted.constraints.lower.length);
      extended.set(multipliers);
      return extended;
    },
    outward: (x) => x.subarray(0, problem.variables.lower.length),
    outwardMultipliers: (multipliers) => multipliers.subarray(0, problem.constraints.lower.length),
  };
  const proving: Method = {
    name: method.name,
    run: (inner, outer) => runProving(method, inner, outer),
  };
  return runRestated(proving, restatement, task);
}

/** Proofs need the multipliers of the added rows: at a kink, one subgradient proves nothing. */
function* runProving(method: Method, lifted: Problem<unknown>, outer: Task): Run {
  const prover = createProver(lifted);
  const rows = floats(lifted.constraints.lower.length);
  const task: Task = {
    ...outer,
    isConvex: () => prover.convexity().convex,
    refutes: (point) => prover.infeasibility(point) !== undefined,
    prove(point) {
      const proof = prover.bound(point, outer.epsilon(lifted.evaluate(point.x, rows)));
      return proof.kind === "none" ? undefined : proof;
    },
  };
  const outcome = yield* method.run(lifted, task);
  if (outcome.kind === "infeasible") {
    return { ...outcome, proof: outcome.proof ?? prover.infeasibility(outcome)?.assumptions };
  }
  if (outcome.kind !== "converged") return outcome;
  return { ...outcome, proof: outcome.proof ?? task.prove(outcome) };
}
