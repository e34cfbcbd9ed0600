import { type Constraints, type Family, InputError } from "@inset/core";
import { floats } from "@inset/core/internal";
import { Built, Comparison, type Formula, requireBuilder } from "../code/operands.js";
import { type Graph, Op } from "../graph/graph.js";
import { describe, isRecord, requireLimits } from "../input.js";
import { type Axis, countOf, indexedName, indicesOf, type Label } from "./axes.js";
import { expandFamily } from "./expansion.js";
import { within } from "./formulas.js";
import { fixedNodes } from "./parameters.js";
import { parseFormula } from "./parser.js";
import type { Scope } from "./scope.js";
import { align, entryOf } from "./shaped.js";
import type { Relation } from "./syntax.js";

/** One constraint as the user stated it. */
interface Statement {
  readonly path: string;
  readonly name: string;
  /** More or fewer than one in a family. */
  readonly instances: Instance[];
}

/** A constraint at one value of its indices. Its sides have the same order of labels. */
interface Instance extends Formula {
  readonly statement: Statement;
  readonly indices: readonly Label[];
  readonly axes: readonly Axis[];
}

/** A row by its nodes. An absent limit is −1. */
interface Row {
  readonly instance: Instance;
  readonly entry: number;
  readonly root: number;
  readonly lower: number;
  readonly upper: number;
}

const longestFormulaAsName = 60;
const deepestList = 32;
const mostRows = 2_000_000;

/** The rows of a model. */
export class Rows {
  /** The rows of each constraint. */
  readonly families: Family[] = [];
  private readonly scope: Scope;
  private readonly statements: Statement[] = [];
  private readonly rows: Row[] = [];
  private rowCount = 0;
  private names: string[] | undefined;

  /** Reads the constraints, in a list or under their names. */
  constructor(scope: Scope, subjectTo: unknown) {
    this.scope = scope;
    if (Array.isArray(subjectTo) || subjectTo instanceof Comparison) {
      this.read(subjectTo, "subjectTo", undefined, 0);
    } else if (isRecord(subjectTo)) {
      for (const [name, given] of Object.entries(subjectTo)) {
        this.read(given, `subjectTo.${name}`, name, 0);
      }
    } else {
      const reason = `must be a list of constraints, or name each, but is ${describe(subjectTo)}`;
      throw new InputError(reason, { path: "subjectTo" });
    }
    const fixed = fixedNodes(scope.builder.graph());
    for (const { name, instances } of this.statements) {
      const offset = this.rows.length;
      for (const instance of instances) {
        const count = countOf(instance.axes);
        for (let entry = 0; entry < count; entry++) this.addRows(instance, entry, fixed);
      }
      const indexOf = (entry: number) => indicesOfRow(this.rows[offset + entry]);
      this.families.push({ name, offset, count: this.rows.length - offset, indexOf });
    }
  }

  /** The node of each row. */
  roots(): number[] {
    return this.rows.map(({ root }) => root);
  }

  /** The limits, by the constants of a graph. */
  constraintsIn({ constants }: Graph): Constraints {
    const [lower, upper] = [floats(this.rows.length), floats(this.rows.length)];
    this.rows.forEach((row, index) => {
      lower[index] = row.lower < 0 ? -Infinity : constants[row.lower];
      upper[index] = row.upper < 0 ? Infinity : constants[row.upper];
      if (lower[index] <= upper[index] && lower[index] < Infinity && upper[index] > -Infinity)
        return;
      const { statement, indices } = row.instance;
      requireLimits(indexedName(statement.path, indices), lower[index], upper[index]);
    });
    return { lower, upper, name: (row) => this.rowNames()[row] };
  }

  private rowNames(): string[] {
    this.names ??= uniqueNames(this.rows);
    return this.names;
  }

  private read(given: unknown, path: string, name: string | undefined, depth: number): void {
    if (Array.isArray(given) && depth < deepestList) {
      for (const [index, item] of given.entries()) {
        this.read(item, `${path}[${index}]`, name && `${name}[${index}]`, depth + 1);
      }
      return;
    }
    const isByLabel = isRecord(given) && !(given instanceof Comparison || given instanceof Built);
    if (isByLabel && name !== undefined && depth < deepestList) {
      for (const [label, item] of Object.entries(given)) {
        this.read(item, `${path}.${label}`, `${name}[${label}]`, depth + 1);
      }
      return;
    }
    const text = typeof given === "string" ? given.trim() : "";
    const readable = text !== "" && text.length <= longestFormulaAsName && !text.includes("\n");
    const statement = { path, name: name || (readable ? text : path), instances: [] };
    this.statements.push(statement);
    within(path, () => this.expand(statement, given));
  }

  private expand(statement: Statement, given: unknown): void {
    if (given instanceof Comparison) {
      this.addInstance(statement, requireBuilder(this.scope.builder, given).formula, []);
      return;
    }
    if (typeof given !== "string") {
      throw new InputError(`expected a constraint such as "x <= 1", but found ${describe(given)}`);
    }
    const syntax = parseFormula(given);
    const { relations } = syntax;
    if (relations.length === 0) throw new InputError('a constraint needs "<=", ">=" or "=="');
    if (relations.some((relation) => relation !== relations[0])) {
      throw new InputError("the comparisons of a chain must all be the same, as in 0 <= x <= 1");
    }
    expandFamily(syntax, this.scope, mostRows, (sides, indices) =>
      this.addInstance(statement, { sides, relations }, indices),
    );
  }

  private addInstance(statement: Statement, formula: Formula, indices: readonly Label[]): void {
    const { relations } = formula;
    const { axes, operands: sides } = align(formula.sides);
    // A chain of two comparisons is most often one row.
    this.rowCount += Math.max(1, countOf(axes)) * Math.max(1, relations.length - 1);
    if (this.rowCount > mostRows) throw new InputError(`a model may have at most ${mostRows} rows`);
    statement.instances.push({ statement, sides, relations, indices, axes });
  }

  /** A chain between two fixed ends is one row. Any other gives a row for each comparison. */
  private addRows(instance: Instance, entry: number, fixed: Uint8Array): void {
    const { relations } = instance;
    const sides = instance.sides.map((side) => entryOf(side, entry));
    const add = (root: number, lower: number, upper: number) =>
      this.rows.push({ instance, entry, root, lower, upper });
    const limit = (root: number, relation: Relation, node: number) =>
      add(root, relation === "<=" ? -1 : node, relation === ">=" ? -1 : node);
    if (sides.length === 3 && relations[0] !== "==" && fixed[sides[0]] && fixed[sides[2]]) {
      if (relations[0] === "<=") add(sides[1], sides[0], sides[2]);
      else add(sides[1], sides[2], sides[0]);
      return;
    }
    const { builder } = this.scope;
    relations.forEach((relation, index) => {
      const [a, b] = [sides[index], sides[index + 1]];
      if (fixed[b]) limit(a, relation, b);
      else if (fixed[a]) limit(b, mirrored[relation], a);
      else limit(builder.binary(Op.subtract, a, b), relation, builder.constant(0));
    });
  }
}

const mirrored = { "<=": ">=", ">=": "<=", "==": "==" } as const;

function indicesOfRow({ instance, entry }: Row): Label[] {
  return [...instance.indices, ...indicesOf(instance.axes, entry)];
}

/** Numbers the repeats of a name: "budget", "budget #2", and so on. */
function uniqueNames(rows: readonly Row[]): string[] {
  const wanted = rows.map((row) => indexedName(row.instance.statement.name, indicesOfRow(row)));
  const taken = new Set(wanted);
  const counts = new Map<string, number>();
  return wanted.map((name) => {
    let count = (counts.get(name) ?? 0) + 1;
    while (count > 1 && taken.has(`${name} #${count}`)) count++;
    counts.set(name, count);
    return count === 1 ? name : `${name} #${count}`;
  });
}
