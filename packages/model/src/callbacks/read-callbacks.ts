import { type Box, InputError, type Residuals, requireNumber, type Variables } from "@inset/core";
import { floats } from "@inset/core/internal";
import { describe, entriesOf, isList, requireKeys, requireLimits, senseOf } from "../input.js";
import type { Block } from "./block.js";
import { Callback } from "./guard.js";
import { readHessianPattern, readJacobianPattern } from "./patterns.js";
import { readSumOfSquares } from "./residuals.js";

/** The block of a constraint, with its limits. */
export interface ConstraintBlock extends Block, Box {
  /** Its place in the specification. */
  readonly path: string;
  /** The name of each row. */
  name(index: number): string;
}

/** A specification of callbacks, checked and copied. */
export interface Callbacks {
  /** What to do with the objective. */
  readonly sense: "minimize" | "maximize";
  /** The unknowns. */
  readonly variables: Variables;
  /** The start, moved within the bounds. */
  readonly firstPoint: Float64Array;
  /** As the user wrote it, whatever the sense. */
  readonly objective: Block;
  /** Those of the objective, if it was given by them. */
  readonly residuals: Residuals | undefined;
  /** The rows. */
  readonly constraints: readonly ConstraintBlock[];
  /** The specification, for its other options. */
  readonly given: Readonly<Record<string, unknown>>;
}

// biome-ignore format: a table
const keys = [
  "residuals", "jacobian",
  "start", "min", "max", "minimize", "maximize", "gradient", "hessian", "subjectTo",
  "hessianPattern", "missingHessians", "convex", "modulus", "lipschitz", "scale", "step", "noise",
];
// biome-ignore format: a table
const constraintKeys = [
  "value", "min", "max", "equals", "jacobian", "hessian", "linear", "modulus", "name",
  "jacobianPattern", "hessianPattern",
];

/** Calls each constraint once, at the start, to learn its number of rows. */
export function readCallbacks(specification: unknown): Callbacks {
  const given = requireKeys("", specification, keys);
  const sense = given.residuals === undefined ? senseOf(given) : "minimize";
  const start = readPoint("start", given.start);
  const { lower, upper } = readBox("", given, start.length);
  const [scale, step] = ["scale", "step"].map((key) => readLengths(key, given[key], start.length));
  const variables = { lower, upper, start, scale, step, name: (index: number) => `x[${index}]` };
  const firstPoint = clamped(start, variables);
  const squares = readSumOfSquares(given, variables, firstPoint);
  const objective: Block = {
    size: 1,
    value: squares?.objective.value ?? new Callback(sense, given[sense]),
    jacobian: squares?.objective.jacobian ?? optionalCallback("gradient", given.gradient),
    hessian: optionalCallback("hessian", given.hessian),
    hessianPattern: readHessianPattern("hessianPattern", given.hessianPattern, start.length),
    linear: false,
    modulus: requireNumber("modulus", given.modulus ?? 0, { atLeast: 0 }),
    noise:
      given.noise === undefined ? undefined : requireNumber("noise", given.noise, { atLeast: 0 }),
  };
  const subjectTo = given.subjectTo ?? [];
  if (!Array.isArray(subjectTo)) {
    throw new InputError(`must be a list, but is ${describe(subjectTo)}`, { path: "subjectTo" });
  }
  const names = new Set<string>();
  const constraints = Array.from(subjectTo, (constraint, index) =>
    readConstraint(`subjectTo[${index}]`, constraint, firstPoint, names),
  );
  return {
    sense,
    variables,
    firstPoint,
    objective,
    residuals: squares?.residuals,
    constraints,
    given,
  };
}

/** A list of finite numbers, which is not empty. */
export function readPoint(path: string, value: unknown): Float64Array {
  const entries = entriesOf(value);
  if (!isList(entries) || entries.length === 0) {
    throw new InputError(`must be a list of numbers, but is ${describe(value)}`, { path });
  }
  const point = floats(entries.length);
  for (let index = 0; index < point.length; index++) {
    const entry = entries[index];
    const valid = typeof entry === "number" && Number.isFinite(entry);
    point[index] = valid ? entry : requireNumber(`${path}[${index}]`, entry);
  }
  return point;
}

/** The nearest point of the box. */
export function clamped(x: Float64Array, { lower, upper }: Box): Float64Array {
  return x.map((value, index) => Math.min(Math.max(value, lower[index]), upper[index]));
}

/** An option that is true or false, and false by default. */
export function readFlag(path: string, value: unknown = false): boolean {
  if (typeof value === "boolean") return value;
  throw new InputError(`must be true or false, but is ${describe(value)}`, { path });
}

function optionalCallback(path: string, value: unknown): Callback | undefined {
  return value === undefined ? undefined : new Callback(path, value);
}

function readConstraint(
  path: string,
  constraint: unknown,
  x: Float64Array,
  names: Set<string>,
): ConstraintBlock {
  const given = requireKeys(path, constraint, constraintKeys);
  const { min, max, equals, name = path } = given;
  if ((equals === undefined) === (min === undefined && max === undefined)) {
    throw new InputError("needs min, max or both, or else equals", { path });
  }
  if (typeof name !== "string" || names.has(name) || (name !== path && /\[\d+\]$/.test(name))) {
    const reason = `must be a unique string that does not end in an index, but is ${describe(name)}`;
    throw new InputError(reason, { path: `${path}.name` });
  }
  names.add(name);
  const value = new Callback(`${path}.value`, given.value);
  const sample = entriesOf(value.call(x));
  const size = isList(sample) ? sample.length : 1;
  const { lower, upper } = readBox(`${path}.`, given, size);
  return {
    size,
    value,
    jacobian: optionalCallback(`${path}.jacobian`, given.jacobian),
    hessian: optionalCallback(`${path}.hessian`, given.hessian),
    jacobianPattern: readJacobianPattern(
      `${path}.jacobianPattern`,
      given.jacobianPattern,
      size,
      x.length,
    ),
    hessianPattern: readHessianPattern(`${path}.hessianPattern`, given.hessianPattern, x.length),
    linear: readFlag(`${path}.linear`, given.linear),
    modulus: requireNumber(`${path}.modulus`, given.modulus ?? 0, { atLeast: 0 }),
    lower,
    upper,
    path,
    name: (index) => (isList(sample) ? `${name}[${index}]` : name),
  };
}

function readBox(prefix: string, given: Readonly<Record<string, unknown>>, size: number): Box {
  const [minKey, maxKey] = given.equals === undefined ? ["min", "max"] : ["equals", "equals"];
  const lower = readLimits(prefix + minKey, given[minKey] ?? -Infinity, size);
  const upper = readLimits(prefix + maxKey, given[maxKey] ?? Infinity, size);
  for (let index = 0; index < size; index++) {
    if (lower[index] < upper[index]) continue;
    requireLimits(`${prefix}${minKey}${size > 1 ? `[${index}]` : ""}`, lower[index], upper[index]);
  }
  return { lower, upper };
}

function readLengths(path: string, value: unknown, size: number): Float64Array | undefined {
  if (value === undefined) return undefined;
  const entries = entriesOf(value);
  if (!isList(entries)) return floats(size).fill(requireNumber(path, entries, { above: 0 }));
  if (entries.length !== size) {
    throw new InputError(`must have ${size} entries, but has ${entries.length}`, { path });
  }
  return floats(size).map((_, j) => requireNumber(`${path}[${j}]`, entries[j], { above: 0 }));
}

function readLimits(path: string, value: unknown, size: number): Float64Array {
  const entries = entriesOf(value);
  if (isList(entries) && entries.length !== size) {
    throw new InputError(`must have ${size} entries, but has ${entries.length}`, { path });
  }
  const limits = floats(size);
  for (let index = 0; index < size; index++) {
    const limit = isList(entries) ? entries[index] : entries;
    if (typeof limit !== "number" || Number.isNaN(limit)) {
      const reason = `must be a number, or ±Infinity for no limit, but is ${describe(limit)}`;
      throw new InputError(reason, { path: isList(entries) ? `${path}[${index}]` : path });
    }
    limits[index] = limit;
  }
  return limits;
}
