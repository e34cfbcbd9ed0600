import { InputError } from "@inset/core";
import { suggestion } from "@inset/core/internal";

/** The most variables that a model may have. */
export const mostVariables = 2_000_000;

/** Whether the value is an array or a typed array. */
export function isList(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || (ArrayBuffer.isView(value) && "length" in value);
}

/** Whether the value is a plain object, as opposed to a list, a map or the like. */
export function isRecord(value: unknown): value is Readonly<Record<string, unknown>> {
  const tag = Object.prototype.toString.call(value);
  return tag === "[object Object]" || tag === "[object Module]";
}

/** A short description of a value that is not what was expected. */
export function describe(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value.slice(0, 40));
  if (typeof value === "function") return "a function";
  if (isList(value)) return `a list of ${value.length}`;
  if (value instanceof Promise) return "a promise";
  return typeof value === "object" && value !== null ? "an object" : String(value);
}

/** Returns the value if it is a plain object with no keys but the given ones. */
export function requireKeys(path: string, value: unknown, keys: readonly string[]) {
  if (!isRecord(value)) {
    const reason = `expected an object with any of ${keys.join(", ")}, but found ${describe(value)}`;
    throw new InputError(reason, path ? { path } : {});
  }
  for (const key of Object.keys(value)) {
    if (keys.includes(key)) continue;
    const advice = suggestion(key, keys) || `. The keys here are: ${keys.join(", ") || "none"}`;
    throw new InputError(`unknown key "${key}"${advice}`, { path: path ? `${path}.${key}` : key });
  }
  return value;
}

/** Which of `minimize` and `maximize` is given. There must be exactly one. */
export function senseOf(input: Readonly<Record<string, unknown>>): "minimize" | "maximize" {
  if (input.maximize === undefined && input.minimize !== undefined) return "minimize";
  if (input.minimize === undefined && input.maximize !== undefined) return "maximize";
  if (input.minimize !== undefined) {
    throw new InputError("cannot stand beside minimize: give one objective", { path: "maximize" });
  }
  throw new InputError("needs minimize or maximize. To find any feasible point, minimize 0");
}

let limitsMayCross = false;

/** Builds a model in which limits that cross are data, as in a file, and not a slip in code. */
export function allowingCrossedLimits<Built>(build: () => Built): Built {
  const before = limitsMayCross;
  limitsMayCross = true;
  try {
    return build();
  } finally {
    limitsMayCross = before;
  }
}

/** Throws unless some finite number lies between the limits, or they are allowed to cross. */
export function requireLimits(path: string, lower: number, upper: number): void {
  if ((lower <= upper || limitsMayCross) && lower < Infinity && upper > -Infinity) return;
  const reason =
    lower > upper
      ? `min ${lower} is above max ${upper}`
      : `no number lies between min ${lower} and max ${upper}`;
  throw new InputError(reason, { path });
}

/** A matrix as a list of rows, or any object that reads like a matrix of ml-matrix. */
export type MatrixLike =
  | readonly ArrayLike<number>[]
  | {
      /** The number of rows. */
      readonly rows: number;
      /** The number of columns. */
      readonly columns: number;
      /** One entry. */
      get(row: number, column: number): number;
    };

/** The rows of a {@link MatrixLike}. Any other value is returned as it is. */
export function rowsOf(matrix: unknown): unknown {
  if (!isMatrixObject(matrix)) return matrix;
  return Array.from({ length: matrix.rows }, (_, row) =>
    Array.from({ length: matrix.columns }, (_, column) => matrix.get(row, column)),
  );
}

/** The entries of a matrix object with one row or column. Any other value is returned as it is. */
export function entriesOf(vector: unknown): unknown {
  if (!isMatrixObject(vector) || Math.min(vector.rows, vector.columns) !== 1) return vector;
  return Array.from({ length: vector.rows * vector.columns }, (_, index) =>
    vector.rows === 1 ? vector.get(0, index) : vector.get(index, 0),
  );
}

function isMatrixObject(value: unknown): value is Exclude<MatrixLike, readonly unknown[]> {
  return typeof value === "object" && value !== null && "rows" in value && "get" in value;
}
