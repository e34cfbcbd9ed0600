import { floats, ints } from "@inset/core/internal";
import { interval, log, point } from "../analysis/interval.js";
import { AFFINE, CONVEX } from "../analysis/shapes.js";
import type { Definition } from "../graph/definition.js";
import type { Expressions } from "./expressions.js";
import { gathered, inequalitiesOf, sidesOf } from "./inequality.js";
import { Logarithms } from "./logarithms.js";
import type { Restated } from "./quasiconvex.js";

// A geometric program is convex in the variables log x, and has no units there (Boyd, Kim,
// Vandenberghe and Hassibi, 2007).

/** small ≤ large, or small = large, by the nodes of their logarithms and of their difference. */
interface Row {
  readonly source: number;
  readonly pair: readonly [small: number, large: number];
  readonly ratio: number;
  readonly isEquality: boolean;
}

/** The problem in logarithms, for a method to solve. Nothing unless it is a geometric program. */
export function inLogarithms(graph: Expressions): Definition | undefined {
  const algebra = new Logarithms(graph);
  const node = graph.functionAt(graph.definition.roots.length - 1);
  const objective = algebra.excess(gathered(graph, [{ node, sign: 1 }], 0).terms, 0);
  if (!objective || (objective.plus && objective.minus)) return undefined;
  // Maximising a monomial is minimising its reciprocal.
  const cost = algebra.ratio(objective.plus, objective.minus);
  const rows = cost && cost.shape & CONVEX ? rowsOf(graph, algebra, Infinity) : undefined;
  if (!cost || !rows) return undefined;
  return assemble(graph, algebra, rows, [...rows.map(({ ratio }) => ratio), cost.node], 0);
}

/**
 * The rows and f ≤ level in logarithms, for a proof. Each inequality is a sum of exponentials, which
 * is curved in more directions than its logarithm.
 */
export function geometricLevelSet(graph: Expressions, level: number): Restated | undefined {
  const algebra = new Logarithms(graph);
  const rows = rowsOf(graph, algebra, level);
  if (!rows) return undefined;
  // No logarithm reaches a point where a variable is 0. But if no ratio is 0/0 there, then points
  // beside it meet the rows once they are eased by any amount.
  const pairs = rows.flatMap(({ pair: [small, large], isEquality }) =>
    isEquality ? [[small, large] as const, [large, small] as const] : [[small, large] as const],
  );
  if (!algebra.keepsPositive(pairs)) return undefined;
  const roots = rows.map(({ ratio, pair, isEquality }) =>
    isEquality ? ratio : algebra.sumOfExponentials(...pair),
  );
  return {
    definition: assemble(graph, algebra, rows, [...roots, -1], 1 + Number.EPSILON),
    sources: Int32Array.from(rows, ({ source }) => source),
    steps: ["the variables in logarithms"],
  };
}

function rowsOf(graph: Expressions, algebra: Logarithms, level: number): Row[] | undefined {
  const { lower, upper } = graph.definition.constraints;
  const rows: Row[] = [];
  for (const side of sidesOf(graph, level)) {
    const { index: source, sign, limit } = side;
    const isEquality = source < lower.length && lower[source] === upper[source];
    if (isEquality && sign < 0) continue;
    const parts = isEquality
      ? [{ terms: [{ node: graph.functionAt(source), sign }], limit }]
      : inequalitiesOf(graph, side);
    for (const { terms, limit } of parts) {
      const excess = algebra.excess(terms, limit);
      if (excess && !excess.plus && !isEquality) continue;
      const { plus: small, minus: large } = excess ?? {};
      const ratio = algebra.ratio(small, large);
      const needed = isEquality ? AFFINE : CONVEX;
      if (!small || !large || !ratio || (ratio.shape & needed) !== needed) return undefined;
      rows.push({ source, pair: [small.node, large.node], ratio: ratio.node, isEquality });
    }
  }
  return rows;
}

function assemble(
  { box, definition: { variables } }: Expressions,
  { builder }: Logarithms,
  rows: readonly Row[],
  roots: readonly number[],
  limit: number,
): Definition {
  // A fixed variable became a constant, and one that can be negative is in no row.
  const isIdle = (j: number) => !(box.lower[j] >= 0 && box.lower[j] < box.upper[j]);
  return {
    sense: "minimize",
    variables: {
      lower: box.lower.map((low, j) => (isIdle(j) ? 0 : log(point(low)).low)),
      upper: box.upper.map((high, j) => (isIdle(j) ? 0 : log(interval(0, high)).high)),
      start: variables.start.map((value) => (value > 0 ? Math.log(value) : 0)),
      name: variables.name,
    },
    constraints: {
      lower: Float64Array.from(rows, ({ isEquality }) => (isEquality ? 0 : -Infinity)),
      upper: Float64Array.from(rows, ({ isEquality }) => (isEquality ? 0 : limit)),
      name: String,
    },
    graph: builder.graph(),
    roots: Int32Array.from(roots),
    linear: { rowStarts: ints(rows.length + 2), columns: ints(0), values: floats(0) },
  };
}
