import { InputError, requireNumber, type Variables } from "@inset/core";
import { floats } from "@inset/core/internal";
import { requireKeys } from "../input.js";
import { centralStep, Differences, type Sampler } from "./differences.js";
import { type DeclaredPattern, mostEntries, positionsOf } from "./patterns.js";
import { type Callbacks, clamped, readCallbacks, readPoint } from "./read-callbacks.js";
import type { CallbackSpecification } from "./specification.js";
import { addWeighted, type Layer, stack } from "./stack.js";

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
  /** Whether the user said anything of the entry. A pattern alone says only where the zeros are. */
  judges(row: number, column: number): boolean;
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

function gradientClaims({ block, slopes, differentiate }: Layer): Claim[] {
  const { size, value, jacobian, jacobianPattern: pattern } = block;
  const path = jacobian?.path ?? pattern?.path;
  if (!path) return [];
  const claim: Claim = {
    height: size,
    claimed(x, out) {
      differentiate(x, pattern ? slopes : out);
      if (pattern)
        positionsOf(pattern).forEach(([i, j], k) => {
          out[i * x.length + j] = slopes[k];
        });
    },
    primitive: (x, out) => value.vector(x, out),
    noise: 1e-15,
    entry: (row, column) =>
      omission(pattern, row, column) ??
      `${path}${size > 1 || pattern ? `[${row}]` : ""}[${column}]`,
    judges: (row, column) => !!jacobian || !!omission(pattern, row, column),
  };
  return [claim];
}

function hessianClaims(layer: Layer, width: number): Claim[] {
  const { block, offset, slopes, differentiate } = layer;
  const { size, jacobian, hessian, hessianPattern: pattern } = block;
  const path = hessian?.path ?? pattern?.path;
  if (!path) return [];
  const omitted = (i: number, j: number) => omission(pattern, Math.max(i, j), Math.min(i, j));
  return Array.from({ length: size }, (_, index) => {
    const unit = floats(offset + size).fill(1, offset + index, offset + index + 1);
    const weights = offset === 0 ? undefined : unit.subarray(offset);
    return {
      height: width,
      claimed(x, out) {
        if (!hessian) return;
        if (!pattern) return hessian.matrix(x, out, weights);
        const entries = floats(pattern.columns.length);
        pattern.fill(hessian, x, entries, weights);
        positionsOf(pattern).forEach(([i, j], k) => {
          out[i * width + j] = out[j * width + i] = entries[k];
        });
      },
      primitive(x, out) {
        differentiate(x, slopes);
        addWeighted(layer, slopes, unit, out.fill(0));
      },
      noise: jacobian ? 1e-15 : 1e-10,
      entry: (row, column) =>
        `${omitted(row, column) ?? `${path}[${row}][${column}]`}${size > 1 ? ` of value ${index}` : ""}`,
      judges: (row, column) => !!hessian || !!omitted(row, column),
    };
  });
}

/** Names an entry that the pattern leaves out, if it does. */
function omission(pattern: DeclaredPattern | undefined, row: number, column: number) {
  if (!pattern) return undefined;
  const { path, rowStarts, columns } = pattern;
  const isListed = columns.subarray(rowStarts[row], rowStarts[row + 1]).includes(column);
  return isListed ? undefined : `[${row}, ${column}] outside ${path}`;
}

/** Estimates with three steps. Their spread tells how far the middle one can be trusted. */
function compare(claim: Claim, variables: Variables, x: Float64Array, tolerance: number) {
  const width = x.length;
  if (claim.height * width > mostEntries) {
    const reason = `compares full matrices, of at most ${mostEntries} entries. Check a smaller instance`;
    throw new InputError(reason, { path: "checkDerivatives" });
  }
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
    if (!claim.judges(row, column)) return;
    const entry = claim.entry(row, column);
    const message = `${entry} is ${given}, but finite differences give ${Number(estimated.toPrecision(7))}`;
    mismatches.push({ entry, given, estimated, x: [...x], message });
  });
  return mismatches;
}
