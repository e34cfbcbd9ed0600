import { InputError, requireNumber, type Variables } from "@inset/core";
import { floats } from "@inset/core/internal";
import { requireKeys } from "../input.js";
import { type Callbacks, clamped, readCallbacks, readPoint } from "./blocks.js";
import { centralStep, Differences, type Sampler } from "./differences.js";
import type { CallbackSpecification } from "./specification.js";
import { type Layer, stack } from "./stack.js";

/** Options of {@link checkDerivatives}. */
export interface CheckDerivativesOptions {
  /** The point to check. By default the start, and a point near it with no special values. */
  readonly at?: ArrayLike<number>;
  /** The relative error allowed, beyond that of the differences. The default is 1e-5. */
  readonly tolerance?: number;
}

/** An entry of a derivative that finite differences contradict. */
export interface DerivativeMismatch {
  /** The callback and the entry, such as `gradient[2]` or `subjectTo[0].jacobian[1][2]`. */
  readonly entry: string;
  /** What the callback gives. */
  readonly given: number;
  /** What finite differences give. */
  readonly estimated: number;
  /** Where. */
  readonly x: number[];
  /** All this in a sentence. */
  readonly message: string;
}

/** A matrix that a callback claims to be the Jacobian of some function. */
interface Claim {
  readonly height: number;
  readonly claimed: Sampler;
  readonly primitive: Sampler;
  /** The relative error of the primitive's values. */
  readonly noise: number;
  entry(row: number, column: number): string;
}

/** Compares each derivative that is given with finite differences. All is well if none is returned. */
export function checkDerivatives(
  specification: CallbackSpecification,
  options: CheckDerivativesOptions = {},
): DerivativeMismatch[] {
  const { at, tolerance = 1e-5 } = requireKeys("options", options, ["at", "tolerance"]);
  const allowed = requireNumber("tolerance", tolerance, { above: 0 });
  const callbacks = readCallbacks(specification);
  const { variables, objective, constraints } = callbacks;
  const points = pointsToCheck(callbacks, at);
  const mismatches = stack([objective, ...constraints], variables).flatMap((layer) => {
    const check = (claim: Claim) => points.flatMap((x) => compare(claim, variables, x, allowed));
    const ofGradients = gradientClaims(layer).flatMap(check);
    // Wrong gradients would put the blame on a Hessian that is right.
    if (ofGradients.length > 0) return ofGradients;
    return hessianClaims(layer, variables.start.length).flatMap(check);
  });
  const reported = new Set<string>();
  return mismatches.filter(({ entry }) => !reported.has(entry) && reported.add(entry));
}

function pointsToCheck({ variables, firstPoint }: Callbacks, at: unknown): Float64Array[] {
  if (at !== undefined) {
    const point = readPoint("at", at);
    if (point.length === firstPoint.length) return [clamped(point, variables)];
    throw new InputError(`must have ${firstPoint.length} entries`, { path: "at" });
  }
  // At a start of zeros or ones, many wrong formulas happen to give the right number.
  const nearby = firstPoint.map((value, index) => {
    const [above, below] = [variables.upper[index] - value, value - variables.lower[index]];
    const radius = Math.min(Math.max(above, below), Math.abs(value) || 1);
    const fraction = 0.05 + 0.1 * ((0.618034 * (index + 1)) % 1);
    return value + (above >= below ? fraction : -fraction) * radius;
  });
  return [firstPoint, nearby];
}

function gradientClaims({ block: { size, value, jacobian }, differentiate }: Layer): Claim[] {
  if (!jacobian) return [];
  const claim: Claim = {
    height: size,
    claimed: differentiate,
    primitive: (x, out) => value.vector(x, out),
    noise: 1e-15,
    entry: (row, column) => `${jacobian.path}${size > 1 ? `[${row}]` : ""}[${column}]`,
  };
  return [claim];
}

function hessianClaims({ block, offset, slopes, differentiate }: Layer, width: number): Claim[] {
  const { size, jacobian, hessian } = block;
  if (!hessian) return [];
  return Array.from({ length: size }, (_, index) => {
    const weights = offset === 0 ? undefined : floats(size).fill(1, index, index + 1);
    return {
      height: width,
      claimed: (x, out) => hessian.matrix(x, out, weights),
      primitive(x, out) {
        differentiate(x, slopes);
        out.set(slopes.subarray(index * width, (index + 1) * width));
      },
      noise: jacobian ? 1e-15 : 1e-10,
      entry: (row, column) =>
        `${hessian.path}[${row}][${column}]${size > 1 ? ` of value ${index}` : ""}`,
    };
  });
}

/** Estimates with three steps. Their spread tells how far the middle one can be trusted. */
function compare(claim: Claim, variables: Variables, x: Float64Array, tolerance: number) {
  const width = x.length;
  const values = floats(claim.height);
  claim.primitive(x, values);
  const claimed = floats(claim.height * width);
  claim.claimed(x, claimed);
  const differences = new Differences(variables, claim.height, claim.primitive);
  const step = centralStep * Math.cbrt(claim.noise / 1e-15);
  const [short, middle, long] = [0.37, 1, 7.3].map((factor) => {
    const estimate = floats(claimed.length);
    differences.secondOrder(x, estimate, factor * step);
    return estimate;
  });
  const mismatches: DerivativeMismatch[] = [];
  claimed.forEach((given, index) => {
    const [row, column, estimated] = [Math.floor(index / width), index % width, middle[index]];
    if (variables.lower[column] === variables.upper[column]) return;
    const spread = Math.abs(short[index] - estimated) + Math.abs(long[index] - estimated);
    const rounding = (claim.noise * Math.abs(values[row])) / differences.step(column, step);
    const uncertainty = 10 * spread + rounding + tolerance * Math.abs(estimated);
    if (!Number.isFinite(uncertainty) || Math.abs(given - estimated) <= uncertainty) return;
    const entry = claim.entry(row, column);
    const message = `${entry} is ${given}, but finite differences give ${Number(estimated.toPrecision(7))}`;
    mismatches.push({ entry, given, estimated, x: [...x], message });
  });
  return mismatches;
}
