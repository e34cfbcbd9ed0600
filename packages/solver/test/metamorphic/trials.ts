// Draws a model, a way to write it and a way to solve it, and checks each claim of the result.
import {
  fromCallbacks,
  model,
  type Problem,
  type Result,
  type SolveOptions,
  solve,
} from "@inset/solver";
import fc from "fast-check";
import { faultsOfPoint } from "../audit.js";
import {
  choices,
  feasible,
  infeasible,
  withDistantOptimum,
  withFadingTerm,
  withRay,
} from "./models.js";
import { restatements, type Written, write } from "./restatements.js";
import { ALGORITHMS, ASSEMBLIES, CALLBACKS, callbacksOf, constantsOf } from "./solvers.js";

export const KINDS = {
  feasible: { build: (drawn) => feasible(drawn) },
  "started at the edge of a root's domain": { build: (drawn) => feasible(drawn, { edge: true }) },
  "with a distant optimum": { build: (drawn) => withDistantOptimum(feasible(drawn), drawn) },
  "with an infimum that is not reached": { build: (drawn) => withFadingTerm(feasible(drawn)) },
  infeasible: { build: infeasible },
  "infeasible with an improving ray": { build: (drawn) => withRay(infeasible(drawn), drawn) },
  unbounded: { build: (drawn) => withRay(feasible(drawn), drawn) },
  "for the paper's algorithms": {
    build: (drawn) => feasible(drawn, { equalities: false, edge: drawn.edge }),
    methods: ALGORITHMS,
  },
};

export function drawTrials(kind: keyof typeof KINDS, count: number, seed: number) {
  const trials = fc.record({
    kind: fc.constant(kind),
    drawn: choices,
    change: restatements,
    form: fc.oneof(
      { weight: 2, arbitrary: fc.constant("formulas") },
      fc.constantFrom(...Object.keys(CALLBACKS)),
    ),
    method: fc.constantFrom(...Object.keys(KINDS[kind].methods ?? ASSEMBLIES)),
    accuracy: fc.constantFrom(undefined, 1e-3, 1e-6),
  });
  // Each kind gets its own stream, and a longer run begins with the cases of a shorter one.
  const stream = seed * 100 + Object.keys(KINDS).indexOf(kind);
  return fc.sample(trials, { numRuns: count, seed: stream, unbiased: true });
}

/** Whether the point is within the bounds, and the names of the rows that it breaks. */
export function standingAt(problem: Problem, point: number[]) {
  const { variables, constraints } = problem;
  const rows = new Float64Array(constraints.lower.length);
  const objective = problem.evaluate(Float64Array.from(point), rows);
  const holds = ({ lower, upper }, value, i) => lower[i] <= value && value <= upper[i];
  return {
    objective,
    isWithin: point.every((value, j) => holds(variables, value, j)),
    broken: [...rows].flatMap((value, i) =>
      holds(constraints, value, i) ? [] : [constraints.name(i)],
    ),
  };
}

export const isClaim = ({ status }: Result) =>
  ["solved", "infeasible", "unbounded"].includes(status);

function faultsOf(result: Result, problem: Problem, written: Written): string[] {
  const { status, certificate, epsilon } = result;
  const { answer, sense, optimum, rounding, witnesses } = written;
  if (isClaim(result) && status !== answer) return [`${status}, but it is ${answer}`];
  const gap = standingAt(problem, [...result.x]).objective - sense * optimum;
  const solved = status === "solved";
  const satisfiesConflict = (witness) =>
    !standingAt(problem, witness).broken.some((name) => result.conflict.includes(name));
  const hasBound = certificate.bound !== null;
  const checks = {
    "solved, but more than ε off": solved && !(gap <= epsilon + rounding),
    "solved, but the objective is not the point's":
      solved && !(Math.abs(sense * (result.objective - optimum) - gap) <= rounding),
    "a bound beyond the optimum":
      hasBound && answer === "solved" && !(sense * (certificate.bound - optimum) <= rounding),
    "a bound on an unbounded model": hasBound && answer === "unbounded",
    "a conflict that can be satisfied":
      status === "infeasible" && witnesses.some(satisfiesConflict),
  };
  return [
    ...(solved ? faultsOfPoint(problem, Float64Array.from(result.x)) : []),
    ...Object.keys(checks).filter((fault) => checks[fault]),
  ];
}

/** Ends the few runs that crawl, at the same point on every machine. */
const MOST_EVALUATIONS = 3000;

function solveWithinBudget(problem: Problem, options: SolveOptions): Result {
  const signal = { aborted: false };
  let evaluations = 0;
  const evaluate = (x: Float64Array, rows: Float64Array) => {
    signal.aborted = ++evaluations > MOST_EVALUATIONS;
    return problem.evaluate(x, rows);
  };
  return solve({ ...problem, evaluate }, { ...options, signal });
}

export function runTrial({ kind, drawn, change, form, method, accuracy }) {
  const { build, methods = ASSEMBLIES } = KINDS[kind];
  const built = build(drawn);
  const written = write(built, change);
  const problem = model(written.definition);
  // At the edge no subgradient exists, so any gradient that a callback gave would be false.
  const told = CALLBACKS[form] && { ...CALLBACKS[form], ...(built.edge && { gradients: false }) };
  const given = told ? fromCallbacks(callbacksOf(problem, written, told)) : problem;
  const constants = methods === ALGORITHMS ? constantsOf(problem, written) : undefined;
  const epsilon = accuracy && accuracy * written.unit * Math.max(1, -built.optimum || 0);
  const result = solveWithinBudget(given, { method: methods[method](constants), epsilon });
  const faults = faultsOf(result, problem, written);
  return { written, told, method, constants, epsilon, result, faults };
}
