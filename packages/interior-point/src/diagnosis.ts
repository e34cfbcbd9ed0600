import type { Iterate, Outcome, Problem, Task } from "@inset/core";
import { floats } from "@inset/core/internal";
import { fallsWithoutLimit } from "@inset/kit";
import { maxNorm } from "@inset/linalg/internal";
import { leastViolationProgram, steepestRayProgram } from "./auxiliary-programs.js";
import { type Context, report } from "./context.js";
import type { PrimalDualIterate } from "./iterate.js";
import type { Stepper } from "./stepper.js";

const MOST_STEPS = 100;
/** Gaps, as shares of the optimum: where the active set stands out, and where rounding takes over. */
const GAP = { clear: 1e-3, last: 1e-12 };
/** A violation or a slope below this is put down to rounding. */
const NEGLIGIBLE = 1e-11;

/** Prepares steps on another problem, with the parts of the run at hand. */
export type Launcher = (problem: Problem<unknown>, task: Task) => [Context, Stepper];

/** Ends with the outcome that settles the problem, if it finds one. */
export type Diagnosis = Generator<Iterate, Outcome | undefined>;

/** Seeks the reason why a quadratic program has no solution: a conflict, or else a ray. */
export function* diagnose(context: Context, launch: Launcher): Diagnosis {
  const { iterate, task } = context;
  const x = task.start.slice();
  const conflict = iterate.m > 0 ? yield* seekConflict(context, launch, x) : undefined;
  return conflict ?? (yield* seekRay(context, launch, x));
}

/** Moves x to where the violation is least. */
function* seekConflict({ iterate, task }: Context, launch: Launcher, x: Float64Array): Diagnosis {
  const { program, owners } = leastViolationProgram(iterate, x);
  let wide: Outcome | undefined;
  for (const [inner, progress] of stepsOn(program, task, launch)) {
    const { point } = inner;
    x.set(point.x.subarray(0, x.length));
    yield { ...progress, x, multipliers: floats(iterate.m) };
    if (task.isFeasible(x)) return undefined;
    if (inner.complementarity() > GAP.clear * point.objective) continue;
    const proofAbove = (threshold: number): Outcome | undefined => {
      const multipliers = gather(inner, owners, threshold, floats(iterate.m));
      const outcome = { kind: "infeasible" as const, x: x.slice(), multipliers };
      return task.refutes(outcome) ? outcome : undefined;
    };
    const narrow = proofAbove(1 / point.objective);
    if (narrow) return narrow;
    wide ??= proofAbove(0);
  }
  return wide;
}

/** Adds to their owners the multipliers that are over `threshold` times their slacks. */
function gather(
  { problem: { constraints }, point, multipliers }: PrimalDualIterate,
  owners: readonly number[],
  threshold: number,
  sums: Float64Array,
): Float64Array {
  multipliers.forEach((y, i) => {
    const value = point.constraints[i];
    const slack = Math.min(value - constraints.lower[i], constraints.upper[i] - value);
    if (Math.abs(y) > threshold * slack) sums[owners[i]] += y;
  });
  return sums;
}

function* seekRay({ iterate, task }: Context, launch: Launcher, x: Float64Array): Diagnosis {
  const multipliers = floats(iterate.m);
  for (const [inner, progress] of stepsOn(steepestRayProgram(iterate, x), task, launch)) {
    yield { ...progress, x, multipliers };
    const { point } = inner;
    if (inner.complementarity() > -GAP.clear * point.objective) continue;
    const stride = Math.max(1, maxNorm(x));
    const later = x.map((value, j) => value + stride * point.x[j]);
    if (fallsWithoutLimit(iterate.problem, task, { earlier: x, later }))
      return { kind: "unbounded", x, multipliers };
  }
  return undefined;
}

/** The iterates on a linear program, until they reach its optimum or show that to be 0. */
function* stepsOn(
  program: Problem<unknown>,
  task: Task,
  launch: Launcher,
): Generator<[PrimalDualIterate, Iterate]> {
  const epsilon = (objective: number) => GAP.last * Math.max(Math.abs(objective), NEGLIGIBLE);
  const { start } = program.variables;
  const [context, stepper] = launch(program, { ...task, start, epsilon, multipliers: undefined });
  const { iterate } = context;
  if (!stepper.start()) return;
  iterate.refresh();
  for (let steps = 0; steps < MOST_STEPS; steps++) {
    const step = stepper.advance();
    if (!step) return;
    iterate.refresh();
    yield [iterate, report(context, step, "restoration")];
    const { objective, residuals } = iterate.point;
    const gap = iterate.complementarity();
    if (gap <= epsilon(objective)) return;
    if (Math.abs(objective) + gap + maxNorm(residuals) <= NEGLIGIBLE) return;
  }
}
