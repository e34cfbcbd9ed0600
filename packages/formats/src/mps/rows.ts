import type { Constraints } from "@inset/core";
import { floats } from "@inset/core/internal";
import { quote } from "../input/messages.js";
import { fileLimits } from "../limits.js";
import { widen } from "./bounds.js";
import type { Fields } from "./fields.js";
import { NameTable } from "./name-table.js";

/** The rows of an MPS file: ROWS, RHS and RANGES. */
export class Rows {
  readonly names = new NameTable();
  /** The name that OBJNAME gives. Without one, the first N row is the objective. */
  objectiveName: string | undefined;
  /** The constant term of the objective. */
  constant = 0;
  /** For each name, its place among the constraints, or −1 for an N row. */
  private readonly places: number[] = [];
  /** For each constraint, its name and its kind. */
  private readonly nameIndices: number[] = [];
  private readonly kinds: string[] = [];
  private objective = -1;
  /** For each name. NaN until it is given. */
  private sides = floats(0);
  private ranges = floats(0);

  constructor(private readonly fields: Fields) {}

  /** The number of constraints, which is also the index of the objective among the functions. */
  get count(): number {
    return this.kinds.length;
  }

  /** Reads a record of ROWS. */
  declare(): void {
    const { fields, names, places } = this;
    if (fields.count !== 2) fields.expected("the kind of a row and its name");
    const kind = fields.code(0);
    if (kind !== "N" && kind !== "E" && kind !== "L" && kind !== "G") {
      fields.fail(`a row's kind must be N, E, L or G, but is ${quote(fields.text(0))}`);
    }
    const index = fields.intern(names, 1);
    if (index < places.length) fields.fail(`the row ${quote(fields.text(1))} is declared twice`, 1);
    if (index === fileLimits.dimension)
      fields.fail(`there are more rows than the limit of ${index}`);
    places.push(kind === "N" ? -1 : this.count);
    if (kind !== "N") {
      this.nameIndices.push(index);
      this.kinds.push(kind);
    } else if (this.objective < 0 && (this.objectiveName ?? fields.text(1)) === fields.text(1)) {
      this.objective = index;
    }
  }

  /** Ends ROWS. */
  close(): void {
    if (this.objectiveName !== undefined && this.objective < 0) {
      this.fields.fail(`OBJNAME gives ${quote(this.objectiveName)}, which is not an N row`);
    }
    this.sides = floats(this.names.size).fill(NaN);
    this.ranges = floats(this.names.size).fill(NaN);
  }

  /** The function that a name stands for, or −1 for a free row, which is dropped. */
  functionOf(index: number): number {
    return index === this.objective ? this.count : this.places[index];
  }

  /** Reads a row's name and its value from a record of RHS or RANGES, and keeps it if it is used. */
  readValue(section: "RHS" | "RANGES", field: number, isUsed: boolean): void {
    const { fields } = this;
    const index = fields.declared(this.names, field, "ROWS");
    const value = fields.limit(field + 1);
    if (!isUsed) return;
    const values = section === "RHS" ? this.sides : this.ranges;
    if (!Number.isNaN(values[index]))
      fields.fail(`${section} gives ${quote(fields.text(field))} twice`, field);
    values[index] = value;
    if (section === "RHS" && index === this.objective)
      this.constant = -fields.coefficient(field + 1);
  }

  /** The limits of the constraints, once the file is read. */
  finish(): Constraints {
    const { names, nameIndices, kinds } = this;
    const lower = floats(this.count);
    const upper = floats(this.count);
    const name = (row: number) => names.name(nameIndices[row]);
    for (let row = 0; row < kinds.length; row++) {
      const side = this.sides[nameIndices[row]] || 0;
      const range = this.ranges[nameIndices[row]];
      const width = Number.isNaN(range)
        ? kinds[row] === "E"
          ? 0
          : Infinity
        : widen(Math.abs(range));
      const below = kinds[row] === "L" || (kinds[row] === "E" && range < 0);
      lower[row] = widen(below ? (width === Infinity ? -width : side - width) : side);
      upper[row] = widen(below ? side : width === Infinity ? width : side + width);
      if (lower[row] === Infinity || upper[row] === -Infinity) {
        this.fields.fail(`no value meets the infinite right-hand side of ${quote(name(row))}`);
      }
    }
    return { lower, upper, name };
  }
}
