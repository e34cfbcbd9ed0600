import { type Box, type ExpandedHessian, InputError, type Objective } from "@inset/core";
import { differenceGradient } from "./differences.js";

/** A function of an array of numbers, with optional derivatives and bounds. */
export interface PlainProblem {
  /** The value: NaN or Infinity outside the function's domain. */
  value(x: number[]): number;
  /** The gradient, or a subgradient at a kink. Default: finite differences, within the bounds. */
  gradient?(x: number[]): ArrayLike<number>;
  /** The second derivatives, as rows or as an ml-matrix. Only the lower triangle is read. */
  hessian?(x: number[]):
    | ArrayLike<ArrayLike<number>>
    | {
        /** Gives the rows. */
        to2DArray(): number[][];
      };
  /** The first guess. It is moved into the bounds. */
  readonly start: ArrayLike<number>;
  /** The least value of each variable. Default −Infinity. */
  readonly lower?: ArrayLike<number>;
  /** The greatest value of each variable. Default Infinity. */
  readonly upper?: ArrayLike<number>;
  /**
   * Declares the function convex, with this modulus of strong convexity or 0. With a `gradient`,
   * the error can then be proved.
   */
  readonly modulus?: number;
}

/** Adapts a plain problem in n variables, checking what its functions return. */
export function plainObjective(problem: PlainProblem, n: number): Objective {
  for (const key of ["value", "gradient", "hessian"] as const) {
    if (typeof problem[key] !== "function" && (key === "value" || problem[key] !== undefined)) {
      throw new InputError("must be a function", { path: key });
    }
  }
  const box = readBox(problem, n);
  const value = (x: Float64Array) => {
    const result = problem.value(Array.from(x));
    if (typeof result === "number") return result;
    throw new InputError(`must return a number, but returned ${typeof result}`, { path: "value" });
  };
  const exact = (x: Float64Array, gradient: Float64Array) =>
    gradient.set(readNumbers("gradient", problem.gradient?.(Array.from(x)), n));
  return {
    box,
    value,
    gradient: problem.gradient ? exact : differenceGradient(value, box),
    hessian: problem.hessian && denseHessian(problem, n),
    // Differences are not subgradients, so they prove nothing.
    modulus: problem.gradient && problem.modulus,
  };
}

/** Copies an array, which must hold exactly `length` numbers. */
export function readNumbers(
  path: string,
  given: ArrayLike<number> | undefined,
  length: number,
): Float64Array {
  if (given?.length !== length) {
    throw new InputError(`must be an array with one number for each of ${length} variables`, {
      path,
    });
  }
  return Float64Array.from(given, (entry, j) => {
    if (typeof entry === "number") return entry;
    throw new InputError(`must be a number, but is ${typeof entry}`, { path: `${path}[${j}]` });
  });
}

function readBox(problem: PlainProblem, n: number): Box {
  const lower = readNumbers("lower", problem.lower ?? Array(n).fill(-Infinity), n);
  const upper = readNumbers("upper", problem.upper ?? Array(n).fill(Infinity), n);
  for (let j = 0; j < n; j++) {
    if (lower[j] <= upper[j] && lower[j] < Infinity && upper[j] > -Infinity) continue;
    throw new InputError(`no number lies between ${lower[j]} and the upper bound ${upper[j]}`, {
      path: `lower[${j}]`,
    });
  }
  return { lower, upper };
}

function denseHessian(problem: PlainProblem, n: number): ExpandedHessian {
  const rowStarts = Int32Array.from({ length: n + 1 }, (_, i) => (i * (i + 1)) / 2);
  const columns = new Int32Array(rowStarts[n]);
  for (let i = 0; i < n; i++) for (let j = 0; j <= i; j++) columns[rowStarts[i] + j] = j;
  return {
    hessian: { rowStarts, columns },
    rows: { rowStarts: new Int32Array(1), columns: new Int32Array(0) },
    evaluate(x, { hessian }) {
      const given = problem.hessian?.(Array.from(x));
      const rows =
        typeof given === "object" && given && "to2DArray" in given ? given.to2DArray() : given;
      for (let i = 0; i < n; i++) {
        hessian.set(readNumbers(`hessian[${i}]`, rows?.[i], n).subarray(0, i + 1), rowStarts[i]);
      }
    },
  };
}
