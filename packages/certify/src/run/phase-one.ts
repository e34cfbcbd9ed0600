import type { Method, Outcome, Problem, Run, Task } from "@inset/core";
import { linearize } from "../duality/linearization.js";

/**
 * Runs a method, and lets `unbounded` stand only with a feasible point. Far out, rounding and the
 * equalities' tolerance make any point look feasible, so one is sought from the start: phase one.
 */
export function* runWithPhaseOne(method: Method, problem: Problem<unknown>, task: Task): Run {
  const outcome = yield* method.run(problem, { ...task, start: task.start.slice() });
  if (outcome.kind !== "unbounded" || holdsClearly(problem, outcome.x)) return outcome;
  const witness = task.isFeasible(task.start) ? task.start : yield* phaseOne(method, problem, task);
  if (!(witness instanceof Float64Array)) return witness;
  return task.isFeasible(outcome.x) ? outcome : { ...outcome, x: witness };
}

/** Whether every constraint holds by more than its rounding error, as no equality does. */
function holdsClearly(problem: Problem<unknown>, x: Float64Array): boolean {
  const { lower, upper } = problem.constraints;
  const { rows, errors } = linearize(problem, x);
  return rows.every((row, i) => row - errors.rows[i] > lower[i] && row + errors.rows[i] < upper[i]);
}

/** The first feasible iterate without the objective, or else how that run ended. */
function* phaseOne(method: Method, problem: Problem<unknown>, task: Task) {
  const run = method.run(withoutObjective(problem), {
    ...task,
    start: task.start.slice(),
    multipliers: undefined,
    prove: () => ({ kind: "duality", bound: 0, assumptions: [] }),
  });
  for (;;) {
    const { done, value } = run.next();
    const x = value instanceof Float64Array ? value : value.x;
    if (task.isFeasible(x)) return x.slice();
    if (done) return value.kind === "infeasible" ? value : unconfirmed(value);
    yield value;
  }
}

function unconfirmed({ x, multipliers }: Outcome): Outcome {
  const reason = "the objective falls without limit, but no feasible point was found";
  return { kind: "failed", reason, x, multipliers };
}

function withoutObjective(problem: Problem<unknown>): Problem<unknown> {
  const { analysis, hessian } = problem;
  return {
    ...problem,
    quadraticObjective: true,
    evaluate(x, rows) {
      problem.evaluate(x, rows);
      return 0;
    },
    differentiate(x, gradient, jacobian) {
      problem.differentiate(x, gradient, jacobian);
      gradient.fill(0);
    },
    hessian:
      hessian &&
      (() => {
        const whole = hessian.call(problem);
        return { ...whole, evaluate: (x, _, y, values) => whole.evaluate(x, 0, y, values) };
      }),
    analysis: analysis && {
      basis: analysis.basis,
      curvatures: (box) => ({ ...analysis.curvatures(box), objective: "affine" }),
      propagate: analysis.propagate?.bind(analysis, Infinity),
      floor: () => 0,
      lipschitz: () => 0,
      rounding: analysis.rounding?.bind(analysis),
    },
    lift() {
      const lifting = problem.lift?.();
      return lifting && { ...lifting, problem: withoutObjective(lifting.problem) };
    },
  };
}
