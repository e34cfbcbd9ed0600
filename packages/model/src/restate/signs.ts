import {
  add,
  type Interval,
  interval,
  multiply,
  scale,
  subtract,
  ZERO,
} from "../analysis/interval.js";
import { rangesOver } from "../analysis/ranges.js";
import { Sweep } from "../analysis/sweep.js";
import type { Expressions } from "./expressions.js";
import { sidesOf } from "./inequality.js";

/** An affine function, by its value at 0 and its slopes. */
interface Form {
  readonly value: Interval;
  readonly slopes: ReadonlyMap<number, Interval>;
}

/**
 * Gives each affine node whose sign was lacking the sign that one linear row implies, as x − y ≥ 1
 * does for the denominator x − y.
 */
export function takeSignsFromRows(graph: Expressions, nodes: Iterable<number>): void {
  const wanted = [...nodes].filter((node) => graph.degree(node) === 1 && graph.sign(node) === 0);
  if (wanted.length === 0) return;
  const sides = sidesOf(graph, Infinity).filter(
    ({ index }) => graph.degree(graph.functionAt(index)) === 1,
  );
  const { lower, upper } = graph.box;
  const origin = lower.map((low, j) => (low === upper[j] ? low : 0));
  const sweep = new Sweep(rangesOver(graph.graph(), { lower: origin, upper: origin }));
  const formOf = (node: number): Form => {
    const slopes = new Map<number, Interval>();
    sweep.gradient(node, (j, slope) => {
      if (lower[j] < upper[j]) slopes.set(j, add(slopes.get(j) ?? ZERO, slope));
    });
    return { value: sweep.ranged.ranges.get(node), slopes };
  };
  const rows = sides.map((side) => ({ ...side, ...formOf(graph.functionAt(side.index)) }));
  /** The least of form + weight·(sign·row − limit), which no feasible point's form is below. */
  const floor = (form: Form, row: (typeof rows)[number], weight: number) => {
    const excess = subtract(scale(row.value, row.sign), interval(row.limit, row.limit));
    let total = add(form.value, scale(excess, weight));
    for (const j of new Set([...form.slopes.keys(), ...row.slopes.keys()])) {
      const slope = add(
        form.slopes.get(j) ?? ZERO,
        scale(row.slopes.get(j) ?? ZERO, weight * row.sign),
      );
      total = add(total, multiply(slope, interval(lower[j], upper[j])));
    }
    return total.low;
  };
  for (const node of wanted) {
    const form = formOf(node);
    // The weight cancels the slope along which the node falls furthest.
    const fall = ([j, slope]: [number, Interval]) =>
      multiply(slope, interval(lower[j], upper[j])).low;
    const [j, slope] = [...form.slopes].reduce((a, b) => (fall(b) < fall(a) ? b : a));
    for (const row of rows) {
      const weight = -slope.low / (row.sign * (row.slopes.get(j)?.low ?? 0));
      if (weight > 0 && weight < Infinity && floor(form, row, weight) >= 0)
        graph.assumeNonnegative(node);
    }
  }
}
