import { InputError } from "./errors.js";

/** The values that a parameter may take. */
export interface NumberRange {
  /** An exclusive lower limit. */
  readonly above?: number;
  /** An inclusive lower limit. */
  readonly atLeast?: number;
  /** An exclusive upper limit. */
  readonly below?: number;
  /** An inclusive upper limit. Infinity is accepted only when this is Infinity. */
  readonly atMost?: number;
  /** Only whole numbers. */
  readonly integer?: boolean;
}

/** Returns the value, or throws an `InputError` that names the parameter and its range. */
export function requireNumber(path: string, value: unknown, range: NumberRange = {}): number {
  const { above, atLeast, below, atMost, integer } = range;
  if (
    typeof value === "number" &&
    (value === atMost || (integer ? Number.isInteger(value) : Number.isFinite(value))) &&
    (above === undefined || value > above) &&
    (atLeast === undefined || value >= atLeast) &&
    (below === undefined || value < below) &&
    (atMost === undefined || value <= atMost)
  ) {
    return value;
  }
  const limits = Object.entries({ above, "at least": atLeast, below, "at most": atMost })
    .filter(([, limit]) => Number.isFinite(limit))
    .map(([words, limit]) => ` ${words} ${limit}`);
  const kind = integer ? "a whole number" : atMost === Infinity ? "a number" : "a finite number";
  const given = typeof value === "string" ? JSON.stringify(value) : String(value);
  throw new InputError(`must be ${kind}${limits.join(" and")}, but is ${given}`, { path });
}
