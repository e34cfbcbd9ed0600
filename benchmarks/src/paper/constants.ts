import { type BenchSolver, type BenchTask, defineStudy } from "@inset/bench";
import { type Progress, singleStep, solve } from "@inset/solver";
import { algorithm1, common, printedMargin } from "./common.js";

/** Halvings of an interval of logarithms, which leave an error of about 1%. */
const BISECTIONS = 12;

/** Where a test turns from false to true, between two positive numbers. */
function threshold(low: number, high: number, test: (value: number) => boolean): number {
  let [below, above] = [low, high];
  for (let step = 0; step < BISECTIONS; step++) {
    const middle = Math.sqrt(below * above);
    if (test(middle)) above = middle;
    else below = middle;
  }
  return above;
}

/** The first step of Algorithm 1, at this weight or else at C̄. */
function firstStep(task: BenchTask, weight?: number) {
  const method = algorithm1(printedMargin(task), weight ? () => weight : singleStep());
  const steps: Progress[] = [];
  const options = { method, epsilon: task.epsilon, maxIterations: 1 };
  const result = solve(task.problem, { ...options, onProgress: (step) => steps.push(step) });
  return { result, step: steps[0] };
}

/** f_p, the minimum over D(p). Every row of these problems has only an upper limit. */
function insetMinimum({ problem, epsilon }: BenchTask, margin: number): number {
  const upper = problem.constraints.upper.map((limit) => limit - margin);
  const inset = {
    ...problem,
    constraints: { ...problem.constraints, upper },
    analysis: undefined,
    lift: undefined,
  };
  const { status, objective } = solve(inset, { epsilon: epsilon / 1000 });
  return status === "infeasible" ? Infinity : objective;
}

/** Sets the paper's p and C̄ beside the largest margin within ε, and the least weight that stops. */
const surveyor: BenchSolver = {
  name: "Algorithm 1, N = 1",
  solve(task) {
    const { result, step } = firstStep(task);
    const { margin, weight } = step;
    const optimum = insetMinimum(task, 0);
    const largestMargin = threshold(
      margin,
      1,
      (p) => insetMinimum(task, p) > optimum + task.epsilon,
    );
    const leastWeight = threshold(
      1,
      weight,
      (c) => firstStep(task, c).step.violations.inequality === 0,
    );
    return { ...result, details: { margin, largestMargin, weight, leastWeight } };
  },
};

export default defineStudy({
  name: "The paper's constants against what was needed",
  ...common,
  solvers: [surveyor],
  epsilons: [1e-2, 1e-3, 1e-4],
  timeLimit: 20,
});
