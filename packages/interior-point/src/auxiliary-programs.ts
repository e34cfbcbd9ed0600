// Two linear programs that always have an optimum, and show why a quadratic program has none.
import type { Box, Problem } from "@inset/core";
import { floats } from "@inset/core/internal";
import { dot } from "@inset/linalg/internal";
import type { PrimalDualIterate } from "./iterate.js";

/** Its multiples spread evenly over the unit interval, and no two coincide. */
const GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;

/** lower ≤ Σ coefficient·x[column] ≤ upper. */
interface Row {
  readonly terms: [column: number, coefficient: number][];
  readonly lower: number;
  readonly upper: number;
}

/**
 * Minimises t ≥ 0, the last variable, where each finite limit gives way in proportion to t. If the
 * optimum is positive, its multipliers are a vertex of the set of Farkas's proofs, which weighs an
 * irreducible conflict. `owners` has the constraint that each row came from.
 */
export function leastViolationProgram(iterate: PrimalDualIterate, start: Float64Array) {
  const { problem, n, m } = iterate;
  const values = floats(m);
  problem.evaluate(start, values);
  const rows: Row[] = [];
  const owners: number[] = [];
  rowsOf(iterate).forEach(({ terms, lower, upper }, i) => {
    const offset = terms.reduce((rest, [j, slope]) => rest - slope * start[j], values[i]);
    // Each constraint gives way at its own rate, so that no two conflicts tie.
    const give = 1 + ((i * GOLDEN_RATIO) % 1);
    if (lower > -Infinity)
      rows.push({ terms: [...terms, [n, give]], lower: lower - offset, upper: Infinity });
    if (upper < Infinity)
      rows.push({ terms: [...terms, [n, -give]], lower: -Infinity, upper: upper - offset });
    while (owners.length < rows.length) owners.push(i);
  });
  const append = (vector: Float64Array, last: number) => Float64Array.from([...vector, last]);
  const { lower, upper } = problem.variables;
  const box = { lower: append(lower, 0), upper: append(upper, Infinity), start: append(start, 1) };
  return { program: linearProgram(append(floats(n), 1), rows, box), owners };
}

/** Minimises the slope along directions in the unit cube that meet no limit and no curvature. */
export function steepestRayProgram(iterate: PrimalDualIterate, start: Float64Array) {
  const { problem, n, hessian } = iterate;
  const { rowStarts, columns } = iterate.secondDerivatives.pattern;
  const flat = Array.from({ length: n }, (): Row => ({ terms: [], lower: 0, upper: 0 }));
  for (let i = 0; i < n; i++) {
    for (let k = rowStarts[i]; k < rowStarts[i + 1]; k++) {
      flat[i].terms.push([columns[k], hessian[k]]);
      if (columns[k] !== i) flat[columns[k]].terms.push([i, hessian[k]]);
    }
  }
  const recede = (limit: number) => (Number.isFinite(limit) ? 0 : limit);
  const rows = [...rowsOf(iterate), ...flat]
    .filter(({ terms }) => terms.length > 0)
    .map(({ terms, lower, upper }) => ({ terms, lower: recede(lower), upper: recede(upper) }));
  const reach = (limit: number) => Math.sign(recede(limit));
  const { lower, upper } = problem.variables;
  const costs = floats(n);
  problem.differentiate(start, costs, floats(iterate.jacobian.length));
  const box = { lower: lower.map(reach), upper: upper.map(reach), start: floats(n) };
  return linearProgram(costs, rows, box);
}

function rowsOf({ problem, jacobian }: PrimalDualIterate): Row[] {
  const { rowStarts, columns } = problem.jacobian;
  return Array.from(problem.constraints.lower, (lower, i) => {
    const terms: Row["terms"] = [];
    for (let k = rowStarts[i]; k < rowStarts[i + 1]; k++) terms.push([columns[k], jacobian[k]]);
    return { terms, lower, upper: problem.constraints.upper[i] };
  });
}

function linearProgram(
  costs: Float64Array,
  rows: readonly Row[],
  box: Box & { start: Float64Array },
): Problem<unknown> {
  const terms = rows.flatMap((row) => row.terms);
  const columns = Int32Array.from(terms, ([column]) => column);
  const coefficients = Float64Array.from(terms, ([, coefficient]) => coefficient);
  const rowStarts = new Int32Array(rows.length + 1);
  for (let i = 0; i < rows.length; i++) rowStarts[i + 1] = rowStarts[i] + rows[i].terms.length;
  return {
    sense: "minimize",
    variables: { ...box, name: String },
    constraints: {
      lower: Float64Array.from(rows, ({ lower }) => lower),
      upper: Float64Array.from(rows, ({ upper }) => upper),
      linear: new Uint8Array(rows.length).fill(1),
      name: String,
    },
    jacobian: { rowStarts, columns },
    quadraticObjective: true,
    evaluate(x, values) {
      for (let i = 0; i < rows.length; i++) {
        let sum = 0;
        for (let k = rowStarts[i]; k < rowStarts[i + 1]; k++)
          sum += coefficients[k] * x[columns[k]];
        values[i] = sum;
      }
      return dot(costs, x);
    },
    differentiate(_, gradient, jacobian) {
      gradient.set(costs);
      jacobian.set(coefficients);
    },
    hessian: () => ({
      pattern: { rowStarts: new Int32Array(costs.length + 1), columns: new Int32Array(0) },
      evaluate() {},
    }),
  };
}
