import type {
  Certificate,
  Convergence,
  Outcome,
  PrimalDual,
  Problem,
  Proof,
  Setback,
  Status,
  UnprovedCertificate,
} from "@inset/core";
import { EQUALITY_TOLERANCE } from "@inset/core/internal";
import { suspectedRows } from "@inset/duality/internal";
import { certify } from "./certificate.js";
import type { Evidence } from "./evidence.js";
import { short } from "./short.js";

/** `almost-solved` needs violations below this share of a constraint's size… */
const NEARLY_FEASIBLE = 1e-6;
/** …and a gap below this many ε, or this share of the objective. */
const NEARLY_OPTIMAL = { epsilons: 100, share: 1e-5 };
/** A violation below this share of a constraint's size is no sign of a conflict. */
const ROUNDING = 1e-12;
const NAMES_SHOWN = 8;
const NOTHING: UnprovedCertificate = { kind: "none", bound: null, gap: null, assumptions: [] };

/** What may truthfully be said of an outcome. */
export type Verdict = { readonly message: string; readonly certificate: Certificate } & (
  | { readonly status: Exclude<Status, "infeasible"> }
  | { readonly status: "infeasible"; readonly conflict: readonly string[] }
);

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

/** Adds the bound that a search had proved when it ended. `least` is Infinity without a feasible point. */
export function withBound(
  verdict: Verdict,
  { kind, bound, assumptions }: Proof,
  sense: Problem["sense"],
  least: number,
): Verdict {
  const gap = Math.abs(least - bound);
  const [limit, side] = sense === "maximize" ? [0 - bound, "above"] : [bound, "below"];
  const guarantee = Number.isFinite(gap)
    ? `Its objective is proved to be at most ${short(gap)} worse than the optimum.`
    : `It is not feasible, and it is proved that no feasible point has an objective ${side} ${limit}.`;
  const certificate = { kind, bound: limit, gap, assumptions };
  return { ...verdict, message: `${verdict.message} ${guarantee}`, certificate };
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
    const demand = names ? `satisfies ${names}` : "gives the objective a value";
    return {
      status: "infeasible",
      conflict,
      message: `Infeasible: it is proved that no point within the bounds ${demand}.`,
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
  const rows = [...multipliers.keys()];
  return multipliers.some((y) => y !== 0) ? rows.filter((row) => multipliers[row] !== 0) : rows;
}
