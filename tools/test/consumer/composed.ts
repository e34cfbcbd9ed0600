import { fromSigma, runMethod } from "@inset/certify";
import type { Problem } from "@inset/core";
import { lbfgs } from "@inset/minimizers";
import { powerSum } from "@inset/penalties";
import { geometric, penaltyMethod } from "@inset/penalty-method";
import { stronglyConvex } from "@inset/sigma-uniform";

const disc: Problem = {
  sense: "minimize",
  variables: {
    lower: Float64Array.of(-Infinity, -Infinity),
    upper: Float64Array.of(Infinity, Infinity),
    start: Float64Array.of(0, 0),
    name: (index) => "xy"[index],
  },
  constraints: { lower: Float64Array.of(-Infinity), upper: Float64Array.of(2), name: () => "disc" },
  jacobian: { rowStarts: Int32Array.of(0, 2), columns: Int32Array.of(0, 1) },
  evaluate([x, y], rows) {
    rows[0] = x * x + y * y;
    return x + y;
  },
  differentiate([x, y], gradient, jacobian) {
    gradient.fill(1);
    jacobian.set([2 * x, 2 * y]);
  },
};

const method = penaltyMethod({
  penalty: powerSum({ exponent: 2 }),
  margin: fromSigma({ lipschitz: Math.SQRT2, sigma: stronglyConvex({ modulus: 2 }) }),
  schedule: geometric({ steps: 10, factor: 10 }),
  minimizer: lbfgs(),
});

console.log(JSON.stringify(runMethod(method, disc, { epsilon: 0.01 })));
