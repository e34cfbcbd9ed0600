import type { Certificate, Convergence, PrimalDual, Proof } from "@inset/core";
import type { Evidence } from "./evidence.js";
import { short } from "./short.js";

/** A bound that misses ε is still shown, if its gap is within this factor of the estimate. */
const USEFUL_BOUND = 10;

const MEANS: Record<Proof["kind"], string> = {
  theorem: "by the inset theorems",
  duality: "by duality",
  "branch-and-bound": "by branch and bound",
};

/** The strongest certificate at hand, with what it guarantees in words. */
export function certify(
  outcome: PrimalDual & Convergence,
  { problem, prover, task, objective, epsilon, resolution }: Evidence,
): { certificate: Certificate; guarantee: string; objection?: string } {
  // Within the tolerance of its equalities, a point can be better than the optimum.
  const gapOf = (proof?: Proof) => (proof ? Math.abs(objective - proof.bound) : Infinity);
  let proof = outcome.proof;
  let obstacle = "";
  if (gapOf(proof) > epsilon) {
    const dual = prover.bound(outcome, epsilon);
    if (dual.kind === "none") obstacle = dual.reason;
    else if (!proof || dual.bound > proof.bound) proof = dual;
  }
  // A bound too loose to show ε must not stand beside `solved`, nor hide a far better estimate.
  if (
    proof &&
    (gapOf(proof) <= epsilon ||
      (outcome.gap > epsilon && gapOf(proof) <= USEFUL_BOUND * outcome.gap))
  ) {
    const gap = gapOf(proof);
    const bound = problem.sense === "maximize" ? -proof.bound : proof.bound;
    return {
      certificate: { kind: proof.kind, bound, gap, assumptions: proof.assumptions },
      guarantee: `the objective is proved, ${MEANS[proof.kind]}, to be at most ${short(gap)} worse than the optimum`,
    };
  }
  const { assumptions = [] } = outcome;
  const convexity = prover.convexity();
  const isClaimed = outcome.gap <= Math.max(epsilon, resolution);
  const better = isClaimed ? task.findBetterPoint?.(outcome) : undefined;
  const gap = better?.fall ?? Math.max(outcome.gap, resolution);
  let objection: string | undefined;
  if (better) objection = "the derivatives show no way down from the last point, but there is one";
  else if (isClaimed && gap > epsilon)
    objection = "further progress is below the objective's noise";
  const estimate = `the objective is estimated to be within ${short(gap)} of`;
  if (!convexity.convex) {
    return {
      certificate: { kind: "local", bound: null, gap, assumptions },
      guarantee: `${estimate} a local optimum. A better one may exist elsewhere: ${obstacle || convexity.reason}`,
      objection,
    };
  }
  if (proof) obstacle = `the best bound found leaves a gap of ${short(gapOf(proof))}`;
  const known = new Map([...convexity.assumptions, ...assumptions].map((a) => [a.statement, a]));
  return {
    certificate: { kind: "estimate", bound: null, gap, assumptions: [...known.values()] },
    guarantee: `${estimate} the optimum of this convex problem. That is not proved: ${obstacle}`,
    objection,
  };
}
