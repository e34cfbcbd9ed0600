import { filledFrom, floats, ints } from "@inset/core/internal";
import { groupByKey } from "../derivatives/pattern-builder.js";
import type { Interval } from "./interval.js";
import type { IntervalMatrix } from "./symmetric.js";

/** A variable with its coefficient in a linear form. */
export interface Slope {
  readonly variable: number;
  readonly weight: Interval;
}

/**
 * A sum of terms weight·v·vᵀ with long, bounded v, as in least squares. It is summed in plain
 * arithmetic beside a bound on the error, which is many times quicker than by intervals.
 */
export class Gram {
  private readonly weights: number[] = [];
  private readonly starts = [0];
  // For each entry of each v:
  private readonly terms: number[] = [];
  private readonly rows: number[] = [];
  private readonly centers: number[] = [];
  private readonly radii: number[] = [];

  constructor(private readonly matrix: IntervalMatrix) {}

  add(v: readonly Slope[], weight: number): void {
    for (const { variable, weight: slope } of v) {
      const center = slope.low / 2 + slope.high / 2;
      this.terms.push(this.weights.length);
      this.rows.push(this.matrix.rowOf(variable));
      this.centers.push(center);
      this.radii.push(Math.max(slope.high - center, center - slope.low));
    }
    this.weights.push(weight);
    this.starts.push(this.rows.length);
  }

  /** Adds the sum to the matrix, a row at a time. */
  flush(): void {
    const { matrix, weights, starts, terms, rows, centers, radii } = this;
    const { variables } = matrix;
    const byRow = groupByKey(filledFrom(ints(rows.length), rows), variables.length);
    const roundoff = (4 * weights.length + 16) * Number.EPSILON;
    const sizes = centers.map((center, entry) => Math.abs(center) + radii[entry]);
    const errors = radii.map((radius, entry) => radius * (1 + roundoff) + roundoff * sizes[entry]);
    const sums = floats(variables.length);
    const spreads = floats(variables.length).fill(-1);
    const touched: number[] = [];
    for (let row = 0; row < variables.length; row++) {
      for (let place = byRow.rowStarts[row]; place < byRow.rowStarts[row + 1]; place++) {
        const entry = byRow.columns[place];
        const term = terms[entry];
        const center = weights[term] * centers[entry];
        const size = Math.abs(weights[term]) * sizes[entry];
        const error = Math.abs(weights[term]) * errors[entry];
        for (let other = starts[term]; other < starts[term + 1]; other++) {
          const column = rows[other];
          if (column > row) continue;
          if (spreads[column] < 0) {
            touched.push(column);
            sums[column] = 0;
            spreads[column] = 0;
          }
          sums[column] += center * centers[other];
          spreads[column] += size * errors[other] + error * sizes[other];
        }
      }
      for (const column of touched.splice(0)) {
        const low = sums[column] - spreads[column];
        if (column === row) matrix.addToDiagonal(variables[row], low);
        else matrix.addPair(variables[row], variables[column], low, sums[column] + spreads[column]);
        spreads[column] = -1;
      }
    }
  }
}
