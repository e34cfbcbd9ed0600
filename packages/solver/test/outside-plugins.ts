// A penalty and a minimizer as an outside author would write them, against the contracts alone.
import { type Minimizer, type Penalty, separableFold } from "@inset/core";

const value = (y: number) => 2 * Math.sinh(y / 2) ** 2;

/** Σ cosh(yᵢ) − 1 over the violations. */
export const catenary: Penalty = {
  name: "catenary",
  smoothness: "twice-differentiable",
  ...separableFold({ value, slope: Math.sinh, curvature: Math.cosh }),
  safeLevel: (margin) => Math.min(value(margin), Number.MAX_VALUE),
};

const MEMORY = 10;

/** Projected gradient steps of Barzilai and Borwein's length, which may climb for a while. */
export const spectralGradient: Minimizer = {
  name: "spectral gradient",
  needs: "differentiable",
  *minimize(objective, start) {
    const { lower, upper } = objective.box;
    const visit = (x: Float64Array) => {
      const point = { x, value: objective.value(x), gradient: new Float64Array(x.length) };
      if (point.value < Infinity) objective.gradient(x, point.gradient);
      return point;
    };
    let here = visit(start.slice());
    let best = here;
    let recent = [here.value];
    for (let step = 1, idle = 0, count = 0; idle < 200 && count < 1e5; idle++, count++) {
      const { x, gradient } = here;
      const next = visit(
        x.map((at, j) => Math.min(Math.max(at - step * gradient[j], lower[j]), upper[j])),
      );
      if (!(next.value <= Math.max(...recent))) {
        step /= 4;
        continue;
      }
      const move = next.x.map((at, j) => at - x[j]);
      const bend = move.reduce(
        (sum, entry, j) => sum + entry * (next.gradient[j] - gradient[j]),
        0,
      );
      step = bend > 0 ? Math.hypot(...move) ** 2 / bend : 2 * step;
      here = next;
      recent = [...recent, here.value].slice(-MEMORY);
      if (here.value < best.value) [best, idle] = [here, 0];
      yield best.x;
    }
    return { status: "stalled", x: best.x, value: best.value, error: Infinity, proved: false };
  },
};
