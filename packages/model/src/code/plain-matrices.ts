// Products with matrices of plain numbers. Unlike `matrixProduct`, these make no node for a zero,
// and fold a quadratic form into its lower triangle first.
import { InputError, requireNumber } from "@inset/core";
import type { GraphBuilder } from "../graph/builder.js";
import { Op } from "../graph/graph.js";
import { describe, isList } from "../input.js";
import { dot, fold } from "../modelling/operations.js";

/** A·x. */
export function plainProduct(
  builder: GraphBuilder,
  matrix: ArrayLike<unknown>,
  x: readonly number[],
): number[] {
  return checkedRows(matrix, x.length).map((row) => combination(builder, row, x));
}

/** xᵀ·Q·x. */
export function plainQuadraticForm(
  builder: GraphBuilder,
  matrix: ArrayLike<unknown>,
  x: readonly number[],
): number {
  const rows = checkedRows(matrix, x.length);
  if (rows.length !== x.length) {
    throw new InputError(`the matrix must have ${x.length} rows, but has ${rows.length}`);
  }
  const lowerProduct = rows.map((row, i) => {
    const folded = row.slice(0, i + 1).map((entry, j) => (i === j ? entry : entry + rows[j][i]));
    return combination(builder, folded, x);
  });
  return dot(builder, x, lowerProduct);
}

/** The linear combination of the leading entries. */
function combination(builder: GraphBuilder, weights: readonly number[], x: readonly number[]) {
  const terms: number[] = [];
  for (let index = 0; index < weights.length; index++) {
    if (weights[index] === 0) continue;
    terms.push(builder.binary(Op.multiply, builder.constant(weights[index]), x[index]));
  }
  return fold(builder, Op.add, terms);
}

function checkedRows(rows: ArrayLike<unknown>, columnCount: number): number[][] {
  return Array.from(rows, (row, i) => {
    if (!isList(row) || row.length !== columnCount) {
      const reason = `must have ${columnCount} entries, but is ${describe(row)}`;
      throw new InputError(`row ${i} of the matrix ${reason}`);
    }
    return Array.from(row, (entry, j) =>
      typeof entry === "number" && Number.isFinite(entry)
        ? entry
        : requireNumber(`matrix[${i}][${j}]`, entry),
    );
  });
}
