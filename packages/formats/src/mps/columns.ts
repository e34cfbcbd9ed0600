import { ints } from "@inset/core/internal";
import type { LinearParts } from "@inset/model/internal";
import { Entries } from "../input/entries.js";
import { quote } from "../input/messages.js";
import { fileLimits } from "../limits.js";
import type { Fields } from "./fields.js";
import { NameTable } from "./name-table.js";
import { PairTable } from "./pair-table.js";
import type { Rows } from "./rows.js";

/** The COLUMNS section: the variables, and the linear part of every function. */
export class Columns {
  readonly names = new NameTable();
  private readonly entries: Entries;
  /** For each row's name, the last column with an entry in it, plus 1. */
  private readonly lastColumns: Int32Array;
  /** Where each column that is written in several stretches was last taken up again. */
  private readonly resumed = new Map<number, number>();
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
    const first = fields.firstPair("a column, and one or two pairs of a row and a value");
    for (let field = first; field < fields.count; field += 2) {
      const index = fields.find(rows.names, field);
      if (index < 0) {
        if (field === 1 && this.readMarker()) return;
        fields.declared(rows.names, field, "ROWS");
      }
      if (field === 1 && !fields.holds(this.names, 0, this.column)) this.declare();
      if (lastColumns[index] === this.column + 1) {
        fields.fail(
          `${quote(this.names.name(this.column))} has two entries in the row ${quote(fields.text(field))}`,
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
    if (this.resumed.size > 0) this.checkResumed();
    return this.entries.compress(this.rows.count + 1);
  }

  /** `lastColumns` sees a repeated entry only within one stretch. */
  private checkResumed(): void {
    const { entries, resumed } = this;
    const table = new PairTable(entries, entries.length);
    for (let entry = 0; entry < entries.length; entry++) {
      if (table.add(entry)) continue;
      const column = entries.columns[entry];
      const reason = `${quote(this.names.name(column))} is taken up again, and has two entries in one row`;
      this.fields.failAt(reason, resumed.get(column) ?? 0);
    }
  }

  private declare(): void {
    const { fields } = this;
    if (this.integersFollow) {
      fields.fail(
        `integer variables are not supported: ${quote(fields.text(0))} follows an INTORG marker`,
      );
    }
    const known = this.names.size;
    this.column = fields.intern(this.names, 0);
    if (this.column < known) this.resumed.set(this.column, fields.offset);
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
    fields.forgetColumn();
    return true;
  }
}
