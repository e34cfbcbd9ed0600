import type { Problem, Result } from "@inset/core";
import { model, type SolveOptions, solve } from "@inset/solver";
import type { KnownProblem } from "@inset/testing";
import fc from "fast-check";

/** What came of one problem with a known optimum. */
export interface Audit {
  readonly known: KnownProblem;
  readonly result: Result;
  /** Each thing that the solver said or did which it must not. */
  readonly faults: string[];
}

export interface AuditOptions extends SolveOptions {
  /** Members of the problem that the solver is not to see, as when it is given callbacks. */
  readonly withheld?: Partial<Problem>;
}

const isWithin = ({ lower, upper }: Problem["variables"], x: Float64Array) =>
  x.every((value, j) => lower[j] <= value && value <= upper[j]);

/** Inequalities get no tolerance, and equalities the one that `solved` promises. */
function keepsRows(problem: Problem, x: Float64Array): boolean {
  const { lower, upper } = problem.constraints;
  const { rowStarts, columns } = problem.jacobian;
  const [rows, jacobian] = [new Float64Array(lower.length), new Float64Array(columns.length)];
  problem.evaluate(x, rows);
  problem.differentiate(x, new Float64Array(x.length), jacobian);
  const terms = jacobian.map((entry, k) => Math.abs(entry * x[columns[k]]));
  return rows.every((value, i) => {
    if (lower[i] < upper[i]) return lower[i] <= value && value <= upper[i];
    const size = Math.max(1, Math.abs(lower[i]), ...terms.subarray(rowStarts[i], rowStarts[i + 1]));
    return Math.abs(value - lower[i]) <= 1e-8 * size;
  });
}

/** What the point of a `solved` result breaks of that promise. */
export function faultsOfPoint(problem: Problem, x: Float64Array): string[] {
  if (!isWithin(problem.variables, x)) return ["solved, but outside a bound"];
  return keepsRows(problem, x) ? [] : ["solved, but infeasible"];
}

/** Solves the problem from its text, and checks every claim against the known answer. */
export function audit(known: KnownProblem, { withheld, ...options }: AuditOptions = {}): Audit {
  const problem = model(known.definition);
  let strayed = false;
  const evaluate = (point: Float64Array, rows: Float64Array) => {
    strayed ||= !isWithin(problem.variables, point);
    return problem.evaluate(point, rows);
  };
  const result = solve({ ...problem, ...withheld, evaluate }, options);
  const { status, certificate, epsilon } = result;
  const x = Float64Array.from(result.x);
  // The text and the known problem round differently, by a few units in the last place of f's terms.
  const rows = new Float64Array(known.optimum.multipliers.length);
  const objective = known.problem.evaluate(x, rows);
  const rounding =
    1e-14 * (Math.abs(objective) + Math.abs(known.problem.evaluate(known.slaterPoint, rows)));
  const gap = objective - known.optimum.value - rounding;
  const solved = status === "solved";
  const checks = {
    "evaluated outside the bounds": strayed,
    "solved, but more than ε off": solved && !(gap <= epsilon),
    "solved, but the objective is not the point's":
      solved && !(Math.abs(result.objective - objective) <= epsilon + rounding),
    "a bound above the optimum":
      certificate.bound !== null && !(certificate.bound <= known.optimum.value + rounding),
    "called infeasible":
      status === "infeasible" && (known.convex || certificate.kind === "infeasibility"),
    "called unbounded": status === "unbounded",
  };
  return {
    known,
    result,
    faults: [
      ...(solved ? faultsOfPoint(problem, x) : []),
      ...Object.entries(checks).flatMap(([fault, found]) => (found ? [fault] : [])),
    ],
  };
}

/** The same cases on every run, spread evenly over the choices. */
export function draw<Case>(cases: fc.Arbitrary<Case>, count: number): Case[] {
  return fc.sample(cases, { numRuns: count, seed: 1, unbiased: true });
}

/** The shortest of these audits, as lines that are enough to reproduce them. */
export function describeShortest(audits: readonly Audit[]): string[] {
  return audits
    .map(
      ({ known, result, faults }) =>
        `${faults.join("; ") || result.message} ${fc.stringify(known)}`,
    )
    .sort((left, right) => left.length - right.length)
    .slice(0, 3);
}
