import { InputError, type Residuals, type Variables } from "@inset/core";
import { areEqual, floats } from "@inset/core/internal";
import { describe, entriesOf, isList } from "../input.js";
import type { Block } from "./block.js";
import { Callback } from "./guard.js";
import { stack } from "./stack.js";

/** The most entries of the residuals' Jacobian, which is dense. */
const mostEntries = 50_000_000;

/** An objective that is given by its residuals. */
export interface SumOfSquares {
  /** The residuals. */
  readonly residuals: Residuals;
  /** The callbacks of the objective that they make. */
  readonly objective: Pick<Block, "value" | "jacobian">;
}

/** Reads `residuals` and `jacobian`, if given. Calls the first at x, to learn how many there are. */
export function readSumOfSquares(
  given: Readonly<Record<string, unknown>>,
  variables: Variables,
  x: Float64Array,
): SumOfSquares | undefined {
  if (given.residuals === undefined) {
    if (given.jacobian === undefined) return undefined;
    const reason = "belongs to residuals. The derivatives of minimize or maximize are its gradient";
    throw new InputError(reason, { path: "jacobian" });
  }
  const rival = ["minimize", "maximize", "gradient"].find((key) => given[key] !== undefined);
  if (rival) {
    const reason = "cannot stand beside residuals, whose sum of squares is the objective";
    throw new InputError(`${reason}. Their derivatives go in jacobian`, { path: rival });
  }
  const value = new Callback("residuals", given.residuals);
  const jacobian =
    given.jacobian === undefined ? undefined : new Callback("jacobian", given.jacobian);
  const block = {
    size: countOf(value, x),
    value,
    jacobian,
    hessian: undefined,
    linear: false,
    modulus: 0,
  };
  const [{ values, pattern, slopes, differentiate }] = stack([block], variables);

  // A method asks for the residuals at a point, and its supervisor then for their sum of squares.
  const latest = floats(x.length).fill(NaN);
  const valuesAt = (point: Float64Array) => {
    if (areEqual(point, latest)) return values;
    latest.fill(NaN);
    value.vector(point, values);
    latest.set(point);
    return values;
  };
  const gradientAt = (point: Float64Array) => {
    differentiate(point, slopes);
    return doubledProduct(valuesAt(point), slopes, point.length);
  };
  return {
    residuals: {
      count: block.size,
      jacobian: pattern,
      evaluate: (point, out) => out.set(valuesAt(point)),
      differentiate,
    },
    objective: {
      value: new Derived("residuals", (point) => sumOfSquares(valuesAt(point))),
      // An estimated gradient must not pass for a given one, on which proofs may rest.
      jacobian: jacobian && new Derived("jacobian", gradientAt),
    },
  };
}

/** Computed from the user's callbacks, whose errors already name their place. */
class Derived extends Callback {
  readonly #compute: (x: Float64Array) => unknown;

  constructor(path: string, compute: (x: Float64Array) => unknown) {
    super(path, compute);
    this.#compute = compute;
  }

  override call(x: Float64Array): unknown {
    return this.#compute(x);
  }
}

function countOf(residuals: Callback, x: Float64Array): number {
  const sample = entriesOf(residuals.call(x));
  const { path } = residuals;
  if (!isList(sample) || sample.length === 0) {
    const reason = `must return a list with a number for each observation, but returned ${describe(sample)}`;
    throw new InputError(reason, { path });
  }
  if (sample.length * x.length > mostEntries) {
    const reason = `their Jacobian is dense, and may have at most ${mostEntries} entries`;
    throw new InputError(`${reason}. Use model(), which is sparse`, { path });
  }
  return sample.length;
}

function sumOfSquares(values: Float64Array): number {
  let sum = 0;
  for (let row = 0; row < values.length; row++) sum += values[row] * values[row];
  return sum;
}

/** 2Jᵀr. */
function doubledProduct(values: Float64Array, slopes: Float64Array, size: number): Float64Array {
  const gradient = new Float64Array(size);
  for (let row = 0; row < values.length; row++) {
    for (let j = 0; j < size; j++) gradient[j] += 2 * values[row] * slopes[row * size + j];
  }
  return gradient;
}
