import type { BoundingRule, Box, BoxBound, BoxBounder, SearchProblem } from "@inset/core";

export const copyOf = ({ lower, upper }: Box): Box => ({
  lower: lower.slice(),
  upper: upper.slice(),
});

/**
 * Applies rules in turn until one rules the box out, which gives the bound Infinity. The best bound
 * brings its own point and blame, where it has them.
 */
export function bounderOf(rules: readonly BoundingRule[], problem: SearchProblem): BoxBounder {
  const bounders = rules.map((rule) => rule.prepare(problem));
  return (box, cutoff, depth) => {
    let best: BoxBound = { bound: -Infinity };
    for (const bounder of bounders) {
      problem.checkpoint?.();
      const found = bounder(box, cutoff, depth);
      if (found.bound >= cutoff) return { bound: Infinity };
      const [first, second] = found.bound >= best.bound ? [found, best] : [best, found];
      const { bound, point = second.point, blame = second.blame } = first;
      best = { bound, point, blame };
    }
    return best;
  };
}

/** The point of a finite box that is nearest to x, or else its middle. */
export function pointIn({ lower, upper }: Box, x?: Float64Array): Float64Array {
  return lower.map((low, j) => Math.min(upper[j], Math.max(low, x?.[j] ?? low / 2 + upper[j] / 2)));
}
