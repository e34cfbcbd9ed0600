import { InputError, type Problem } from "@inset/solver";
import { clip } from "../running/measure.js";
import { oneOf } from "../shapes.js";
import type { Answer, BenchSolver, BenchTask } from "../study/types.js";
import { isNloptFailure, loadNlopt, type Nlopt, type Rows } from "./nlopt-module.js";
import { installedVersion } from "./packages.js";
import { type Side, sidesOf } from "./sides.js";

const ALGORITHMS = { SLSQP: "LD_SLSQP", MMA: "LD_MMA", COBYLA: "LN_COBYLA" };

/** An exception leaks a little of the module's stack, so it is loaded anew after this many. */
const EXCEPTIONS_PER_LOAD = 1000;

/** An algorithm of the package nlopt-js. MMA declines equalities. */
export function nloptSolver(algorithm: "SLSQP" | "MMA" | "COBYLA"): BenchSolver {
  oneOf(Object.keys(ALGORITHMS))(algorithm, "nloptSolver.algorithm");
  let loading: Promise<Nlopt> | undefined;
  let exceptions = 0;
  return {
    name: `NLopt ${algorithm}`,
    settings:
      "xtol_rel = ε, its only stopping tolerance in nlopt-js. Constraint tolerance: " +
      "the study's. Exact gradients where used. After a failure, the last point it evaluated.",
    version: (fromProject) => installedVersion(fromProject, "nlopt-js"),
    async solve(task) {
      loading ??= loadNlopt(task.fromProject);
      const nlopt = await loading;
      const functions = new SharedEvaluation(task.problem);
      try {
        return optimize(nlopt, algorithm, task, functions);
      } catch (thrown) {
        if (++exceptions % EXCEPTIONS_PER_LOAD === 0) loading = undefined;
        if (!isNloptFailure(thrown)) throw thrown;
        return { status: "failed", x: functions.x, message: "NLopt returned a failure code" };
      } finally {
        nlopt.GC.flush();
      }
    },
  };
}

function optimize(
  nlopt: Nlopt,
  algorithm: keyof typeof ALGORITHMS,
  task: BenchTask,
  functions: SharedEvaluation,
): Answer {
  const { variables, constraints } = task.problem;
  const { equalities, inequalities } = sidesOf(constraints);
  if (algorithm === "MMA" && equalities.length > 0) throw new InputError("MMA takes no equalities");
  const tolerances = (sides: Side[]) => sides.map(() => task.tolerance);
  const size = variables.start.length;
  if (equalities.length > size) throw new InputError("it takes no more equalities than variables");
  const optimizer = new nlopt.Optimize(nlopt.Algorithm[ALGORITHMS[algorithm]], size);
  optimizer.setMinObjective((x, slope) => functions.objective(x, slope), task.relativeEpsilon);
  optimizer.setLowerBounds(variables.lower);
  optimizer.setUpperBounds(variables.upper);
  optimizer.setMaxtime(task.timeLimit);
  if (inequalities.length > 0) {
    optimizer.addInequalityMConstraint(functions.rows(inequalities), tolerances(inequalities));
  }
  if (equalities.length > 0) {
    optimizer.addEqualityMConstraint(functions.rows(equalities), tolerances(equalities));
  }
  const deadline = performance.now() + 1000 * task.timeLimit;
  const { success, x } = optimizer.optimize(clip(variables.start, variables));
  if (!success) return { status: "failed", x: functions.x };
  // It reports the end of its time as a success, and its clock counts whole milliseconds.
  return { status: performance.now() + 1 < deadline ? "solved" : "stopped", x };
}

/** NLopt asks for the objective and the rows in turn. They share one evaluation at each point. */
class SharedEvaluation {
  readonly x: Float64Array;
  readonly #problem: Problem<unknown>;
  readonly #rows: Float64Array;
  readonly #gradient: Float64Array;
  readonly #jacobian: Float64Array;
  #value = Number.NaN;
  #differentiated = false;

  constructor(problem: Problem<unknown>) {
    this.#problem = problem;
    this.x = problem.variables.start.map(() => Number.NaN);
    this.#rows = new Float64Array(problem.constraints.lower.length);
    this.#gradient = new Float64Array(this.x.length);
    this.#jacobian = new Float64Array(problem.jacobian.columns.length);
  }

  objective(x: Float64Array, gradient: Float64Array | null): number {
    this.#moveTo(x, gradient !== null);
    gradient?.set(this.#gradient);
    return this.#value;
  }

  rows(sides: readonly Side[]): Rows {
    const { rowStarts, columns } = this.#problem.jacobian;
    return (x, jacobian, values) => {
      this.#moveTo(x, jacobian !== null);
      jacobian?.fill(0);
      for (let side = 0; side < sides.length; side++) {
        const { index, sign, limit } = sides[side];
        values[side] = sign * (this.#rows[index] - limit);
        for (let k = rowStarts[index]; jacobian && k < rowStarts[index + 1]; k++) {
          jacobian[side * x.length + columns[k]] = sign * this.#jacobian[k];
        }
      }
    };
  }

  #moveTo(x: Float64Array, withDerivatives: boolean): void {
    let same = 0;
    while (same < x.length && x[same] === this.x[same]) same++;
    if (same < x.length) {
      this.x.set(x);
      this.#value = this.#problem.evaluate(this.x, this.#rows);
      this.#differentiated = false;
    }
    if (!withDerivatives || this.#differentiated) return;
    this.#problem.differentiate(this.x, this.#gradient, this.#jacobian);
    this.#differentiated = true;
  }
}
