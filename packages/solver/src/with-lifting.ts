import type { Method, Problem, Run, Task } from "@inset/core";
import { filledFrom, floats, requirePart } from "@inset/core/internal";
import { createProver } from "@inset/duality";
import { type Restatement, retry, runRestated } from "@inset/kit";
import { reducedCostsOf } from "./lifted-reduced-costs.js";

/** Up to this many variables, a problem is cheap to run as written, however dense that is. */
const SMALL = 300;
/** The reformulation may understate f by this share of ε, and by the rounding of a long sum. */
const UNDERSTATEMENT = { ofEpsilon: 0.1, ofObjective: 1e-12 };

/**
 * Runs a method on a problem's epigraph reformulation, where it has one: `abs`, `min`, `max` and
 * norms in convex positions, long sums inside functions, and operands that no bound keeps within
 * their function's domain get variables of their own.
 */
export function withLifting(method: Method): Method {
  requirePart("withLifting.method", method, "method");
  return { name: method.name, run: (problem, task) => runLifted(method, problem, task) };
}

function* runLifted(method: Method, problem: Problem<unknown>, task: Task): Run {
  const lifting = problem.lift?.();
  if (!lifting) return yield* method.run(problem, task);
  const lifted = lifting.problem;
  const restatement: Restatement = {
    problem: lifted,
    objectiveScale: 1,
    inward: (x) => lifting.extend(x),
    inwardMultipliers: (multipliers) =>
      filledFrom(floats(lifted.constraints.lower.length), multipliers),
    outward: (x) => x.subarray(0, problem.variables.lower.length),
    outwardMultipliers: (multipliers) => multipliers.subarray(0, problem.constraints.lower.length),
  };
  let reducedCosts: Float64Array | undefined;
  const proving: Method = {
    name: method.name,
    *run(_, outer) {
      const inner = yield* runProving(method, { problem, lifted }, outer);
      if (problem.kinked && inner.kind === "converged") {
        const objective = lifted.evaluate(inner.x, floats(inner.multipliers.length));
        const gap = Math.max(inner.gap, task.epsilon(objective));
        reducedCosts = reducedCostsOf({ problem, lifted }, inner, gap);
      }
      return inner;
    },
  };
  const outcome = yield* runRestated(proving, restatement, task);
  if (outcome.kind === "converged") return { ...outcome, reducedCosts };
  // The row of a norm is undefined where a constraint forces that norm to 0.
  if (outcome.kind !== "failed" || task.start.length > SMALL) return outcome;
  const reason = "as written: the epigraph reformulation failed";
  return yield* retry(outcome, { method, problem, task, reason });
}

/** Proofs need the multipliers of the added rows: at a kink, one subgradient proves nothing. */
function* runProving(
  method: Method,
  { problem, lifted }: Record<"problem" | "lifted", Problem<unknown>>,
  outer: Task,
): Run {
  const prover = createProver(lifted);
  const rows = floats(lifted.constraints.lower.length);
  const ownRows = floats(problem.constraints.lower.length);
  const trueObjective = (x: Float64Array) =>
    problem.evaluate(x.subarray(0, problem.variables.lower.length), ownRows);
  const task: Task = {
    ...outer,
    isFeasible(x) {
      // A point that breaks an added row has a lower objective here than it really has.
      const objective = lifted.evaluate(x, rows);
      const allowance =
        UNDERSTATEMENT.ofEpsilon * outer.epsilon(objective) +
        UNDERSTATEMENT.ofObjective * Math.abs(objective);
      return trueObjective(x) <= objective + allowance && outer.isFeasible(x);
    },
    isConvex: () => prover.convexity().convex,
    refutes: (point) => prover.infeasibility(point) !== undefined,
    prove(point) {
      const proof = prover.bound(point, outer.epsilon(lifted.evaluate(point.x, rows)));
      return proof.kind === "none" ? undefined : proof;
    },
  };
  const outcome = yield* method.run(lifted, task);
  if (outcome.kind === "infeasible" && !outcome.proof) {
    const conflict = prover.infeasibility(outcome);
    if (!conflict) return outcome;
    // A proof by propagation can rest on a row that the method gave no weight.
    const multipliers = floats(rows.length);
    for (const row of conflict.rows) multipliers[row] = outcome.multipliers[row] || 1;
    return { ...outcome, multipliers, proof: conflict.assumptions };
  }
  if (outcome.kind !== "converged") return outcome;
  const understated = Math.max(0, trueObjective(outcome.x) - lifted.evaluate(outcome.x, rows));
  return {
    ...outcome,
    gap: outcome.gap + understated,
    proof: outcome.proof ?? task.prove(outcome),
  };
}
