import type { Sigma } from "@inset/core";
import { EigenvalueDecomposition } from "ml-matrix";
import { norm, sum } from "../numbers.js";
import { type Blueprint, column, type Row } from "./blueprint.js";
import { exponentOf, quadraticPart, type Shape, valueAt } from "./shape.js";

/** The constants that the paper's theorems need. Each errs on the safe side. */
export interface KnownConstants {
  /** L, a Lipschitz constant of f on the feasible set. */
  readonly lipschitz: number;
  /** R: no feasible point is further than this from the Slater point. */
  readonly radius: number;
  /** A modulus of strong convexity that every inequality has, or 0. */
  readonly modulus: number;
  /** An error bound for the inequalities, within the bounds and equalities. */
  readonly sigma: Sigma;
}

/** The least eigenvalue of the quadratic inside an ellipsoid or a quasiconvex row, else 0. */
function modulusOf(shape: Shape): number {
  if (shape.kind !== "ellipsoid" && shape.kind !== "quasiconvex") return 0;
  const { realEigenvalues } = new EigenvalueDecomposition(quadraticPart(shape));
  return Math.min(...realEigenvalues) * (1 - 1e-9);
}

/** No feasible offset is longer than this. */
export function reachOf({ variables, rows }: Blueprint): number {
  const corner = Math.hypot(...variables.map(({ lower, upper }) => Math.max(-lower, upper)));
  const reaches = rows.map(({ shape }) => {
    const [modulus, slope] = [modulusOf(shape), norm(shape.slope)];
    if (modulus === 0) return Infinity;
    return (slope + Math.sqrt(slope ** 2 - 2 * modulus * shape.level)) / modulus;
  });
  return Math.min(corner, ...reaches);
}

/** The most that the gradient's length can be within this reach of the optimum. */
function steepness(shape: Shape, reach: number): number {
  const lengths = shape.directions.map(norm);
  const power = exponentOf(shape);
  const bend =
    shape.kind === "log-sum-exp"
      ? Math.max(...lengths)
      : sum(lengths.map((length) => power * length ** power * reach ** (power - 1)));
  return norm(shape.slope) + bend;
}

/**
 * The segment from the Slater point to x leaves a level set through some row, whose convex part
 * goes on rising at least as fast as it has so far. At the levels used, an arctangent keeps half
 * of that rise at first, and flattens later.
 */
function sigmaOf(rows: readonly Row[], depth: number, radius: number): Sigma {
  const slope = depth / radius;
  const common = { name: "known by construction", basis: "declared", depth } as const;
  const flattening = rows.filter(({ shape }) => shape.kind === "quasiconvex");
  if (flattening.length === 0) {
    return { ...common, value: (distance) => slope * distance, inverse: (rise) => rise / slope };
  }
  const scale = Math.min(...flattening.map((row) => row.scale));
  return {
    ...common,
    value: (distance) => scale * Math.atan((slope * distance) / (2 * scale)),
    inverse: (rise) =>
      rise / scale < Math.PI / 2 ? (2 * scale * Math.tan(rise / scale)) / slope : Infinity,
  };
}

/** Known when the feasible set is known to be bounded. */
export function constantsOf(blueprint: Blueprint): KnownConstants | undefined {
  const reach = reachOf(blueprint);
  if (reach === Infinity) return undefined;
  const { objective } = blueprint;
  const [units, inside] = [column(blueprint, "unit"), column(blueprint, "inside")];
  const rows = blueprint.rows.filter(({ relation }) => relation !== "==");
  const slaterValue = Math.max(...rows.map(({ shape, scale }) => scale * valueAt(shape, inside)));
  const radius = (reach + norm(inside)) * Math.max(...units);
  const moduli = rows.map(({ shape, scale }) =>
    shape.kind === "ellipsoid" ? scale * modulusOf(shape) : 0,
  );
  return {
    lipschitz: (objective.scale * steepness(objective.shape, reach)) / Math.min(...units),
    radius,
    modulus: Math.min(...moduli) / Math.max(...units) ** 2,
    sigma: sigmaOf(rows, -slaterValue / 2, radius),
  };
}
