import { floats, ints } from "@inset/core/internal";
import { sparseLdl } from "@inset/linalg";
import { KktMatrix, maxNorm } from "@inset/linalg/internal";
import { type ActiveSet, rowNorms, rowValue } from "./active-set.js";

/** Keeps the pivots of dependent rows and columns above rounding. Refinement takes it out again. */
const REGULARIZATION = 1e-10;
/** A multiplier is large if its pull exceeds the objective's by this factor. */
const LARGE = 1.5;
/** A step that meets a limit is followed by another, of one factorisation. */
const MOST_STEPS = 8;

/** Least-squares problems on the active rows, each of which is scaled to a norm of 1. */
export class Face {
  readonly #active: ActiveSet;
  readonly #norms: Float64Array;
  readonly #matrix: KktMatrix;

  constructor(active: ActiveSet, checkpoint: () => void) {
    const hessian = { rowStarts: ints(active.bounds.length + 1), columns: ints(0) };
    this.#active = active;
    this.#norms = rowNorms(active.rows);
    this.#matrix = new KktMatrix({ hessian, rows: active.rows }, sparseLdl(), checkpoint);
  }

  /**
   * The nearest point on the active bounds at which the active rows have these values. A variable
   * that meets a bound on the way stays there.
   */
  project(start: Float64Array, targets: Float64Array): Float64Array {
    const { problem, rows, bounds } = this.#active;
    const { lower, upper } = problem.variables;
    const n = start.length;
    const x = start.map((value, j) => (bounds[j] ? (bounds[j] > 0 ? lower : upper)[j] : value));
    const rhs = floats(n + targets.length);
    for (let pass = 0, isClipped = true; isClipped && pass < MOST_STEPS; pass++) {
      for (let i = 0; i < targets.length; i++)
        rhs[n + i] = (targets[i] - rowValue(rows, i, x)) / this.#norms[i] || 0;
      const step = this.#solve(rhs, {
        primal: floats(n).fill(1),
        dual: floats(targets.length).fill(REGULARIZATION),
        columnScales: x.map((value, j) => Number(lower[j] < value && value < upper[j])),
      });
      isClipped = false;
      for (let j = 0; j < n; j++) {
        const wanted = x[j] + step[j];
        x[j] = Math.min(upper[j], Math.max(lower[j], wanted));
        isClipped ||= x[j] !== wanted;
      }
    }
    return x;
  }

  /**
   * Multipliers that balance the same gradient, without their large part. Rows that force each
   * other to be tight have a combination that vanishes, and any multiple of it can be taken away.
   */
  shrink(multipliers: Float64Array): Float64Array {
    const { limits, sides } = this.#active;
    const y = multipliers.map((value, i) =>
      Number.isNaN(limits[i]) || sides[i] * value < 0 ? 0 : value * this.#norms[i],
    );
    for (let step = 0, before = Infinity; step < MOST_STEPS && maxNorm(y) < before / 2; step++) {
      before = maxNorm(y);
      this.#stepTowardsZero(y);
    }
    return y.map((value, i) => value / this.#norms[i]);
  }

  /**
   * Dikin's affine-scaling step: it aims the large multipliers and reduced costs at 0, changes the
   * others least in relative terms, and ends where a sign would change.
   */
  #stepTowardsZero(y: Float64Array): void {
    const { gradient, bounds, sides } = this.#active;
    const n = gradient.length;
    const force = maxNorm(gradient) || 1;
    const unit = Math.max(force, maxNorm(y));
    const isLarge = (value: number) => Math.abs(value) > LARGE * force;
    const costs = this.#combine(y, gradient.slice());
    const isHeld = (j: number) => bounds[j] * costs[j] > REGULARIZATION * unit;
    const spans = y.map((value, i) =>
      Math.max(Math.abs(value), sides[i] ? REGULARIZATION * unit : force),
    );
    const rhs = floats(n + y.length);
    for (let j = 0; j < n; j++) if (!isHeld(j) || isLarge(costs[j])) rhs[j] = -costs[j] / unit;
    for (let i = 0; i < y.length; i++) if (isLarge(y[i])) rhs[n + i] = unit / y[i];
    const direction = this.#solve(rhs, {
      primal: costs.map((cost, j) => (isHeld(j) ? (cost / unit) ** 2 : 0)),
      dual: spans.map((span) => (unit / span) ** 2),
      columnScales: floats(n).fill(1),
    })
      .subarray(n)
      .map((change, i) => (Number.isNaN(this.#active.limits[i]) ? 0 : unit * change));

    let length = 1;
    const keepSign = (value: number, change: number) => {
      if (value * change < 0) length = Math.min(length, -value / change);
    };
    const costChanges = this.#combine(direction, floats(n));
    for (let j = 0; j < n; j++) if (isHeld(j)) keepSign(costs[j], costChanges[j]);
    for (let i = 0; i < y.length; i++) if (sides[i]) keepSign(y[i], direction[i]);
    for (let i = 0; i < y.length; i++) {
      y[i] += length * direction[i];
      if (sides[i] && sides[i] * y[i] <= Number.EPSILON * unit) y[i] = 0;
    }
  }

  /** Adds the scaled rows, with these weights, to `sum`. */
  #combine(weights: Float64Array, sum: Float64Array): Float64Array {
    const { rowStarts, columns, coefficients } = this.#active.rows;
    for (let i = 0; i < weights.length; i++) {
      for (let k = rowStarts[i]; k < rowStarts[i + 1]; k++)
        sum[columns[k]] += (weights[i] * coefficients[k]) / this.#norms[i];
    }
    return sum;
  }

  #solve(
    rhs: Float64Array,
    { primal, dual, columnScales }: Record<"primal" | "dual" | "columnScales", Float64Array>,
  ): Float64Array {
    const { rowStarts, columns, coefficients } = this.#active.rows;
    const rows = floats(columns.length);
    for (let i = 0; i < dual.length; i++) {
      if (Number.isNaN(this.#active.limits[i])) continue;
      for (let k = rowStarts[i]; k < rowStarts[i + 1]; k++)
        rows[k] = (columnScales[columns[k]] * coefficients[k]) / this.#norms[i];
    }
    this.#matrix.load({ hessian: floats(0), rows, primal, dual });
    this.#matrix.factor({ curvature: 0, primal: REGULARIZATION, convex: true });
    const solution = floats(rhs.length);
    this.#matrix.solve(rhs, solution, floats(rhs.length).fill(Number.EPSILON * maxNorm(rhs)));
    return solution;
  }
}
