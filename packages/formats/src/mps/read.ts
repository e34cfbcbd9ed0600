import { InputError } from "@inset/core";
import { ints } from "@inset/core/internal";
import { type Definition, GraphBuilder } from "@inset/model/internal";
import { quote, warn } from "../input/messages.js";
import type { ReadOptions } from "../options.js";
import { Bounds } from "./bounds.js";
import { Columns } from "./columns.js";
import { Fields } from "./fields.js";
import type { NameTable } from "./name-table.js";
import { Quadratics } from "./quadratic.js";
import { Rows } from "./rows.js";
import { senseInComments, senseNamed } from "./sense.js";
import { Sets } from "./sets.js";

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
      const sections = new Sections(new Fields(bytes, options.name), fixed);
      const definition = sections.read();
      for (const message of sections.warnings) warn(options, message);
      return definition;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      if (!furthest || (error.place.line ?? 0) > (furthest.place.line ?? 0)) furthest = error;
    }
  }
  throw furthest;
}

/** Walks through the sections of a file, and hands their records to those who read them. */
class Sections {
  /** Held back until this reading of the file has proved right. */
  readonly warnings: string[] = [];
  private readonly rows: Rows;
  private readonly sets: Readonly<Record<"RHS" | "RANGES" | "BOUNDS", Sets>>;
  private columnNames: NameTable | undefined;
  /** As OBJSENSE gives it. */
  private sense: Definition["sense"] | undefined;
  /** The title of the section that comes next. */
  private title: Title = "NAME";

  constructor(
    private readonly fields: Fields,
    private readonly fixed: boolean,
  ) {
    this.rows = new Rows(fields);
    this.sets = {
      RHS: new Sets(fields, "RHS"),
      RANGES: new Sets(fields, "RANGES"),
      BOUNDS: new Sets(fields, "BOUNDS"),
    };
    fields.isName = (field) => this.isName(field);
  }

  read(): Definition {
    const { fields, rows, warnings } = this;
    if (this.nextRecord()) fields.fail(`expected NAME or ROWS, but found ${quote(fields.text(0))}`);
    while (this.readPreamble());
    this.require("ROWS");
    const commented = senseInComments(fields.textBefore());
    while (this.nextRecord()) rows.declare();
    rows.close();
    this.require("COLUMNS");
    const columns = new Columns(fields, rows);
    this.columnNames = columns.names;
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
    const sense = this.sense ?? commented ?? "minimize";
    if (commented && commented !== sense)
      warnings.push(`a SENSE comment says ${commented}, but OBJSENSE is followed`);
    warnings.push(...Object.values(this.sets).flatMap((sets) => sets.warnings()));
    return {
      sense,
      variables: bounds.finish(warnings),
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
      else {
        this.sense =
          senseNamed(value) ??
          fields.fail(`OBJSENSE must be MIN or MAX, but is ${quote(value)}`, field);
      }
    }
    if (this.nextRecord())
      fields.fail(`expected the title of a section, but found ${quote(fields.text(0))}`);
    return true;
  }

  /** Reads one of the sections that may follow COLUMNS, in any order. */
  private readOptional(bounds: Bounds, quadratics: Quadratics): void {
    const { fields, rows, title } = this;
    if (title === "RHS" || title === "RANGES") {
      while (this.nextRecord()) {
        if (fields.count < 2 || fields.count > 5)
          fields.expected("a set, and one or two pairs of a row and a value");
        const first = fields.count % 2;
        const isUsed = this.sets[title].isUsed(first === 1 ? 0 : undefined);
        for (let field = first; field < fields.count; field += 2)
          rows.readValue(title, field, isUsed);
      }
    } else if (title === "BOUNDS") {
      while (this.nextRecord()) bounds.read(this.sets.BOUNDS);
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
      quadratics.close(this.warnings);
    } else if (title.startsWith("OBJSENS")) this.readPreamble();
    else fields.fail(`${title} is out of place: it comes once, and before RHS and BOUNDS`);
  }

  /** A word that begins with `$` is a name if it is declared, or stands where a new name does. */
  private isName(field: number): boolean {
    const { fields, rows, columnNames, title } = this;
    const isDeclared = (at: number) =>
      at < fields.count &&
      (fields.find(rows.names, at) >= 0 || (!!columnNames && fields.find(columnNames, at) >= 0));
    if (isDeclared(field)) return true;
    if (field === 1 && /^OBJNAME$/i.test(fields.text(0))) return true;
    if (title === "OBJNAME") return field === 0 && rows.objectiveName === undefined;
    if (title === "ROWS") return field === 1 && fields.code(0).length === 1;
    // A column or a set, which a row or a column follows.
    return field === (title === "BOUNDS" ? 1 : 0) && isDeclared(field + 1);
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
      fields.forgetColumn();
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
