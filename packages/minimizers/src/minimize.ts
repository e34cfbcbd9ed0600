import { checkOptions, InputError, type Minimizer, type Minimum, requireNumber } from "@inset/core";
import { requirePart } from "@inset/core/internal";
import { lbfgs } from "./lbfgs.js";
import { newton } from "./newton.js";
import { type PlainProblem, plainObjective, readNumbers } from "./plain-objective.js";

/** Options of {@link minimize}. */
export interface MinimizeOptions {
  /** Default `newton()` when there is a `hessian`, and otherwise `lbfgs()`. */
  readonly minimizer?: Minimizer;
  /** The absolute error in the value that is small enough. Default 1e-6. */
  readonly tolerance?: number;
}

/** Where {@link minimize} ended. */
export interface PlainMinimum extends Omit<Minimum, "x"> {
  /** The best point. */
  readonly x: number[];
  /** The number of steps taken. */
  readonly iterations: number;
}

/** Finds a local minimum of a function that has no constraints other than bounds. */
export function minimize(problem: PlainProblem, options: MinimizeOptions = {}): PlainMinimum {
  checkOptions("minimize", options, { minimizer: "optional", tolerance: "optional" });
  const start = readStart(problem?.start);
  const { minimizer = problem.hessian ? newton() : lbfgs(), tolerance = 1e-6 } = options;
  requireNumber("tolerance", tolerance, { atLeast: 0 });
  requireNumber("modulus", problem.modulus ?? 0, { atLeast: 0 });
  requirePart("minimizer", minimizer, "minimizer");
  const objective = plainObjective(problem, start.length);
  const run = minimizer.minimize(objective, start, { tolerance, checkpoint() {} });
  for (let iterations = 0; ; iterations++) {
    const { done, value: minimum } = run.next();
    if (!done) continue;
    if (minimum.value === Infinity) {
      throw new InputError("the value or the gradient is not finite there", { path: "start" });
    }
    return { ...minimum, x: Array.from(minimum.x), iterations };
  }
}

function readStart(given: ArrayLike<number> | undefined): Float64Array {
  if (!given?.length)
    throw new InputError("must be a non-empty array of numbers", { path: "start" });
  const start = readNumbers("start", given, given.length);
  for (const [j, entry] of start.entries()) requireNumber(`start[${j}]`, entry);
  return start;
}
