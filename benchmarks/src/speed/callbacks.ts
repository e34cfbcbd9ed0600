import { createRequire } from "node:module";
import { median } from "@inset/bench";
import { fromCallbacks, solve } from "@inset/solver";
import { section } from "../section.js";
import { type CallbackProblem, callbackProblems, type Smooth } from "./callback-problems.js";
import { largeCallbacks } from "./large-callbacks.js";
import { timed } from "./timing.js";

/** The relative gap and the violation that both solvers must reach. */
const ACCURACY = 1e-7;
const TOLERANCES = [1e-3, 1e-4, 1e-5, 1e-6, 1e-7, 1e-8, 1e-9, 1e-10];
const ROUNDS = 1000;

const nlopt = createRequire(import.meta.url)("nlopt-js");

/** Sets up and solves, and returns the point. */
type Solve = (problem: CallbackProblem, tolerance: number) => readonly number[];

const withInset: Solve = (problem, tolerance) => {
  const { start, min, max, objective, inequalities, equalities = [] } = problem;
  const subjectTo = [
    ...inequalities.map(({ value, gradient }) => ({ value, jacobian: gradient, max: 0 })),
    ...equalities.map(({ value, gradient }) => ({ value, jacobian: gradient, equals: 0 })),
  ];
  const { value: minimize, gradient } = objective;
  const epsilon = tolerance * Math.max(1, Math.abs(problem.optimum));
  return solve(fromCallbacks({ start, min, max, minimize, gradient, subjectTo }), { epsilon }).x;
};

const withSlsqp: Solve = (problem, tolerance) => {
  const { start, min, max, objective, inequalities, equalities = [] } = problem;
  const adapt = (smooth: Smooth) => (x: Float64Array, gradient: Float64Array | null) => {
    gradient?.set(smooth.gradient(x));
    return smooth.value(x);
  };
  const optimizer = new nlopt.Optimize(nlopt.Algorithm.LD_SLSQP, start.length);
  optimizer.setMinObjective(adapt(objective), tolerance);
  if (min) optimizer.setLowerBounds(min);
  if (max) optimizer.setUpperBounds(max);
  for (const row of inequalities) optimizer.addInequalityConstraint(adapt(row), ACCURACY);
  for (const row of equalities) optimizer.addEqualityConstraint(adapt(row), ACCURACY);
  optimizer.setMaxeval(10_000);
  const { x } = optimizer.optimize(start);
  nlopt.GC.flush();
  return x;
};

function errorOf(problem: CallbackProblem, x: readonly number[]): number {
  const { objective, optimum, inequalities, equalities = [] } = problem;
  return Math.max(
    (objective.value(x) - optimum) / Math.max(1, Math.abs(optimum)),
    ...inequalities.map((row) => row.value(x)),
    ...equalities.map((row) => Math.abs(row.value(x))),
  );
}

/** A solver at the loosest tolerance with which it reaches the accuracy, or else at the tightest. */
function tuned(solver: Solve, problem: CallbackProblem) {
  const reaches = (tolerance: number) => errorOf(problem, solver(problem, tolerance)) <= ACCURACY;
  const tolerance = TOLERANCES.find(reaches) ?? Math.min(...TOLERANCES);
  const times: number[] = [];
  const work = () => solver(problem, tolerance);
  return { error: errorOf(problem, work()), times, work };
}

/** Inset beside nlopt-js SLSQP, on the same callbacks with gradients and at equal accuracy. */
export async function run(): Promise<string[]> {
  await nlopt.ready;
  const pairs = callbackProblems.map((problem) => [
    tuned(withInset, problem),
    tuned(withSlsqp, problem),
  ]);
  // Taking turns exposes both solvers to the same load on the machine.
  for (let round = 0; round < ROUNDS; round++) {
    for (const { times, work } of pairs.flat()) times.push(timed(work).milliseconds);
  }
  const table = pairs.map((pair, index) => {
    const [inset, slsqp] = pair.map(({ times }) => median(times.slice(ROUNDS / 2)));
    return {
      Problem: callbackProblems[index].name,
      "Inset, ms": inset,
      "SLSQP, ms": slsqp,
      "Inset / SLSQP": inset / slsqp,
      "Inset's error": pair[0].error,
      "SLSQP's error": pair[1].error,
    };
  });
  return [section("Callbacks with gradients. Warm medians, with setup.", table), largeCallbacks()];
}
