import type { Method, Problem, Run, Task } from "@inset/core";
import { linearize } from "@inset/duality/internal";
import { attempt } from "@inset/kit";
import { maxNorm } from "@inset/linalg/internal";

/** An answer this many times as far out as the start has lost the digits of its constraints. */
const REMOTE = 1e10;
/** A witness may have lost this factor of a constraint's accuracy at the start, and no more. */
const LOST_ACCURACY = 1e5;

/**
 * Runs a method, and lets a remote or an unbounded outcome stand only if the problem is feasible.
 * Far out, rounding and the equalities' tolerance make any point look so. A feasible point is
 * therefore sought from the start, which is phase one.
 */
export function* runWithPhaseOne(method: Method, problem: Problem<unknown>, task: Task): Run {
  const outcome = yield* attempt(method, problem, { ...task, start: task.start.slice() });
  const { kind, x } = outcome;
  const isRemote = kind === "converged" && maxNorm(x) > REMOTE * Math.max(1, maxNorm(task.start));
  if (!(kind === "unbounded" || isRemote) || holdsClearly(problem, x)) return outcome;
  const witness = task.isFeasible(task.start) ? task.start : yield* phaseOne(method, problem, task);
  if (witness instanceof Float64Array) {
    return isRemote || task.isFeasible(x) ? outcome : { ...outcome, x: witness };
  }
  if (witness.kind === "infeasible") return witness;
  const claim = isRemote ? "the optimum is remote" : "the objective falls without limit";
  const reason = `${claim}, but no feasible point was found from the start`;
  return { kind: "failed", reason, x: witness.x, multipliers: witness.multipliers };
}

/** Whether every constraint holds by more than its rounding error, or that error is `harmless`. */
function holdsClearly(
  problem: Problem<unknown>,
  x: Float64Array,
  harmless?: Float64Array,
): boolean {
  const { lower, upper } = problem.constraints;
  const { rows, errors } = linearize(problem, x);
  return errors.rows.every(
    (error, i) =>
      (rows[i] - error > lower[i] && rows[i] + error < upper[i]) ||
      (harmless && error <= harmless[i]),
  );
}

/** The first feasible iterate without the objective, or else how that run ended. */
function* phaseOne(method: Method, problem: Problem<unknown>, task: Task) {
  const prove: Task["prove"] = () => ({ kind: "duality", bound: 0, assumptions: [] });
  const start = task.start.slice();
  const subtask = { ...task, start, multipliers: undefined, prove, search: undefined };
  const reason = "phase one: a remote outcome needs a feasible point";
  const run = attempt(method.local ?? method, withoutObjective(problem), subtask, reason);
  const { lower, upper } = problem.constraints;
  const harmless = linearize(problem, task.start).errors.rows.map((error, i) => {
    const size = Math.max(1, Math.min(Math.abs(lower[i]), Math.abs(upper[i])));
    return LOST_ACCURACY * Math.max(error || 0, Number.EPSILON * size);
  });
  for (;;) {
    const { done, value } = run.next();
    const x = value instanceof Float64Array ? value : value.x;
    if (task.isFeasible(x) && holdsClearly(problem, x, harmless)) {
      task.attempts?.end("converged");
      return x.slice();
    }
    if (done) return value;
    yield value;
  }
}

function withoutObjective(problem: Problem<unknown>): Problem<unknown> {
  const { analysis, hessian } = problem;
  return {
    ...problem,
    residuals: undefined,
    quadraticObjective: true,
    inLogarithms: undefined,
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
