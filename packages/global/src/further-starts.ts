import type { Box, Problem } from "@inset/core";
import { spreadStarts } from "@inset/kit";

/**
 * Starts within the bounds that the constraints imply. The first start shows the variables' sizes,
 * and so does the `answer` that it led to.
 */
export function furtherStarts(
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
  return spreadStarts(box, { centre, sizes, seed });
}

function impliedBox({ analysis, variables }: Problem<unknown>): Box {
  const propagation = analysis?.propagate?.(Infinity);
  return propagation?.kind === "box" ? propagation.box : variables;
}
