import type { Box, Problem } from "@inset/core";
import { spreadStarts } from "@inset/kit";

/** So many evaluations cost about as much as a short local run. */
const CANDIDATES = 24;

/**
 * Starts within the bounds that the constraints imply. The first start shows the variables' sizes,
 * and so does the `answer` that it led to. Every other start is the most promising of several,
 * which finds the best among many basins. The rest are not screened, and find those with high rims.
 */
export function* furtherStarts(
  problem: Problem<unknown>,
  first: Float64Array,
  answer: Float64Array | undefined,
  seed: number,
): Generator<Float64Array, never> {
  const box = impliedBox(problem);
  const centre = first.map((value, j) => Math.min(box.upper[j], Math.max(box.lower[j], value)));
  const sizes = centre.map((value, j) => {
    // A value of 0, or on a bound such as 1e-9, was not chosen for its size.
    const isChosen = value !== 0 && value > box.lower[j] && value < box.upper[j];
    return Math.max(Math.abs(value), Math.abs(answer?.[j] ?? 0), isChosen ? 0 : 1);
  });
  const plain = spreadStarts(box, { centre, sizes, seed });
  const candidates = spreadStarts(box, { centre, sizes, seed: ~seed });
  for (;;) {
    yield plain.next().value;
    yield mostPromising(problem, candidates);
  }
}

/** Of the next few candidates, the least violated, and of those the lowest. */
function mostPromising(
  problem: Problem<unknown>,
  candidates: Generator<Float64Array, never>,
): Float64Array {
  const { lower, upper } = problem.constraints;
  const rows = new Float64Array(lower.length);
  const assessNext = () => {
    const x = candidates.next().value;
    const objective = problem.evaluate(x, rows);
    const excess = rows.reduce((sum, c, i) => sum + Math.max(0, lower[i] - c, c - upper[i]), 0);
    return { x, objective, violation: Number.isFinite(objective + excess) ? excess : Infinity };
  };
  let best = assessNext();
  for (let count = 1; count < CANDIDATES; count++) {
    const next = assessNext();
    const isTied = next.violation === best.violation;
    if (isTied ? next.objective < best.objective : next.violation < best.violation) best = next;
  }
  return best.x;
}

function impliedBox({ analysis, variables }: Problem<unknown>): Box {
  const propagation = analysis?.propagate?.(Infinity);
  return propagation?.kind === "box" ? propagation.box : variables;
}
