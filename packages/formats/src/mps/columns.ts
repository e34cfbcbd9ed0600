import { ints, type LinearParts } from "@inset/model/graph";
import { Entries } from "../input/entries.js";
import { quote } from "../input/messages.js";
import { fileLimits } from "../limits.js";
import type { Fields } from "./fields.js";
import { NameTable } from "./name-table.js";
import type { Rows } from "./rows.js";

/** The COLUMNS section: the variables, and the linear part of every function. */
export class Columns {
  readonly names = new NameTable();
  private readonly entries: Entries;
  /** For each row's name, the last column with an entry in it, plus 1. */
  private readonly lastColumns: Int32Array;
  private column = -1;
  private integersFollow = false;

  constructor(
    private readonly fields: Fields,
    private readonly rows: Rows,
  ) {
    this.entries = new Entries(4 * rows.names.size);
    this.lastColumns = ints(rows.names.size);
  }

  /** Reads a record. */
  read(): void {
    const { fields, rows, lastColumns } = this;
    if (fields.count !== 3 && fields.count !== 5) {
      fields.expected("a column, and one or two pairs of a row and a value");
    }
    for (let field = 1; field < fields.count; field += 2) {
      const index = fields.find(rows.names, field);
      if (index < 0) {
        if (field === 1 && this.readMarker()) return;
        fields.declared(rows.names, field, "ROWS");
      }
      if (field === 1 && !fields.holds(this.names, 0, this.column)) this.declare();
      if (lastColumns[index] === this.column + 1) {
        fields.fail(
          `${quote(fields.text(0))} has two entries in the row ${quote(fields.text(field))}`,
          field,
        );
      }
      lastColumns[index] = this.column + 1;
      const value = fields.coefficient(field + 1);
      const target = rows.functionOf(index);
      if (target >= 0 && value !== 0) this.entries.add(target, this.column, value);
    }
  }

  /** The linear parts, once the file is read. */
  finish(): LinearParts {
    return this.entries.compress(this.rows.count + 1);
  }

  private declare(): void {
    const { fields } = this;
    if (this.integersFollow) {
      fields.fail(
        `integer variables are not supported: ${quote(fields.text(0))} follows an INTORG marker`,
      );
    }
    if (fields.intern(this.names, 0) !== ++this.column) {
      fields.fail(
        `the column ${quote(fields.text(0))} is declared twice: its entries must stand together`,
      );
    }
    if (this.column === fileLimits.dimension)
      fields.fail(`there are more columns than the limit of ${this.column}`);
  }

  private readMarker(): boolean {
    const { fields } = this;
    if (!/^['"]?MARKER['"]?$/i.test(fields.text(1))) return false;
    const marker = fields.text(2).replace(/['"]/g, "").toUpperCase();
    if (marker !== "INTORG" && marker !== "INTEND")
      fields.fail(`the marker ${quote(marker)} is not supported`, 2);
    this.integersFollow = marker === "INTORG";
    return true;
  }
}
