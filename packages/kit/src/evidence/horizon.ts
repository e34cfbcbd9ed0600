import type { Problem, Task } from "@inset/core";
import { maxNorm } from "@inset/linalg/internal";
import { type Mark, Projector, ROUNDING } from "./projector.js";

/** A path that grows by less than this power of its stride is not going out. */
const LEAST_ADVANCE = 0.1;

/** How far a path is followed: as far as squares do not overflow. */
export const HORIZON = 1e150;
/** Higher powers overflow sooner, so a path also ends where a function's terms are this large. */
const LARGEST_TERM = 1e280;
/** An exponential leaps to −∞ in one stride. That counts if it was already this low. */
const DEEP = -1e24;
/** Each stride is the square of the last, from the first up to the longest. */
const STRIDE = { first: 2, longest: 1e4 };
/** A variable that moved by less than this share of the fastest is taken to have settled. */
const SETTLED = { absolute: 1e-4, relative: 1e-2 };
/** A logarithm, the slowest fall to count, keeps its rate for each order of magnitude. */
const STEADY = 0.999;

/** The next point of a path, about `stride` times as far out, from its last two. */
type Predictor = (earlier: Float64Array, later: Float64Array, stride: number) => Float64Array;

/**
 * Whether the objective falls without limit beyond two iterates. Their path is continued, as a ray
 * or as a power law, through points that are feasible to rounding, out to the horizon.
 */
export function fallsWithoutLimit(
  problem: Problem<unknown>,
  task: Task,
  { earlier, later }: Record<"earlier" | "later", Float64Array>,
): boolean {
  const steps = later.map((value, j) => value - earlier[j]);
  const rates = steps.map((step, j) =>
    Math.abs(later[j]) > Math.abs(earlier[j]) ? step / later[j] : 0,
  );
  const predictors = [
    ray(keepLarge(steps, steps, SETTLED.absolute), later),
    ray(keepLarge(steps, rates, SETTLED.relative), later),
    powerLaw,
  ];
  const projector = new Projector(problem);
  const origin = projector.project(later.slice());
  return (
    origin !== undefined &&
    predictors.some((predict) => follow({ projector, task, predict }, earlier, origin))
  );
}

function follow(
  { projector, task, predict }: { projector: Projector; task: Task; predict: Predictor },
  earlier: Float64Array,
  origin: Mark,
): boolean {
  const marks = [origin];
  for (let stride = STRIDE.first; ; stride = Math.min(stride * stride, STRIDE.longest)) {
    task.checkpoint();
    const last = marks[marks.length - 1];
    if (last.size > HORIZON || last.largest > LARGEST_TERM) return keepsFalling(marks, task);
    const next = projector.project(predict(marks.at(-2)?.x ?? earlier, last.x, stride));
    if (!next) return false;
    if (next.objective === -Infinity) return last.objective < DEEP;
    if (!(next.objective < last.objective)) {
      // The floor of a slanting valley is lost in rounding long before the horizon.
      const lost = Math.max(next.objective, -last.objective) < ROUNDING * next.terms;
      return lost && last.objective < DEEP && keepsFalling(marks, task);
    }
    if (next.size < last.size * stride ** LEAST_ADVANCE && stride === STRIDE.longest) return false;
    marks.push(next);
  }
}

/** A bounded objective must fall ever more slowly. */
function keepsFalling(marks: readonly Mark[], task: Task): boolean {
  if (marks.length < 3) return false;
  const [first, second, third] = marks.slice(-3);
  const earlier = (first.objective - second.objective) / Math.log(second.size / first.size);
  const later = (second.objective - third.objective) / Math.log(third.size / second.size);
  return earlier > task.epsilon(first.objective) && later > STEADY * earlier;
}

function keepLarge(steps: Float64Array, measures: Float64Array, share: number): Float64Array {
  const least = share * maxNorm(measures);
  return steps.map((step, j) => (Math.abs(measures[j]) > least ? step : 0));
}

/** Goes on from the latest point, so that what projection has mended stays mended. */
function ray(direction: Float64Array, origin: Float64Array): Predictor {
  const length = maxNorm(direction);
  return (_, later, stride) => {
    const gone = maxNorm(later.map((value, j) => value - origin[j]));
    const factor = (stride * Math.max(gone, length)) / length;
    return later.map((value, j) => value + factor * direction[j]);
  };
}

/** A secant in the logarithms of the variables, which follows a parabola or a hyperbola. */
const powerLaw: Predictor = (earlier, later, stride) => {
  const rates = later.map((value, j) => Math.log(value / earlier[j]));
  const usable = rates.map((rate) => (Number.isFinite(rate) ? rate : 0));
  const moving = keepLarge(usable, usable, SETTLED.relative);
  const fastest = maxNorm(moving);
  return later.map((value, j) => value * stride ** (moving[j] / fastest));
};
