// The ways to hand a written model over, and the methods to solve it by.
import * as inset from "@inset/solver";
import type { Written } from "./restatements.js";

const { fallOver, withLifting, withPresolve, withScaling, withSecondLook } = inset;

/** What each way tells the solver about the functions. */
export const CALLBACKS = {
  "convex callbacks": { gradients: true, convex: true },
  "convex callbacks without gradients": { gradients: false, convex: true },
  callbacks: { gradients: true, convex: false },
  "callbacks without gradients": { gradients: false, convex: false },
};

/** The same functions, with their formulas hidden. */
export function callbacksOf(problem, { sense, linearRows }, { gradients, convex }) {
  const { variables, constraints, jacobian } = problem;
  const valuesAt = (x) => {
    const rows = new Float64Array(linearRows.length);
    return { objective: sense * problem.evaluate(Float64Array.from(x), rows), rows };
  };
  const slopesAt = (x) => {
    const gradient = new Float64Array(x.length);
    const entries = new Float64Array(jacobian.columns.length);
    problem.differentiate(Float64Array.from(x), gradient, entries);
    const rows = linearRows.map((_, i) => {
      const row = x.map(() => 0);
      for (let k = jacobian.rowStarts[i]; k < jacobian.rowStarts[i + 1]; k++) {
        row[jacobian.columns[k]] = entries[k];
      }
      return row;
    });
    return { gradient: gradient.map((entry) => sense * entry), rows };
  };
  return {
    start: variables.start,
    min: variables.lower,
    max: variables.upper,
    convex,
    [sense > 0 ? "minimize" : "maximize"]: (x) => valuesAt(x).objective,
    gradient: gradients ? (x) => slopesAt(x).gradient : undefined,
    subjectTo: linearRows.map((linear, i) => ({
      name: constraints.name(i),
      linear,
      min: constraints.lower[i],
      max: constraints.upper[i],
      value: (x) => valuesAt(x).rows[i],
      jacobian: gradients ? (x) => slopesAt(x).rows[i] : undefined,
    })),
  };
}

const engines = () =>
  fallOver(
    withScaling(inset.mixedMethod({ linearSolver: inset.sparseLdl() })),
    withScaling(inset.shiftedPenaltyMethod({ minimizer: inset.newton() })),
  );

export const ASSEMBLIES = {
  auto: () => "auto",
  barrier: () => "barrier",
  penalty: () => "penalty",
  "no presolve": () => withSecondLook(withLifting(engines())),
  "no lifting": () => withSecondLook(withPresolve(engines())),
  "no presolve or lifting": () => withSecondLook(engines()),
};

const marginFrom = ({ slack, rise }) =>
  inset.fromSigma({ lipschitz: rise, sigma: inset.linearSigma({ slack, radius: 1 }) });

export const ALGORITHMS = {
  "Algorithm 1": (constants) =>
    inset.penaltyMethod({
      penalty: inset.powerSum(),
      margin: marginFrom(constants),
      schedule: inset.geometric({ steps: 8 }),
      minimizer: inset.newton(),
    }),
  "Algorithm 2": (constants) =>
    inset.barrierMethod({
      barrier: inset.inverseSum(),
      margin: marginFrom(constants),
      schedule: inset.decreasing(),
      minimizer: inset.newton(),
    }),
};

/**
 * The theorems use L and σ only to bound what a margin p costs. By convexity that is at most
 * p·rise/slack, from the rise of the objective and the least slack at a point inside. Constants
 * from these are far tighter than ones for the whole set, so they hide no error in a bound.
 */
export function constantsOf(problem: inset.Problem, written: Written) {
  const { lower, upper } = problem.constraints;
  const rows = new Float64Array(lower.length);
  const objective = problem.evaluate(Float64Array.from(written.witnesses[0]), rows);
  return {
    slack: Math.min(...rows.map((value, i) => Math.min(value - lower[i], upper[i] - value))),
    rise: Math.max(written.unit, objective - written.sense * written.optimum),
  };
}
