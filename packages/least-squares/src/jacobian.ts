import type { Residuals, SparsePattern } from "@inset/core";
import { floats } from "@inset/core/internal";
import { norm } from "@inset/linalg/internal";
import { type Columns, orthogonalize, zeros } from "./columns.js";

/** The Jacobian of residuals as J = QR, after which no work but a projection grows with the data. */
export class FactoredJacobian {
  /** Q, with a row for each residual. */
  readonly basis: Columns;
  /** R, which is square. */
  readonly triangle: Columns;
  readonly #residuals: Residuals;
  readonly #entries: Float64Array;

  constructor(residuals: Residuals, size: number) {
    this.basis = zeros(residuals.count, size);
    this.triangle = zeros(size, size);
    this.#residuals = residuals;
    this.#entries = floats(residuals.jacobian.columns.length);
  }

  /** Factors the Jacobian at x. Returns false if it is not finite. */
  moveTo(x: Float64Array): boolean {
    this.#residuals.differentiate(x, this.#entries);
    scatter(this.#residuals.jacobian, this.#entries, this.basis);
    orthogonalize(this.basis, this.triangle);
    return this.triangle.every((column) => Number.isFinite(norm(column)));
  }
}

function scatter({ rowStarts, columns }: SparsePattern, entries: Float64Array, out: Columns): void {
  for (const column of out) column.fill(0);
  for (let row = 0; row + 1 < rowStarts.length; row++) {
    for (let entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++) {
      out[columns[entry]][row] = entries[entry];
    }
  }
}
