import { checkOptions, type Method, type Outcome, type Problem, type Task } from "@inset/core";
import { EQUALITY_TOLERANCE } from "@inset/core/internal";
import type { ProblemOptions } from "../problems/draws.js";
import { type KnownProblem, knownProblems } from "../problems/known-problems.js";
import { demand, demandAtMost, demandEqual, type LawOptions, lawKeys, lawsOf } from "./law.js";

/** Options of {@link assertMethodLaws}. */
export interface MethodLawOptions extends LawOptions {
  /** The problems that the method takes. By default convex, with bounds and no equalities. */
  readonly problems?: ProblemOptions;
  /** The ε that it is asked for. 1e-4 by default. */
  readonly epsilon?: number;
}

/** Far more steps than any method needs for five variables. */
const MOST_YIELDS = 1e6;

/**
 * Throws unless a method converges on small convex problems, to a feasible point with an honest
 * gap. It must also stay within the bounds, leave its task alone and keep no state between runs.
 */
export function assertMethodLaws(method: Method, options: MethodLawOptions = {}): void {
  const keys = { ...lawKeys, problems: "optional", epsilon: "optional" } as const;
  checkOptions("assertMethodLaws", options, keys);
  const { runs = 20, seed, epsilon = 1e-4, problems = {} } = options;
  const law = lawsOf(method, { runs, seed });
  const cases = knownProblems({ bounds: ["none", "some", "all"], ...problems });
  const outcomeOf = ({ problem }: KnownProblem) => run(method, problem, taskFor(problem, epsilon));

  law("it stays within the bounds, and leaves its task alone", cases, ({ problem }) => {
    const task = taskFor(problem, epsilon);
    const start = task.start.slice();
    const { x, multipliers } = run(method, problem, task, (point) => demandWithin(problem, point));
    demandWithin(problem, x);
    demandEqual(["the start afterwards", task.start], ["the start before", start]);
    const count = problem.constraints.lower.length;
    demandEqual(["its number of multipliers", multipliers.length], ["that of constraints", count]);
  });
  law("it converges to a feasible point, and its claims are true", cases, (known) => {
    const { problem, optimum } = known;
    const outcome = outcomeOf(known);
    if (outcome.kind !== "converged") throw new Error(`  its outcome: ${outcome.kind}`);
    const { x, gap, proof } = outcome;
    demand(isFeasible(problem, x), ["its point", x], ["must be", "feasible"]);
    const excess = problem.evaluate(x, outcome.multipliers.slice()) - optimum.value;
    demandAtMost(["f − f*", excess], ["its gap, or ε", Math.max(gap, epsilon)]);
    if (proof) demandAtMost(["its bound", proof.bound], ["f*", optimum.value]);
  });
  law("it keeps no state between runs", cases, (known) => {
    const first = outcomeOf(known).x.slice();
    demandEqual(["its second point", outcomeOf(known).x], ["its first", first]);
  });
}

function run(
  method: Method,
  problem: Problem,
  task: Task,
  see?: (x: Float64Array) => void,
): Outcome {
  const steps = method.run(problem, task);
  for (let count = 0; count < MOST_YIELDS; count++) {
    const { done, value } = steps.next();
    if (done) return value;
    see?.(value instanceof Float64Array ? value : value.x);
  }
  throw new Error(`  it had not ended after ${MOST_YIELDS} steps`);
}

/** A task that proves nothing, so that the method's own estimates are what is tested. */
function taskFor(problem: Problem, epsilon: number): Task {
  const { start, lower, upper } = problem.variables;
  return {
    start: start.map((value, j) => Math.min(Math.max(value, lower[j]), upper[j])),
    epsilon: () => epsilon,
    isFeasible: (x) => isFeasible(problem, x),
    isConvex: () => false,
    prove: () => undefined,
    refutes: () => false,
    checkpoint() {},
  };
}

function isFeasible(problem: Problem, x: Float64Array): boolean {
  const { lower, upper } = problem.constraints;
  const values = new Float64Array(lower.length);
  problem.evaluate(x, values);
  return values.every((value, i) =>
    lower[i] === upper[i]
      ? Math.abs(value - lower[i]) <= EQUALITY_TOLERANCE * Math.max(1, Math.abs(lower[i]))
      : value >= lower[i] && value <= upper[i],
  );
}

function demandWithin({ variables: { lower, upper } }: Problem, x: Float64Array): void {
  const within = lower.every((least, j) => x[j] >= least && x[j] <= upper[j]);
  demand(within && x.length === lower.length, ["its point", x], ["must be", "within the bounds"]);
}
