import { InputError } from "@inset/core";
import { describe, entriesOf, isList, rowsOf } from "../input.js";

/** One of the user's functions. It sees only copies, and all that it returns is checked. */
export class Callback {
  /** Its place in the specification. */
  readonly path: string;
  private readonly callback: (x: number[], weights?: number[]) => unknown;

  /** Throws unless the value is a function. */
  constructor(path: string, value: unknown) {
    if (typeof value !== "function") {
      throw new InputError(`must be a function, but is ${describe(value)}`, { path });
    }
    this.path = path;
    this.callback = value as Callback["callback"];
  }

  /** Whatever it returns at x. */
  call(x: Float64Array, weights?: Float64Array): unknown {
    const returned = this.invoke(x, weights);
    if (!(returned instanceof Promise)) return returned;
    // Its rejection would end the process, and hide the error below.
    returned.catch(() => {});
    const reason =
      "returned a promise, but async callbacks are not supported. Await what it needs before " +
      "solving, or use a synchronous call such as execFileSync, in a worker if it must not block";
    throw new InputError(reason, { path: this.path });
  }

  private invoke(x: Float64Array, weights?: Float64Array): unknown {
    const { callback, path } = this;
    try {
      return weights ? callback(plainCopy(x), plainCopy(weights)) : callback(plainCopy(x));
    } catch (cause) {
      const thrown = cause instanceof Error ? `${cause.name}: ${cause.message}` : describe(cause);
      const point = [...x.subarray(0, 6), ...(x.length > 6 ? ["…"] : [])].join(", ");
      throw new InputError(`threw at x = [${point}]: ${thrown}`, { path }, { cause });
    }
  }

  /** Fills `out` with the list that it returns at x. A number counts as a list of one. */
  vector(x: Float64Array, out: Float64Array, weights?: Float64Array): void {
    const returned = this.call(x, weights);
    if (typeof returned === "number" && out.length === 1) out[0] = returned;
    else if (!copyList(entriesOf(returned), out, 0, out.length)) {
      throw this.mismatch(out.length === 1 ? "a number" : `${out.length} numbers`, returned);
    }
  }

  /** Fills `out`, by rows as long as x, with the matrix that it returns. One row may be a list. */
  matrix(x: Float64Array, out: Float64Array, weights?: Float64Array): void {
    const width = x.length;
    const height = out.length / width;
    const returned = this.call(x, weights);
    if (height === 1 && copyList(entriesOf(returned), out, 0, width)) return;
    const rows = rowsOf(returned);
    if (!isList(rows) || rows.length !== height) {
      throw this.mismatch(`${height === 1 ? "" : `${height} rows of `}${width} numbers`, rows);
    }
    for (let row = 0; row < height; row++) {
      if (copyList(rows[row], out, row * width, width)) continue;
      throw this.mismatch(`${width} numbers${height === 1 ? "" : ` in row ${row}`}`, rows[row]);
    }
  }

  private mismatch(expected: string, returned: unknown): InputError {
    const entries = isList(returned) ? Array.from(returned) : [];
    const stray = entries.findIndex((entry) => typeof entry !== "number");
    const detail = stray < 0 ? "" : ` with ${describe(entries[stray])} at index ${stray}`;
    const reason = `must return ${expected}, but returned ${describe(returned)}${detail}`;
    return new InputError(reason, { path: this.path });
  }
}

/** `Array.from` takes many times as long. */
function plainCopy(x: Float64Array): number[] {
  const copy = new Array<number>(x.length);
  for (let index = 0; index < x.length; index++) copy[index] = x[index];
  return copy;
}

/** Returns false unless the value is a list of just so many numbers. */
function copyList(list: unknown, out: Float64Array, offset: number, length: number): boolean {
  if (!isList(list) || list.length !== length) return false;
  for (let index = 0; index < length; index++) {
    const entry = list[index];
    if (typeof entry !== "number") return false;
    out[offset + index] = entry;
  }
  return true;
}
