import type { Variables } from "@inset/core";
import { floats, ints } from "@inset/core/internal";
import { quote } from "../input/messages.js";
import type { Fields } from "./fields.js";
import type { NameTable } from "./name-table.js";
import type { Sets } from "./sets.js";

/** MPS has no word for infinity, and writes a limit of 1e20 or more instead. */
export function widen(limit: number): number {
  return Math.abs(limit) >= 1e20 ? limit * Infinity : limit;
}

/** The BOUNDS section. */
export class Bounds {
  /** NaN until it is given. */
  private readonly lower: Float64Array;
  private readonly upper: Float64Array;
  /** Where each variable was last bounded. */
  private readonly offsets: Int32Array;

  constructor(
    private readonly fields: Fields,
    private readonly columns: NameTable,
  ) {
    this.lower = floats(columns.size).fill(NaN);
    this.upper = floats(columns.size).fill(Infinity);
    this.offsets = ints(columns.size);
  }

  /** Reads a record. The name of its set is optional. */
  read(sets: Sets): void {
    const { fields, columns, lower, upper } = this;
    const kind = fields.code(0);
    const hasValue = kind === "LO" || kind === "UP" || kind === "FX";
    if (!hasValue && kind !== "FR" && kind !== "MI" && kind !== "PL") this.refuse(kind);
    if (fields.count < (hasValue ? 3 : 2) || fields.count > 4) {
      fields.expected(`a kind of bound, a set, a column${hasValue ? " and a value" : ""}`);
    }
    const hasSet = fields.count > (hasValue ? 3 : 2);
    const column = fields.declared(columns, hasSet ? 2 : 1, "COLUMNS");
    const value = hasValue || fields.count === 4 ? widen(fields.limit(fields.count - 1)) : 0;
    if (!sets.isUsed(hasSet ? 1 : undefined)) return;
    if (kind === "LO" || kind === "FX") lower[column] = value;
    if (kind === "UP" || kind === "FX") upper[column] = value;
    if (kind === "MI" || kind === "FR") lower[column] = -Infinity;
    if (kind === "PL" || kind === "FR") upper[column] = Infinity;
    this.offsets[column] = fields.offset;
  }

  /** The variables, once the file is read. */
  finish(warnings: string[]): Variables {
    const { lower, upper, columns } = this;
    const name = (index: number) => columns.name(index);
    for (let column = 0; column < lower.length; column++) {
      if (Number.isNaN(lower[column])) {
        lower[column] = upper[column] < 0 ? -Infinity : 0;
        if (upper[column] < 0) {
          warnings.push(
            `${quote(name(column))} has a negative upper bound alone, so its lower bound is -Infinity, not 0`,
          );
        }
      }
      if (lower[column] === Infinity || upper[column] === -Infinity) {
        this.fields.failAt(
          `${quote(name(column))} has the lower bound ${lower[column]} and the upper bound ${upper[column]}, which no value meets`,
          this.offsets[column],
        );
      }
    }
    return { lower, upper, start: floats(lower.length), name };
  }

  private refuse(kind: string): never {
    const { fields, columns } = this;
    const what = /BV|[LU]I/.test(kind) ? "integer" : /S[CI]/.test(kind) ? "semi-continuous" : "";
    if (!what)
      fields.fail(
        `a bound's kind must be LO, UP, FX, FR, MI or PL, but is ${quote(fields.text(0))}`,
      );
    const field =
      fields.count > 2 && fields.find(columns, 2) >= 0 ? 2 : Math.min(1, fields.count - 1);
    return fields.fail(
      `${what} variables are not supported: ${quote(fields.text(field))} has the bound ${kind}`,
    );
  }
}
