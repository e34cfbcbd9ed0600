import type { Convergence, Method, PrimalDual, Problem, Run, Task } from "@inset/core";
import { floats, requirePart } from "@inset/core/internal";
import { attempt } from "@inset/kit";
import { maxNorm } from "@inset/linalg/internal";
import { type ActiveSet, activeSetAt } from "./active-set.js";
import { Face } from "./face.js";
import { GRID, roundings } from "./last-bits.js";

/** Multipliers whose pull is this many times the objective's mostly cancel each other. */
const CANCELLING = 100;
/** A row is taken to be forced tight if its multiplier can shrink by this factor. */
const FORCED = 2;
/** Where there is an interior, fewer widenings of the margin than this nearly always reach it. */
const FRUITLESS = 4;

type Answer = PrimalDual & Convergence;

/**
 * Finishes problems without an interior, where linear inequalities force each other to be tight:
 * no margin fits between them, and their multipliers are unbounded. The answer is moved onto its
 * active set, exactly, and gets small multipliers. Any other answer passes through.
 */
export function withPolish(method: Method): Method {
  requirePart("withPolish.method", method, "method");
  return {
    name: method.name,
    run: (problem, task) =>
      hasLinearInequality(problem)
        ? runAndPolish(method, problem, task)
        : method.run(problem, task),
  };
}

function hasLinearInequality({ constraints: { linear, lower, upper } }: Problem<unknown>): boolean {
  return linear?.some((isLinear, i) => isLinear && lower[i] < upper[i]) ?? false;
}

function* runAndPolish(method: Method, problem: Problem<unknown>, task: Task): Run {
  const run = attempt(method, problem, task);
  let margin = 0;
  let widenings = 0;
  let step = run.next();
  for (; !step.done; step = run.next()) {
    const iterate = step.value;
    yield iterate;
    if (iterate instanceof Float64Array || !(iterate.margin > margin)) continue;
    // A method that keeps widening its margins seeks an interior. A proof can end that search, and
    // is sought at ever longer intervals.
    margin = iterate.margin;
    if (!Number.isInteger(Math.log2(++widenings)) || !task.isConvex()) continue;
    if (widenings < FRUITLESS && !multipliersCancel(problem, iterate)) continue;
    const { x, multipliers } = iterate;
    const early = polish(problem, task, { kind: "converged", gap: Infinity, x, multipliers });
    if (early) return early;
  }
  const outcome = step.value;
  if (outcome.kind !== "converged") return outcome;
  if (task.isFeasible(outcome.x) && !multipliersCancel(problem, outcome)) return outcome;
  return polish(problem, task, outcome) ?? outcome;
}

/** Whether some inequality pulls on a variable far harder than the objective does on any. */
function multipliersCancel(problem: Problem<unknown>, { x, multipliers }: PrimalDual): boolean {
  const { rowStarts, columns } = problem.jacobian;
  const { lower, upper } = problem.constraints;
  const gradient = floats(x.length);
  const slopes = floats(columns.length);
  problem.differentiate(x, gradient, slopes);
  const most = CANCELLING * maxNorm(gradient);
  return multipliers.some((y, i) => {
    if (lower[i] === upper[i]) return false;
    for (let k = rowStarts[i]; k < rowStarts[i + 1]; k++)
      if (Math.abs(y * slopes[k]) > most) return true;
    return false;
  });
}

/** The answer on its active set, with small multipliers, if it is still within ε. */
function polish(problem: Problem<unknown>, task: Task, answer: Answer): Answer | undefined {
  const active = activeSetAt(problem, answer);
  if (!active) return undefined;
  const face = new Face(active, () => task.checkpoint());
  const shrunk = face.shrink(answer.multipliers);
  // Large multipliers that will not shrink are real, as those of second differences are.
  const isFinished = answer.gap < Infinity && task.isFeasible(answer.x);
  const areReal = () =>
    CANCELLING * maxNorm(shrunk) > maxNorm(answer.multipliers) &&
    multipliersCancel(problem, { x: answer.x, multipliers: shrunk });
  if (isFinished && areReal()) return undefined;
  const isForced = (i: number) => FORCED * Math.abs(shrunk[i]) < Math.abs(answer.multipliers[i]);
  const x =
    exactPoint({ active, face, task }, answer.x, isForced) ??
    exactPoint({ active, face, task }, answer.x, () => true) ??
    // Where rounding allows no exact point, a finished answer can still have small multipliers.
    (answer.gap < Infinity ? answer.x : undefined);
  if (!x) return undefined;

  const rows = floats(shrunk.length);
  const objective = problem.evaluate(x, rows);
  const epsilon = task.epsilon(objective);
  for (const multipliers of [shrunk, answer.multipliers.slice()]) {
    const proof = task.prove({ x, multipliers });
    const gap = proof ? Math.abs(objective - proof.bound) : Infinity;
    if (gap <= epsilon) return { ...answer, x, multipliers, gap, proof, shortfall: undefined };
  }
  const gap = answer.gap + Math.max(0, objective - problem.evaluate(answer.x, rows));
  if (!(gap <= epsilon) || task.isFeasible(answer.x)) return undefined;
  return { ...answer, x, gap, proof: answer.proof ?? task.prove(answer) };
}

/** A feasible point with the forced rows on their limits, and the others clear of rounding. */
function exactPoint(
  { active, face, task }: { active: ActiveSet; face: Face; task: Task },
  start: Float64Array,
  isForced: (row: number) => boolean,
): Float64Array | undefined {
  const { limits, sides, sizes } = active;
  const margin = (i: number) => (isForced(i) ? 0 : GRID * 2 ** Math.ceil(Math.log2(4 * sizes[i])));
  const targets = limits.map((limit, i) => limit - sides[i] * margin(i));
  for (const x of roundings(active, face.project(start, targets), targets)) {
    task.checkpoint();
    if (task.isFeasible(x)) return x;
  }
  return undefined;
}
