import { type Constraints, InputError } from "@inset/core";
import { floats } from "@inset/core/internal";
import { Comparison, requireBuilder } from "../code/operands.js";
import { type Graph, Op } from "../graph/graph.js";
import { describe, isRecord, requireLimits } from "../input.js";
import { within } from "./formulas.js";
import { fixedNodes } from "./parameters.js";
import { type Formula, parseFormula, type Relation, type Scope } from "./parser.js";
import { align, entryOf } from "./shaped.js";

/** One constraint as the user stated it. */
interface Statement {
  readonly path: string;
  readonly name: string;
  readonly formula: Formula;
  /** Absent if every side is a scalar. */
  readonly length: number | undefined;
}

/** A row by its nodes. An absent limit is −1. */
interface Row {
  readonly statement: Statement;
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
    for (const statement of this.statements) {
      for (let entry = 0; entry < (statement.length ?? 1); entry++) {
        this.addRows(statement, entry, fixed);
      }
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
      requireLimits(row.statement.path, lower[index], upper[index]);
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
    const text = typeof given === "string" ? given.trim() : "";
    const readable = text !== "" && text.length <= longestFormulaAsName && !text.includes("\n");
    within(path, () => {
      const formula = this.formulaOf(given);
      const length = align(formula.sides).axes[0]?.length;
      this.rowCount += length ?? 1;
      if (this.rowCount > mostRows)
        throw new InputError(`a model may have at most ${mostRows} rows`);
      this.statements.push({ path, name: name || (readable ? text : path), formula, length });
    });
  }

  private formulaOf(given: unknown): Formula {
    if (given instanceof Comparison) return requireBuilder(this.scope.builder, given).formula;
    if (typeof given !== "string") {
      throw new InputError(`expected a constraint such as "x <= 1", but found ${describe(given)}`);
    }
    const formula = parseFormula(given, this.scope);
    const [first, ...others] = formula.relations;
    if (first === undefined) throw new InputError('a constraint needs "<=", ">=" or "=="');
    if (others.every((relation) => relation === first)) return formula;
    throw new InputError("the comparisons of a chain must all be the same, as in 0 <= x <= 1");
  }

  /** A chain between two fixed ends is one row. Any other gives a row for each comparison. */
  private addRows(statement: Statement, entry: number, fixed: Uint8Array): void {
    const { relations } = statement.formula;
    const sides = statement.formula.sides.map((side) => entryOf(side, entry));
    const add = (root: number, lower: number, upper: number) =>
      this.rows.push({ statement, entry, root, lower, upper });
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

/** Numbers the repeats of a name: "budget", "budget #2", and so on. */
function uniqueNames(rows: readonly Row[]): string[] {
  const wanted = rows.map(({ statement: { name, length }, entry }) =>
    length === undefined ? name : `${name}[${entry}]`,
  );
  const taken = new Set(wanted);
  const counts = new Map<string, number>();
  return wanted.map((name) => {
    let count = (counts.get(name) ?? 0) + 1;
    while (count > 1 && taken.has(`${name} #${count}`)) count++;
    counts.set(name, count);
    return count === 1 ? name : `${name} #${count}`;
  });
}
