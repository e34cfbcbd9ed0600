import { InputError, type Problem } from "@inset/core";
import { floats } from "@inset/core/internal";
import { dot, norm } from "@inset/linalg/internal";
import { type Columns, diagonalize, multiply, zeros } from "./columns.js";
import { FactoredJacobian } from "./jacobian.js";
import { requireResiduals } from "./require-residuals.js";

/** With columns of length 1, a singular value below √(machine ε) is lost in a differenced J. */
const SINGULAR = 1e-8;
/** A variable with more than this share in a direction that the data cannot see is undetermined. */
const INVOLVED = 1e-5;
/** A limit is active if reaching it changes the residuals by less than this share of s. */
const ACTIVE = 1e-3;

/** Whether the data gives a parameter its value. A fixed variable is "at-bound". */
export type ParameterFlag = "determined" | "undetermined" | "at-bound";

/** The uncertainty of a fit, in the order of the variables. */
export interface FitStatistics {
  /** Infinity for an undetermined parameter. NaN at a bound, or with no degree of freedom. */
  readonly standardErrors: number[];
  /** s²(JᵀJ)⁻¹. The row and column of a parameter that is not "determined" hold NaN. */
  readonly covariance: number[][];
  /** What sets each parameter. */
  readonly flags: ParameterFlag[];
  /** The number of residuals, less that of the directions that the data determines. */
  readonly degreesOfFreedom: number;
  /** s²: the sum of squares for each degree of freedom, or NaN if there is none. */
  readonly residualVariance: number;
}

/**
 * The standard error of each variable of a least-squares fit, from s²(JᵀJ)⁻¹. It is Infinity where
 * the data does not determine the variable, and NaN where that sits on a bound.
 */
export function standardErrors(
  problem: Problem<unknown>,
  result: { readonly x: ArrayLike<number> },
): number[] {
  return statisticsAt("standardErrors", problem, result).standardErrors;
}

/**
 * The covariance of a least-squares fit at its solution, with standard errors and flags. It assumes
 * independent errors of equal variance. Active bounds and constraints are held as equalities.
 */
export function fitStatistics(
  problem: Problem<unknown>,
  result: { readonly x: ArrayLike<number> },
): FitStatistics {
  return statisticsAt("fitStatistics", problem, result);
}

function statisticsAt(
  owner: string,
  problem: Problem<unknown>,
  result: { readonly x: ArrayLike<number> },
): FitStatistics {
  const residuals = requireResiduals(owner, problem);
  const { lower, upper } = problem.variables;
  const size = lower.length;
  const x = Float64Array.from(result?.x ?? []);
  if (x.length !== size || !x.every((value, j) => value >= lower[j] && value <= upper[j])) {
    const reason = `must be ${size} numbers within the bounds, as in a result of this problem`;
    throw new InputError(reason, { path: `${owner}.result.x` });
  }
  const values = floats(residuals.count);
  residuals.evaluate(x, values);
  const sumOfSquares = dot(values, values);
  const jacobian = new FactoredJacobian(residuals, size);
  if (!Number.isFinite(sumOfSquares) || !jacobian.moveTo(x)) {
    throw new InputError("is a point where the residuals or their slopes are not finite", {
      path: `${owner}.result.x`,
    });
  }

  // From here on, each variable is in units that give its column of J the length 1.
  const scales = jacobian.triangle.map((column) => norm(column) || 1);
  const triangle = jacobian.triangle.map((column, j) => column.map((entry) => entry / scales[j]));
  const reach = ACTIVE * Math.sqrt(sumOfSquares / Math.max(1, residuals.count));
  const atBound = scales.map(
    (scale, j) =>
      Math.min(x[j] - lower[j], upper[j] - x[j]) *
        (dot(triangle[j], triangle[j]) > 0 ? scale : Infinity) <=
        reach ||
      x[j] === lower[j] ||
      x[j] === upper[j],
  );
  const held = atBound.flatMap((holds, j) => (holds ? [floats(size).fill(1, j, j + 1)] : []));
  const free = nullSpace([...held, ...activeNormals(problem, x, scales, reach)], size);
  const { seen, unseen } = principalAxes(triangle, free);

  const degreesOfFreedom = residuals.count - seen.length;
  const residualVariance = degreesOfFreedom > 0 ? sumOfSquares / degreesOfFreedom : NaN;
  const flags = atBound.map((holds, j): ParameterFlag => {
    if (holds) return "at-bound";
    return unseen.some((axis) => Math.abs(axis[j]) > INVOLVED) ? "undetermined" : "determined";
  });
  const covariance = flags.map((first, j) =>
    flags.map((second, k) => {
      if (first !== "determined" || second !== "determined") return NaN;
      const inverse = seen.reduce((sum, axis) => sum + axis[j] * axis[k], 0);
      return (residualVariance * inverse) / (scales[j] * scales[k]);
    }),
  );
  const errors = flags.map((flag, j) =>
    flag === "undetermined" ? Infinity : Math.sqrt(covariance[j][j]),
  );
  return { standardErrors: errors, covariance, flags, degreesOfFreedom, residualVariance };
}

/** The unit normals of the equalities, and of the inequalities that are within reach. */
function activeNormals(
  problem: Problem<unknown>,
  x: Float64Array,
  scales: readonly number[],
  reach: number,
): Columns {
  const { lower, upper } = problem.constraints;
  if (lower.length === 0) return [];
  const { rowStarts, columns } = problem.jacobian;
  const [rows, entries] = [floats(lower.length), floats(columns.length)];
  problem.evaluate(x, rows);
  problem.differentiate(x, floats(x.length), entries);
  return [...rows].flatMap((value, row) => {
    const normal = floats(x.length);
    for (let entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++) {
      normal[columns[entry]] = entries[entry] / scales[columns[entry]];
    }
    const length = norm(normal);
    const slack = Math.min(value - lower[row], upper[row] - value);
    return length > 0 && slack <= reach * length ? [normal.map((entry) => entry / length)] : [];
  });
}

/** An orthonormal basis of the directions that are orthogonal to all the normals. */
function nullSpace(normals: Columns, size: number): Columns {
  const right = zeros(size, size);
  const matrix = right.map((_, j) => Float64Array.from(normals, (normal) => normal[j]));
  diagonalize(matrix, right);
  return right.filter((_, k) => norm(matrix[k]) <= SINGULAR);
}

/** Splits a subspace into axes whose images are orthonormal, and unit axes that have no image. */
function principalAxes(matrix: Columns, subspace: Columns): Record<"seen" | "unseen", Columns> {
  const images = subspace.map((direction) => multiply(matrix, direction, floats(matrix.length)));
  const right = zeros(subspace.length, subspace.length);
  diagonalize(images, right);
  const seen: Float64Array[] = [];
  const unseen: Float64Array[] = [];
  for (const [k, shares] of right.entries()) {
    const axis = multiply(subspace, shares, floats(matrix.length));
    const singular = norm(images[k]);
    if (singular > SINGULAR) seen.push(axis.map((share) => share / singular));
    else unseen.push(axis);
  }
  return { seen, unseen };
}
