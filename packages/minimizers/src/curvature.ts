import { type ExpandedHessian, type ExpandedValues, InputError, type Objective } from "@inset/core";

/** The Hessian H + Bᵀ·diag(weights)·B at one point, applied without being formed. */
export class Curvature {
  readonly patterns: ExpandedHessian;
  readonly values: ExpandedValues;

  /** `user` names the minimizer, for the message when there are no second derivatives. */
  constructor({ hessian }: Objective, user: string) {
    if (!hessian) {
      throw new InputError(
        `${user} needs second derivatives, and this function has none: use lbfgs() or bfgs(), ` +
          "or levelBundle() if it has kinks",
        { path: "minimizer" },
      );
    }
    this.patterns = hessian;
    this.values = {
      hessian: new Float64Array(hessian.hessian.columns.length),
      rows: new Float64Array(hessian.rows.columns.length),
      weights: new Float64Array(hessian.rows.rowStarts.length - 1),
    };
  }

  /** Evaluates at x. Undefined entries, as x^1.5 has at 0, are left out of the model. */
  moveTo(x: Float64Array): void {
    this.patterns.evaluate(x, this.values);
    for (const entries of [this.values.hessian, this.values.rows, this.values.weights]) {
      for (let k = 0; k < entries.length; k++) if (!Number.isFinite(entries[k])) entries[k] = 0;
    }
  }

  /** Writes the product with v, and returns vᵀ·Hessian·v. */
  multiply(v: Float64Array, product: Float64Array): number {
    const { hessian, rows, weights } = this.values;
    const { rowStarts: starts, columns } = this.patterns.hessian;
    let form = 0;
    for (let i = 0; i < v.length; i++) {
      product[i] = 0;
      for (let k = starts[i]; k < starts[i + 1]; k++) {
        const j = columns[k];
        product[i] += hessian[k] * v[j];
        if (j !== i) product[j] += hessian[k] * v[i];
      }
    }
    // Summed part by part, since the rounding of the weighted rows would swamp H in the product.
    for (let i = 0; i < v.length; i++) form += v[i] * product[i];
    const { rowStarts, columns: variables } = this.patterns.rows;
    for (let i = 0; i < weights.length; i++) {
      if (weights[i] === 0) continue;
      let along = 0;
      for (let k = rowStarts[i]; k < rowStarts[i + 1]; k++) along += rows[k] * v[variables[k]];
      const force = weights[i] * along;
      form += force * along;
      for (let k = rowStarts[i]; k < rowStarts[i + 1]; k++) {
        product[variables[k]] += force * rows[k];
      }
    }
    return form;
  }
}
