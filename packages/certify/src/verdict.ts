import type {
  Certificate,
  Convergence,
  Outcome,
  PrimalDual,
  Problem,
  Proof,
  Setback,
  Status,
  Task,
  UnprovedCertificate,
} from "@inset/core";
import { EQUALITY_TOLERANCE } from "@inset/core/internal";
import type { Prover } from "@inset/duality";
import { suspectedRows } from "@inset/duality/internal";
import type { FeasibilityCheck } from "./feasibility.js";

/** `almost-solved` needs violations below this share of a constraint's size… */
const NEARLY_FEASIBLE = 1e-6;
/** …and a gap below this many ε, or this share of the objective. */
const NEARLY_OPTIMAL = { epsilons: 100, share: 1e-5 };
/** A bound that misses ε is still shown, if its gap is within this factor of the estimate. */
const USEFUL_BOUND = 10;
/** A violation below this share of a constraint's size is no sign of a conflict. */
const ROUNDING = 1e-12;
const NAMES_SHOWN = 8;
const NOTHING: UnprovedCertificate = { kind: "none", bound: null, gap: null, assumptions: [] };

/** What may truthfully be said of an outcome. */
export type Verdict = { readonly message: string; readonly certificate: Certificate } & (
  | { readonly status: Exclude<Status, "infeasible"> }
  | { readonly status: "infeasible"; readonly conflict: readonly string[] }
);

/** The means of checking a method's claims on the user's own problem. */
export interface Evidence {
  readonly problem: Problem<unknown>;
  readonly check: FeasibilityCheck;
  readonly prover: Prover;
  readonly task: Task;
  /** f at the outcome's point. */
  readonly objective: number;
  readonly epsilon: number;
  /** The least gap that the objective's noise lets anyone see. */
  readonly resolution: number;
  /** Whether any iterate was feasible. */
  readonly sawFeasible: boolean;
}

/** Turns a method's claim into a status, believing nothing that can be checked. */
export function verdictOn(outcome: Outcome, evidence: Evidence): Verdict {
  switch (outcome.kind) {
    case "converged":
      return onConvergence(outcome, evidence);
    case "infeasible":
      return onInfeasibility(outcome, evidence);
    case "unbounded":
      if (!evidence.check.isFeasible(outcome.x))
        return failure("the iterates diverged while infeasible");
      return {
        status: "unbounded",
        message:
          "Unbounded: the objective kept improving, at feasible points, as they moved out " +
          "without limit. A bound or a constraint is probably missing.",
        certificate: NOTHING,
      };
    case "stopped":
      return {
        status: "stopped",
        message: `Stopped: ${outcome.reason}. The point is the best so far.`,
        certificate: NOTHING,
      };
    case "failed":
      return failure(outcome.reason);
  }
}

function failure(reason: string): Verdict {
  const message = `Failed: ${reason}. The point is the best so far.`;
  return { status: "failed", message, certificate: NOTHING };
}

function onConvergence(outcome: PrimalDual & Convergence, evidence: Evidence): Verdict {
  const { objective, epsilon, resolution, check } = evidence;
  if (!Number.isFinite(objective)) return failure("the objective is undefined at the last point");
  const { certificate, guarantee, objection = outcome.shortfall } = certify(outcome, evidence);
  const gap = certificate.gap ?? Infinity;
  const feasible = check.isFeasible(outcome.x);
  if (feasible && gap <= epsilon) {
    return {
      status: "solved",
      message: `Solved: ${feasibility(evidence)}, and ${guarantee}.`,
      certificate,
    };
  }

  const { inequality, equality } = check.worst(outcome.x);
  const violated = Math.max(inequality.relative, equality.relative) > ROUNDING && !feasible;
  if (violated && !evidence.sawFeasible && evidence.prover.infeasibility(outcome)) {
    return onInfeasibility({ ...outcome, kind: "infeasible", proof: undefined }, evidence);
  }
  const faults: string[] = [];
  if (inequality.relative > 0)
    faults.push(`${inequality.name} is violated by ${short(inequality.absolute)}`);
  if (equality.relative > EQUALITY_TOLERANCE)
    faults.push(`${equality.name} is off by ${short(equality.absolute)}`);
  if (!(gap <= epsilon)) faults.push(`the gap of ${short(gap)} exceeds ε = ${short(epsilon)}`);
  const shortfall = faults.join(", and ") + (objection ? ` (${objection})` : "");
  const near =
    Math.max(inequality.relative, equality.relative) <= NEARLY_FEASIBLE &&
    gap <=
      Math.max(
        NEARLY_OPTIMAL.epsilons * epsilon,
        NEARLY_OPTIMAL.share * Math.abs(objective),
        resolution,
      );
  if (!near) return failure(shortfall);
  const rest = guarantee[0].toUpperCase() + guarantee.slice(1);
  return { status: "almost-solved", message: `Almost solved: ${shortfall}. ${rest}.`, certificate };
}

function feasibility({ problem: { constraints } }: Evidence): string {
  const equalities = constraints.lower.some((limit, i) => limit === constraints.upper[i]);
  const rest = equalities ? `, the equalities hold to ${EQUALITY_TOLERANCE} of their size` : "";
  return `every inequality and bound holds exactly${rest}`;
}

/** The strongest certificate at hand, with what it guarantees in words. */
function certify(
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
    const means = proof.kind === "theorem" ? "by the inset theorems" : "by duality";
    return {
      certificate: { kind: proof.kind, bound, gap, assumptions: proof.assumptions },
      guarantee: `the objective is proved, ${means}, to be at most ${short(gap)} worse than the optimum`,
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
      guarantee: `${estimate} a local optimum. A better one may exist elsewhere: ${convexity.reason}`,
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

function onInfeasibility(
  outcome: PrimalDual & Extract<Setback, { kind: "infeasible" }>,
  { problem, prover, sawFeasible }: Evidence,
): Verdict {
  const proof = outcome.proof
    ? { rows: rowsWithWeight(outcome.multipliers), assumptions: outcome.proof }
    : (prover.infeasibility(outcome) ?? prover.infeasibility());
  // Against a proof, a point that seemed feasible was so only by rounding.
  if (sawFeasible && !proof) {
    return failure("the iterates left the feasible set and could not return");
  }
  const conflict = (proof?.rows ?? suspectedRows(problem, outcome)).map((row) =>
    problem.constraints.name(row),
  );
  const more = conflict.length - NAMES_SHOWN;
  const names = conflict.slice(0, NAMES_SHOWN).join(", ") + (more > 0 ? ` and ${more} more` : "");
  if (proof) {
    return {
      status: "infeasible",
      conflict,
      message: `Infeasible: it is proved that no point within the bounds satisfies ${names}.`,
      certificate: { ...NOTHING, kind: "infeasibility", assumptions: proof.assumptions },
    };
  }
  if (prover.convexity().convex) {
    return failure(`${names} seem to conflict, but that could not be proved`);
  }
  return {
    status: "infeasible",
    conflict,
    message:
      `Locally infeasible: no nearby point comes closer to satisfying ${names}. ` +
      "A feasible point may exist elsewhere, so try another start.",
    certificate: { ...NOTHING, kind: "local" },
  };
}

function rowsWithWeight(multipliers: Float64Array): number[] {
  return [...multipliers.keys()].filter((row) => multipliers[row] !== 0);
}

/** Two digits, rounded up so that a stated gap is never less than the real one. */
function short(value: number): string {
  if (value === 0 || !Number.isFinite(value)) return String(value);
  const nearest = Number(value.toExponential(1));
  const unit = 10 ** (Math.floor(Math.log10(value)) - 1);
  const digits = (nearest >= value ? nearest : nearest + unit).toExponential(1);
  return value >= 0.01 && value < 1e4 ? String(Number(digits)) : digits;
}
