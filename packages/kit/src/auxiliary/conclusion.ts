import type { Aggregator, Margin, Minimizer, Outcome, Problem, Proof } from "@inset/core";
import { createProver } from "@inset/duality";
import { linearize } from "@inset/duality/internal";
import { dot } from "@inset/linalg/internal";
import type { AuxiliaryFunction, Stage } from "./auxiliary-function.js";
import type { InsetRun } from "./inset-run.js";
import { slackCosts, sumOfSizes } from "./multipliers.js";

/** A feasible stage, with the terms of the bound f(x) − f* ≤ cost + surplus + δ. */
export interface Ending {
  /** The last stage. Its error is δ. */
  readonly stage: Stage;
  /** The penalty or the barrier. */
  readonly aggregator: Aggregator;
  /** The minimizer that found it. */
  readonly minimizer: Minimizer;
  /** The margin p. */
  readonly margin: Margin;
  /** The margin's cost where that is known, and otherwise the estimate p·‖y‖₁. */
  readonly cost: number;
  /** τ·max(0, ᾱ − b(x)) in Algorithm 2. Default: 0. */
  readonly surplus?: number;
}

/** A δ up to this share of the objective may be all that doubles allow. */
const ROUNDING_ALONE = 1e-8;

/** Ends Algorithm 1 or 2 with what is proved or estimated about the gap. */
export function* conclude(run: InsetRun, ending: Ending): Generator<Float64Array, Outcome> {
  const { stage, minimizer, margin, cost, surplus = 0 } = ending;
  const { x, multipliers, objective, error } = stage;
  const { task } = run.auxiliary;
  const epsilon = task.epsilon(objective);
  const dual = task.prove(stage);
  const proof = yield* proveByTheorem(run, ending, dual);
  const bound = Math.max(proof?.bound ?? -Infinity, dual?.bound ?? -Infinity);
  const gap = Math.min(cost + surplus + error, objective - bound);
  const converged = {
    kind: "converged",
    x,
    multipliers,
    gap,
    proof,
    assumptions: margin.assumptions,
    roughMultipliers: ending.aggregator.smoothness === "kinked",
  } as const;
  if (gap <= epsilon) return converged;

  const atRounding = margin.size <= 2 * run.rounding(stage);
  const beyondDoubles = (reachable: number) =>
    `double precision cannot deliver this ε with these parts; ε = ${(2 * reachable).toPrecision(2)} can be reached`;
  if (error <= Math.max(epsilon, cost + surplus, ROUNDING_ALONE * Math.abs(objective))) {
    const tooWide = `the margin ${margin.size.toPrecision(2)} leaves too little of ε`;
    return { ...converged, shortfall: atRounding || error > cost ? beyondDoubles(gap) : tooWide };
  }
  if (stage.status === "iteration-limit") {
    return { kind: "stopped", x, multipliers, reason: `${minimizer.name} ran out of iterations` };
  }
  const stalled = `${minimizer.name} stalled, and cannot tell how far it is from the minimum`;
  return {
    kind: "failed",
    x,
    multipliers,
    reason: atRounding && (margin.cost ?? 0) > epsilon ? beyondDoubles(cost) : stalled,
  };
}

/** The paper's bound, when nothing in it is sampled or estimated. */
function* proveByTheorem(
  run: InsetRun,
  { stage, minimizer, margin, cost, surplus = 0 }: Ending,
  dual: Proof | undefined,
): Generator<Float64Array, Proof | undefined> {
  const { problem } = run.auxiliary;
  const facts = margin.assumptions ?? [];
  if (margin.cost === undefined || facts.some(({ basis }) => basis === "sampled")) return undefined;
  const convexity = createProver(problem).convexity();
  if (!convexity.convex) return undefined;
  const ceiling = stage.objective - cost - surplus;
  if (dual) {
    // Up to a constant, the Lagrangian lies below the auxiliary function and touches it at x.
    const error = Math.max(0, lagrangianAt(problem, stage) - dual.bound);
    const bound = Math.min(ceiling - error, dual.bound);
    return { kind: "theorem", bound, assumptions: [...dual.assumptions, ...facts] };
  }
  if (!stage.proved) return undefined;
  // σ says nothing about an inset set that is empty.
  const witness = yield* run.descend(stage.x, 2 * margin.size, minimizer);
  if (!(run.largest(witness) <= -margin.size)) return undefined;
  const bound = ceiling - stage.error - roundingAllowance(run.auxiliary, stage);
  if (!(bound > -Infinity)) return undefined;
  return { kind: "theorem", bound, assumptions: [...convexity.assumptions, ...facts] };
}

function lagrangianAt({ constraints }: Problem<unknown>, stage: Stage): number {
  return stage.objective - sumOfSizes(slackCosts(constraints, stage));
}

/** What rounding, of the auxiliary function's value and of its gradient, can add to δ. */
function roundingAllowance({ problem, modulus = 0 }: AuxiliaryFunction, stage: Stage): number {
  const { x, multipliers } = stage;
  const { errors } = linearize(problem, x);
  const { rowStarts, columns } = problem.jacobian;
  const { lower, upper } = problem.variables;
  const slopeErrors = errors.gradient.slice();
  let ofValue = errors.objective + 4 * Number.EPSILON * Math.abs(stage.value);
  multipliers.forEach((y, row) => {
    if (y === 0) return;
    ofValue += Math.abs(y) * errors.rows[row];
    for (let k = rowStarts[row]; k < rowStarts[row + 1]; k++) {
      slopeErrors[columns[k]] += Math.abs(y) * errors.jacobian[k];
    }
  });
  const overBox = slopeErrors.reduce(
    (sum, error, j) => sum + (error && error * Math.max(x[j] - lower[j], upper[j] - x[j])),
    0,
  );
  // Strong convexity keeps the minimiser within √(2δ/μ) of x.
  const norm = Math.sqrt(dot(slopeErrors, slopeErrors));
  const overBowl = norm * Math.sqrt((2 * stage.error) / modulus) + norm ** 2 / (2 * modulus);
  return ofValue + Math.min(modulus > 0 ? overBowl : Infinity, overBox);
}
