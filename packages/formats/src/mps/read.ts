import { InputError } from "@inset/core";
import { ints } from "@inset/core/internal";
import { type Definition, GraphBuilder } from "@inset/model/internal";
import { quote } from "../input/messages.js";
import type { ReadOptions } from "../options.js";
import { Bounds } from "./bounds.js";
import { Columns } from "./columns.js";
import { Fields } from "./fields.js";
import { NameTable } from "./name-table.js";
import { Quadratics } from "./quadratic.js";
import { Rows } from "./rows.js";

// biome-ignore format: a table
const titles = [
  "NAME", "OBJSENSE", "OBJSENS", "OBJNAME", "ROWS", "COLUMNS", "RHS", "RANGES", "BOUNDS",
  "QUADOBJ", "QMATRIX", "QSECTION", "QCMATRIX", "ENDATA",
] as const;
type Title = (typeof titles)[number];

const refusedSections: Readonly<Partial<Record<string, string>>> = {
  SOS: "special ordered sets (SOS)",
  SETS: "special ordered sets (SOS)",
  INDICATORS: "indicator constraints",
  CSECTION: "cones (CSECTION)",
  GENCONS: "general constraints (GENCONS)",
  PWLOBJ: "piecewise-linear objectives (PWLOBJ)",
  LAZYCONS: "lazy constraints (LAZYCONS)",
  USERCUTS: "user cuts (USERCUTS)",
};

/**
 * Reads MPS or QPS from UTF-8. A file does not say whether it is free or fixed. The two differ
 * only where a name holds a space, and then the free reading fails and the fixed one is tried.
 */
export function readMps(bytes: Uint8Array, options: ReadOptions): Definition {
  let furthest: InputError | undefined;
  for (const fixed of [false, true]) {
    try {
      return new Sections(new Fields(bytes, options.name), fixed).read(options);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      if (!furthest || (error.place.line ?? 0) > (furthest.place.line ?? 0)) furthest = error;
    }
  }
  throw furthest;
}

/** Walks through the sections of a file, and hands their records to those who read them. */
class Sections {
  private readonly rows: Rows;
  private sense: Definition["sense"] = "minimize";
  /** The title of the section that comes next. */
  private title: Title = "NAME";

  constructor(
    private readonly fields: Fields,
    private readonly fixed: boolean,
  ) {
    this.rows = new Rows(fields);
  }

  read(options: ReadOptions): Definition {
    const { fields, rows } = this;
    if (this.nextRecord()) fields.fail(`expected NAME or ROWS, but found ${quote(fields.text(0))}`);
    while (this.readPreamble());
    this.require("ROWS");
    while (this.nextRecord()) rows.declare();
    rows.close();
    this.require("COLUMNS");
    const columns = new Columns(fields, rows);
    while (this.nextRecord()) columns.read();
    if (columns.names.size === 0) fields.fail("the model has no variables");
    const bounds = new Bounds(fields, columns.names);
    const quadratics = new Quadratics(fields, columns.names);
    while (this.title !== "ENDATA") this.readOptional(bounds, quadratics);
    const builder = new GraphBuilder(1);
    const roots = ints(rows.count + 1).fill(-1);
    if (rows.constant !== 0) roots[rows.count] = builder.constant(rows.constant);
    const constraints = rows.finish();
    if (fields.next() && !fields.indented && /^(?:NAME|Q[A-Z]+)$/i.test(fields.text(0))) {
      fields.fail("the model goes on after ENDATA");
    }
    return {
      sense: this.sense,
      variables: bounds.finish(options),
      constraints,
      graph: builder.graph(),
      roots,
      linear: columns.finish(),
      quadratic: quadratics.finish(),
    };
  }

  /** Reads a section that may precede ROWS, if one is next. Its value may follow its title. */
  private readPreamble(): boolean {
    const { fields, title } = this;
    if (title !== "NAME" && !title.startsWith("OBJ")) return false;
    if (title !== "NAME") {
      const field = fields.count > 1 ? 1 : 0;
      if (field === 0 && !this.nextRecord()) fields.fail(`${title} has no value`);
      fields.joinFrom(field);
      const value = fields.text(field);
      if (title === "OBJNAME") this.rows.objectiveName = value;
      else if (/^M(?:IN|AX)(?:IMI[SZ]E)?$/i.test(value))
        this.sense = /X/i.test(value) ? "maximize" : "minimize";
      else fields.fail(`OBJSENSE must be MIN or MAX, but is ${quote(value)}`, field);
    }
    if (this.nextRecord())
      fields.fail(`expected the title of a section, but found ${quote(fields.text(0))}`);
    return true;
  }

  /** Reads one of the sections that may follow COLUMNS, in any order. */
  private readOptional(bounds: Bounds, quadratics: Quadratics): void {
    const { fields, rows, title } = this;
    const sets = new NameTable();
    if (title === "RHS" || title === "RANGES") {
      while (this.nextRecord()) {
        if (fields.count < 2 || fields.count > 5)
          fields.expected("a set, and one or two pairs of a row and a value");
        const first = fields.count % 2;
        if (first === 1) this.requireOneSet(sets, 0);
        for (let field = first; field < fields.count; field += 2) rows.readValue(title, field);
      }
    } else if (title === "BOUNDS") {
      while (this.nextRecord()) if (bounds.read()) this.requireOneSet(sets, 1);
    } else if (
      title === "QUADOBJ" ||
      title === "QMATRIX" ||
      title === "QSECTION" ||
      title === "QCMATRIX"
    ) {
      const namesRow = fields.count > 1 && (title === "QSECTION" || title === "QCMATRIX");
      if (namesRow) fields.joinFrom(1);
      else if (title === "QCMATRIX") fields.expected("QCMATRIX and the name of a row");
      quadratics.open(
        title,
        namesRow ? rows.functionOf(fields.declared(rows.names, 1, "ROWS")) : rows.count,
      );
      while (this.nextRecord()) quadratics.read();
      quadratics.close();
    } else if (title.startsWith("OBJSENS")) this.readPreamble();
    else fields.fail(`${title} is out of place: it comes once, and before RHS and BOUNDS`);
  }

  /** Some programs take the first of several sets and others merge them, so neither is safe. */
  private requireOneSet(sets: NameTable, field: number): void {
    const { fields } = this;
    if (fields.holds(sets, field, sets.size - 1) || fields.intern(sets, field) === 0) return;
    const names = `${quote(sets.name(0))} and ${quote(sets.name(1))}`;
    fields.fail(`${this.title} has the sets ${names}: keep one, or give them one name`, field);
  }

  private require(title: Title): void {
    if (this.title !== title) this.fields.fail(`expected ${title}, but found ${this.title}`);
  }

  /** Moves to the next record of the section. False at the title of the next section. */
  private nextRecord(): boolean {
    const { fields } = this;
    if (!fields.next()) fields.failAt("the file is truncated: it ends before ENDATA", Infinity);
    if (fields.indented && fields.count > 1) {
      if (this.fixed) fields.splitAtColumns();
      return true;
    }
    const word = fields.text(0).toUpperCase();
    const title = titles.find((known) => known === word);
    // Free files need not indent their records, and a set is often named after its section.
    const isTitle = fields.count < 3 || word === "NAME" || word.startsWith("Q");
    if (title && isTitle) {
      this.title = title;
      return false;
    }
    const refused = refusedSections[word];
    if (refused) fields.fail(`${refused} are not supported`);
    if (fields.count === 1 && !fields.indented && !this.title.startsWith("OBJ")) {
      if ("ENDATA".startsWith(word)) fields.expected("ENDATA");
      fields.fail(`there is no section ${quote(fields.text(0))} in MPS`);
    }
    return true;
  }
}
