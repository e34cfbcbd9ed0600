import type { Box, Problem } from "@inset/solver";
import type { MeasuredPoint, TracePoint } from "../records/format.js";
import type { IterationPoint } from "../study/types.js";

/** The nearest point of the box. */
export function clip(x: ArrayLike<number>, { lower, upper }: Box): Float64Array {
  return lower.map((least, j) => Math.min(upper[j], Math.max(least, x[j])));
}

/** Measures a point by the problem's own functions, which are evaluated within the bounds. */
export function measure(
  problem: Problem<unknown>,
  x: ArrayLike<number>,
): MeasuredPoint | undefined {
  const { variables, constraints } = problem;
  if (x.length !== variables.lower.length || !Array.from(x).every(Number.isFinite))
    return undefined;
  const rows = new Float64Array(constraints.lower.length);
  const value = problem.evaluate(clip(x, variables), rows);
  if (!Number.isFinite(value) || !rows.every(Number.isFinite)) return undefined;
  let inequality = 0;
  let equality = 0;
  for (let j = 0; j < x.length; j++) inequality = Math.max(inequality, excess(x[j], variables, j));
  rows.forEach((row, i) => {
    const violation = excess(row, constraints, i);
    if (constraints.lower[i] === constraints.upper[i]) equality = Math.max(equality, violation);
    else inequality = Math.max(inequality, violation);
  });
  return { objective: problem.sense === "maximize" ? 0 - value : value, inequality, equality };
}

function excess(value: number, { lower, upper }: Box, index: number): number {
  const limit = Math.min(upper[index], Math.max(lower[index], value));
  return Math.min(Math.abs(value - limit) / Math.max(1, Math.abs(limit)), Number.MAX_VALUE);
}

/** The trace takes a point each time the evaluations have grown by this factor. */
const TRACE_SPACING = 1.15;

/** Every iteration up to this one is kept, since it shows the rate of convergence. */
const DENSE_ITERATIONS = 50;

/** The iterations to record: the first ones, ever fewer of the rest, and the last. */
export function sampleIterations(trace: readonly IterationPoint[]): IterationPoint[] {
  const finite = trace.filter(({ objective, primalResidual, dualResidual, complementarity }) =>
    [objective, primalResidual, dualResidual, complementarity].every(Number.isFinite),
  );
  let next = 0;
  return finite
    .filter(({ iteration }, index) => {
      if (iteration < next && index < finite.length - 1) return false;
      if (iteration >= DENSE_ITERATIONS) next = iteration * TRACE_SPACING;
      return true;
    })
    .map((point) => ({ ...point, complementarity: Math.abs(point.complementarity) }));
}

/** Counts a solver's calls to a problem, and samples their points. */
export class Observer {
  evaluations = 0;
  gradients = 0;
  readonly trace: TracePoint[] = [];
  readonly #original: Problem<unknown>;
  #nextSample = 1;

  /** Points are measured on `original`, which the solver never sees. */
  constructor(original: Problem<unknown>) {
    this.#original = original;
  }

  /** The same problem, observed along with its lifting. */
  watch(problem: Problem<unknown>): Problem<unknown> {
    const { sense, variables, constraints, jacobian, quadraticObjective, kinked, analysis } =
      problem;
    return {
      ...{ sense, variables, constraints, jacobian, quadraticObjective, kinked, analysis },
      hessian: problem.hessian?.bind(problem),
      evaluate: (x, rows) => {
        if (++this.evaluations >= this.#nextSample) this.#sample(x);
        return problem.evaluate(x, rows);
      },
      differentiate: (x, gradient, entries) => {
        this.gradients++;
        problem.differentiate(x, gradient, entries);
      },
      lift: () => {
        const lifting = problem.lift?.();
        return (
          lifting && { problem: this.watch(lifting.problem), extend: (x) => lifting.extend(x) }
        );
      },
    };
  }

  #sample(x: Float64Array): void {
    const point = measure(this.#original, x.slice(0, this.#original.variables.lower.length));
    if (point) this.trace.push({ evaluations: this.evaluations, ...point });
    this.#nextSample = this.evaluations * TRACE_SPACING;
  }
}
