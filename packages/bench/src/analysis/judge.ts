import type { MeasuredPoint, Records, RunRecord, StudyDescription } from "../records/format.js";
import type { Reference } from "../study/types.js";

/** The precision of a reference that states none. */
const PRECISION = 1e-8;
/** A point that is to serve as a reference may miss its equalities by this much. */
const REFERENCE_EQUALITY = 1e-8;
/** Such a point may be better than the optimum, by about its violation times the multipliers. */
const FOUND_PRECISION = 1e-7;

/** A run with the harness's verdict. */
export interface JudgedRun extends RunRecord {
  /** The optimum that it is judged by: the given one, or else the best that was found. */
  readonly optimum?: number;
  /** How much worse the objective is than that, as a share of max(1, |optimum|). */
  readonly gap?: number;
  /** The largest violation of any kind. */
  readonly violation?: number;
  /** The gap is within ε, the violation is within the tolerance, and no claim is false. */
  readonly reached: boolean;
  /** Reached, with every inequality and bound holding with no tolerance. */
  readonly exact: boolean;
  /** What the solver claimed that is not so. */
  readonly falseClaim?: string;
}

interface Standard extends Reference {
  readonly precision: number;
  /** True when the optimum is only the best value found. */
  readonly found?: boolean;
}

/** Judges every run by the same rules, and lists them in the order of the study. */
export function judge({ study, runs }: Records): JudgedRun[] {
  const order = new Map(study.solvers.map(({ name }, index) => [name, index]));
  const rank = (run: RunRecord) => order.get(run.solver) ?? 0;
  const byProblem = groupBy(runs, (run) => run.problem);
  return study.problems.flatMap((problem) => {
    const own = byProblem.get(problem.name) ?? [];
    const standard = standardOf(problem, own);
    return own
      .sort((a, b) => b.epsilon - a.epsilon || rank(a) - rank(b))
      .map((run) => judgeRun(run, standard, study));
  });
}

/** The items that share each key, in their order. */
export function groupBy<Item, Key>(items: readonly Item[], keyOf: (item: Item) => Key) {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    const group = groups.get(keyOf(item)) ?? [];
    groups.set(keyOf(item), group);
    group.push(item);
  }
  return groups;
}

/** How much worse a value is than the optimum, as a share of max(1, |optimum|). */
export function gapOf(value: number, optimum: number, sense: RunRecord["sense"]): number {
  const excess = sense === "maximize" ? optimum - value : value - optimum;
  return excess / Math.max(1, Math.abs(optimum));
}

export function violationOf({ inequality, equality }: MeasuredPoint): number {
  return Math.max(inequality, equality);
}

function standardOf(reference: Reference, runs: readonly RunRecord[]): Standard {
  const { optimum, convex, precision = PRECISION } = reference;
  if (optimum !== undefined) return { optimum, convex, precision };
  let best: number | undefined;
  let unbounded = false;
  for (const { point, sense, status } of runs) {
    if (!point || point.inequality > 0 || point.equality > REFERENCE_EQUALITY) continue;
    if (best !== undefined && gapOf(point.objective, best, sense) >= 0) continue;
    best = point.objective;
    unbounded = status === "unbounded";
  }
  // A point on the way to infinity is no optimum.
  return { optimum: unbounded ? undefined : best, convex, precision: FOUND_PRECISION, found: true };
}

function judgeRun(run: RunRecord, standard: Standard, study: StudyDescription): JudgedRun {
  const { point, sense, epsilon } = run;
  const { optimum, precision } = standard;
  const violation = point && violationOf(point);
  const gap = point && optimum !== undefined ? gapOf(point.objective, optimum, sense) : undefined;
  const feasible = violation !== undefined && violation <= study.tolerance;
  const tooHigh = gap !== undefined && gap > epsilon + precision;
  const falseClaim = falseClaimOf(run, standard, { feasible, tooHigh });
  const reached = feasible && gap !== undefined && !tooHigh && !falseClaim;
  const exact = reached && point?.inequality === 0;
  return { ...run, optimum, gap, violation, reached, exact, falseClaim };
}

function falseClaimOf(
  { status, bound, sense }: RunRecord,
  { optimum, precision, convex, found }: Standard,
  { feasible, tooHigh }: { feasible: boolean; tooHigh: boolean },
): string | undefined {
  if (status === "solved" && !feasible) return "solved, but infeasible";
  if (optimum === undefined) return undefined;
  if (bound !== undefined && gapOf(bound, optimum, sense) > precision) {
    return "a bound beyond the optimum";
  }
  // Elsewhere these claims may be true of the neighbourhood where the solver ended.
  if (!convex) return undefined;
  if (status === "solved" && tooHigh) return "solved, but not within ε";
  if (status === "infeasible") return "infeasible, but a feasible point is known";
  return status === "unbounded" && !found ? "unbounded, but there is an optimum" : undefined;
}
