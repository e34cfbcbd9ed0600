import type { Analysis, PrimalDual, Problem, Proof } from "@inset/core";
import { floats } from "@inset/core/internal";
import { DualBound } from "./dual-bound.js";
import { type Conflict, conflictByDuality, conflictByPropagation } from "./infeasibility.js";
import { boundByLevelSet, conflictByLevelSet, convexLevelSets } from "./level-set.js";
import { clampedTo, linearize, roundingAssumptions } from "./linearization.js";
import { ProbeBudget } from "./secants.js";
import {
  type Convexity,
  convexityAssumption,
  findShape,
  flaw,
  isConvex,
  type Shape,
  usableMultipliers,
} from "./shape.js";

/** A multiplier below this share of the largest belongs to an inactive constraint. */
const NEGLIGIBLE_MULTIPLIER = 1e-6;

/** A level lies this share of the tolerance below f, which leaves room for the gap's rounding. */
const LEVEL_SHARE = 0.9;

/** Why no bound was proved. */
export interface NoProof {
  /** Marks the lack of a proof. */
  readonly kind: "none";
  /** A clause that says why, and what would help. */
  readonly reason: string;
}

/** Proves what can be proved about one problem. It works on demand, and remembers its work. */
export interface Prover {
  /** Whether the problem is shown to be convex. */
  convexity(): Convexity;
  /**
   * A lower bound on f from any point and multipliers. Work stops once it is within `tolerance`
   * of f(x). A problem that is not convex gets a bound only if it is that close, which may rest on
   * a quasiconvex or geometric restatement.
   */
  bound(point: PrimalDual, tolerance: number): Proof | NoProof;
  /** Proves infeasibility by bound propagation, or from multipliers that weigh the conflict. */
  infeasibility(point?: PrimalDual): Conflict | undefined;
}

const UNKNOWN = "nothing is known about the shape of the functions";
const NAMES_SHOWN = 5;

/** Prepares to prove bounds and infeasibility by duality, from the problem's `analysis`. */
export function createProver(problem: Problem<unknown>): Prover {
  const { analysis } = problem;
  if (!analysis) {
    return {
      convexity: () => ({ convex: false, reason: UNKNOWN }),
      bound: () => ({ kind: "none", reason: UNKNOWN }),
      infeasibility: () => undefined,
    };
  }
  const budget = new ProbeBudget();
  let found: Shape | undefined;
  const shape = () => {
    found ??= findShape(problem, analysis);
    return found;
  };
  let known: Convexity | undefined;
  const convexity = () => {
    known ??= convexityOf(problem, analysis, shape());
    return known;
  };
  /** The signs of the levels that had no convex restatement. */
  const barren = new Set<number>();
  const restatedRows = () => {
    // A narrower domain would rest on rows that the proof does not name.
    const domain = problem.variables;
    const curvatures = { ...analysis.curvatures(domain), objective: "affine" } as const;
    const isFlawed = flaw(problem, curvatures);
    return isFlawed ? [...convexLevelSets(problem, { domain, curvatures }, Infinity)] : [];
  };
  let systems: ReturnType<typeof restatedRows> | undefined;
  return {
    convexity,
    bound(point, tolerance) {
      const plain = proveBound({ problem, analysis, shape: shape(), budget }, point, tolerance);
      if (plain.kind !== "none" || convexity().convex) return plain;
      const objective = problem.evaluate(point.x, floats(point.multipliers.length));
      const level = objective - LEVEL_SHARE * tolerance;
      if (!Number.isFinite(level) || barren.has(Math.sign(level))) return plain;
      let reason: string | undefined;
      for (const set of convexLevelSets(problem, shape(), level)) {
        const proof = boundByLevelSet(problem, set, point, tolerance);
        if (proof) return proof;
        reason = `${plain.reason}, and its ${set.kind} restatement gave no bound at this point`;
      }
      if (!reason) barren.add(Math.sign(level));
      return reason ? { kind: "none", reason } : plain;
    },
    infeasibility(point) {
      const traced = conflictByPropagation(analysis);
      const weighed = point && conflictByDuality(problem, analysis, point);
      if (weighed && !(traced && traced.rows.length <= weighed.rows.length)) return weighed;
      if (traced || !point) return traced;
      systems ??= restatedRows();
      for (const set of systems) {
        const conflict = conflictByLevelSet(problem, set, point);
        if (conflict) return conflict;
      }
      return undefined;
    },
  };
}

interface Subject {
  readonly problem: Problem<unknown>;
  readonly analysis: Analysis;
  readonly shape: Shape;
  readonly budget: ProbeBudget;
}

function convexityOf(problem: Problem<unknown>, analysis: Analysis, shape: Shape): Convexity {
  const reason = flaw(problem, shape.curvatures);
  if (reason) return { convex: false, reason };
  const fact = convexityAssumption("The problem is convex", analysis, shape);
  return { convex: true, assumptions: [fact] };
}

function proveBound(subject: Subject, point: PrimalDual, tolerance: number): Proof | NoProof {
  const { problem, analysis, shape } = subject;
  const x = clampedTo(shape.domain, point.x);
  const objective = problem.evaluate(x, floats(point.multipliers.length));
  const target = Math.max(objective - tolerance, -Number.MAX_VALUE);
  const floor = analysis.floor?.(shape.domain) ?? -Infinity;
  if (floor >= target) {
    const statement = "The objective cannot pass the bound anywhere within the variables' ranges.";
    return { kind: "duality", bound: floor, assumptions: [{ statement, basis: analysis.basis }] };
  }

  // Weak duality needs only the Lagrangian to be convex, not the problem.
  const reason = flaw(problem, shape.curvatures);
  const multipliers = usableMultipliers(problem, shape.curvatures, point.multipliers);
  if (reason && !(isConvex(shape.curvatures.objective) && keepsMost(point, multipliers))) {
    return { kind: "none", reason };
  }
  const lagrangian = { objectiveWeight: 1, multipliers };
  const dual = new DualBound({ ...subject, at: linearize(problem, x), lagrangian });
  // Where the target is out of reach, a bound of twice the unavoidable gap will do.
  const bound = dual.raiseTo(
    reason || dual.ceiling > target ? target : 2 * dual.ceiling - objective,
  );
  if (reason && !(bound >= target)) return { kind: "none", reason };
  if (bound === -Infinity) return { kind: "none", reason: advice(problem, dual) };
  const fact = reason ? "The Lagrangian is convex" : "The problem is convex";
  const assumptions = [convexityAssumption(fact, analysis, shape), ...roundingAssumptions(problem)];
  return { kind: "duality", bound, assumptions };
}

/** Whether only multipliers that are close to 0 had to be left out. */
function keepsMost({ multipliers }: PrimalDual, usable: Float64Array): boolean {
  const largest = usable.reduce((most, y) => Math.max(most, Math.abs(y)), 1);
  return multipliers.every(
    (y, row) => Math.abs(y - usable[row]) <= NEGLIGIBLE_MULTIPLIER * largest,
  );
}

function advice(problem: Problem<unknown>, dual: DualBound): string {
  const { lower, upper } = problem.variables;
  const loose = dual.unboundedVariables();
  if (loose.length === 0 || loose.some((j) => upper[j] - lower[j] < Infinity)) {
    return "the errors of the functions or of their derivatives have no known bound at this point";
  }
  const names = loose.slice(0, NAMES_SHOWN).map((j) => problem.variables.name(j));
  const more = loose.length > NAMES_SHOWN ? ` and ${loose.length - NAMES_SHOWN} more` : "";
  return `nothing limits how far away the optimum can be; finite bounds on ${names.join(", ")}${more} would help`;
}
