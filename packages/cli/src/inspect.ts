import {
  type Box,
  type Classification,
  type Convexity,
  classify,
  createProver,
  derivedModulus,
  type Problem,
  slaterSigma,
} from "@inset/solver";
import { isInputError } from "./input/errors.js";

/** What can be learned about a problem without solving it. */
export interface Inspection {
  /** Which way the objective is optimised. */
  readonly sense: Problem["sense"];
  /** How many variables there are, and how many of those have no bound or no freedom. */
  readonly variables: Readonly<Record<"total" | "free" | "fixed", number>>;
  /** How many rows there are, and how many of those are equalities or known to be affine. */
  readonly constraints: Readonly<Record<"total" | "equalities" | "linear" | "nonzeros", number>>;
  /** Whether some function has kinks. */
  readonly kinked: boolean;
  /** The functions that are undefined at the start, and the rows that it violates. */
  readonly start: Readonly<Record<"undefined" | "violated", readonly string[]>>;
  /** Whether it is shown to be convex. */
  readonly convexity: Convexity;
  /** Its class: linear, convex, geometric or quasiconvex. */
  readonly class: Classification;
  /** The rows that are already proved to conflict, or the limits that cross, if any are. */
  readonly conflict: readonly string[] | null;
  /** The variables that neither bounds nor rows are shown to confine. */
  readonly unconfined: readonly string[];
  /** A Lipschitz constant of the objective on the feasible set, if one is derived. */
  readonly lipschitz: number | null;
  /** An estimator that derives σ from the start, if one does. */
  readonly sigma: string | null;
}

/** Studies a problem. */
export function inspect(problem: Problem<unknown>): Inspection {
  const { variables, constraints, analysis } = problem;
  const prover = createProver(problem);
  const propagation = analysis?.propagate?.(Infinity);
  const box = propagation?.kind === "box" ? propagation.box : variables;
  const lipschitz = analysis?.lipschitz?.(box) ?? Infinity;
  const isEqual = (lower: number, upper: number) => lower === upper;
  const equalities = where(constraints, isEqual).length;
  const crossed = [variables, constraints].flatMap((part) =>
    where(part, (lower, upper) => lower > upper).map((i) => `the limits of ${part.name(i)}`),
  );
  return {
    sense: problem.sense,
    variables: {
      total: variables.lower.length,
      free: where(variables, (lower, upper) => lower === -Infinity && upper === Infinity).length,
      fixed: where(variables, isEqual).length,
    },
    constraints: {
      total: constraints.lower.length,
      equalities,
      linear: constraints.linear?.reduce((count, linear) => count + linear, 0) ?? 0,
      nonzeros: problem.jacobian.columns.length,
    },
    kinked: problem.kinked ?? false,
    start: inspectStart(problem),
    convexity: prover.convexity(),
    class: classify(problem),
    conflict:
      crossed.length > 0
        ? crossed
        : (prover.infeasibility()?.rows.map((row) => constraints.name(row)) ?? null),
    unconfined: where(box, (lower, upper) => upper - lower === Infinity).map((j) =>
      variables.name(j),
    ),
    lipschitz: lipschitz < Infinity ? lipschitz : null,
    sigma: equalities + crossed.length === 0 ? estimatorFor(problem) : null,
  };
}

function inspectStart(problem: Problem<unknown>): Inspection["start"] {
  const { variables, constraints } = problem;
  const x = variables.start.map((value, j) =>
    Math.min(variables.upper[j], Math.max(variables.lower[j], value)),
  );
  const values = new Float64Array(constraints.lower.length);
  const objective = problem.evaluate(x, values);
  const names = (rows: number[]) => rows.map((row) => constraints.name(row));
  return {
    undefined: [
      ...(Number.isFinite(objective) ? [] : ["the objective"]),
      ...names(where(constraints, (_lower, _upper, row) => !Number.isFinite(values[row]))),
    ],
    violated: names(
      where(constraints, (lower, upper, row) => values[row] < lower || values[row] > upper),
    ),
  };
}

function estimatorFor(problem: Problem<unknown>): string | null {
  for (const [name, create] of Object.entries({ derivedModulus, slaterSigma })) {
    try {
      create().estimate(problem);
      return name;
    } catch (error) {
      if (!isInputError(error)) throw error;
    }
  }
  return null;
}

function where(
  { lower, upper }: Box,
  test: (lower: number, upper: number, index: number) => boolean,
): number[] {
  return [...lower.keys()].filter((index) => test(lower[index], upper[index], index));
}
