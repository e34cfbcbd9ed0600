/** Test functions in the form that `minimize` takes. */

export const rosenbrock = {
  value: ([x, y]) => 100 * (y - x * x) ** 2 + (1 - x) ** 2,
  gradient: ([x, y]) => [-400 * x * (y - x * x) - 2 * (1 - x), 200 * (y - x * x)],
  hessian: ([x, y]) => [
    [1200 * x * x - 400 * y + 2, -400 * x],
    [-400 * x, 200],
  ],
  start: [-1.2, 1],
};

/** Σ term(xⱼ, j), where a term gives its value and its two derivatives. */
export function separable(term, start) {
  return {
    value: (x) => x.reduce((sum, at, j) => sum + term(at, j)[0], 0),
    gradient: (x) => x.map((at, j) => term(at, j)[1]),
    hessian: (x) => x.map((at, i) => x.map((_, j) => (i === j ? term(at, i)[2] : 0))),
    start,
  };
}

/** x + y + weight·max(0, x² + y² − 2)² as an `Objective`, with its Hessian in parts. */
export function penalisedDisc(weight) {
  const excess = ([x, y]) => Math.max(0, x * x + y * y - 2);
  const value = (x) => x[0] + x[1] + weight * excess(x) ** 2;
  // The minimum is at (−t, −t) with 8·weight·t·(t² − 1) = 1.
  let t = 1;
  for (let round = 0; round < 100; round++) t = Math.sqrt(1 + 1 / (8 * weight * t));
  return {
    least: value([-t, -t]),
    box: { lower: new Float64Array(2).fill(-Infinity), upper: new Float64Array(2).fill(Infinity) },
    value,
    gradient: (x, gradient) => gradient.set(x.map((at) => 1 + 4 * weight * excess(x) * at)),
    hessian: {
      hessian: { rowStarts: Int32Array.of(0, 1, 2), columns: Int32Array.of(0, 1) },
      rows: { rowStarts: Int32Array.of(0, 2), columns: Int32Array.of(0, 1) },
      evaluate(x, { hessian, rows, weights }) {
        hessian.fill(4 * weight * excess(x));
        rows.set(x.map((at) => 2 * at));
        weights[0] = excess(x) > 0 ? 2 * weight : 0;
      },
    },
  };
}

/** Runs a minimizer on an `Objective` to its end. */
export function finish(minimizer, objective, start, tolerance) {
  const goal = { tolerance, checkpoint() {} };
  const run = minimizer.minimize(objective, Float64Array.from(start), goal);
  for (let iterations = 0; ; iterations++) {
    const { done, value } = run.next();
    if (done) return { ...value, iterations };
  }
}
