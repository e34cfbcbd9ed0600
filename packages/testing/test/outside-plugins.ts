// Plugins as an outside author would write them, against the contracts alone.
import type { Barrier, LinearSolver, Minimizer, Penalty } from "@inset/core";
import { EigenvalueDecomposition, Matrix, solve } from "ml-matrix";

/** Σ term(yᵢ), where `term` gives its value and its first two derivatives. */
export function separable(term: (y: number) => number[]) {
  return {
    smoothness: "twice-differentiable" as const,
    value: (point) => point.reduce((total, y) => total + term(y)[0], 0),
    differentiate(point, { gradient, diagonal }) {
      point.forEach((y, row) => {
        [, gradient[row], diagonal[row]] = term(y);
      });
    },
  };
}

export const squarePlusCube: Penalty = {
  name: "square plus cube",
  ...separable((y) => (y > 0 ? [y ** 2 + y ** 3, 2 * y + 3 * y ** 2, 2 + 6 * y] : [0, 0, 0])),
  safeLevel: (margin) => margin ** 2,
};

export const squareRoots: Barrier = {
  name: "square roots",
  ...separable((t) => [t ** 0.5, t ** -0.5 / 2, -(t ** -1.5) / 4]),
  level: (margin, count) => count / Math.sqrt(margin),
};

/** Tries a step each way along each axis, and halves the step when none helps. */
export const compassSearch: Minimizer = {
  name: "compass search",
  needs: "differentiable",
  *minimize(objective, start) {
    const { lower, upper } = objective.box;
    let [x, value] = [start.slice(), objective.value(start)];
    for (let step = 1; step > 1e-12; ) {
      const before = value;
      for (const axis of x.keys()) {
        for (const move of [step, -step]) {
          const trial = x.with(axis, Math.min(Math.max(x[axis] + move, lower[axis]), upper[axis]));
          const trialValue = objective.value(trial);
          if (trialValue < value) [x, value] = [trial, trialValue];
        }
      }
      if (value === before) step /= 2;
      yield x;
    }
    return { status: "stalled", x, value, error: Infinity, proved: false };
  },
};

export const denseSolver: LinearSolver = {
  name: "dense LU",
  analyze({ rowStarts, columns }) {
    const matrix = Matrix.zeros(rowStarts.length - 1, rowStarts.length - 1);
    return {
      factor(values) {
        for (let row = 0; row < matrix.rows; row++) {
          for (let entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++) {
            matrix.set(row, columns[entry], values[entry]).set(columns[entry], row, values[entry]);
          }
        }
        const { realEigenvalues } = new EigenvalueDecomposition(matrix);
        const positive = realEigenvalues.filter((value) => value > 0).length;
        return { positive, negative: matrix.rows - positive, zero: 0 };
      },
      solve: (vector) => vector.set(solve(matrix, Matrix.columnVector([...vector])).getColumn(0)),
    };
  },
};
