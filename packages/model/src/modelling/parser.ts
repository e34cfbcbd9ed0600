import type { InputError } from "@inset/core";
import { Op } from "../graph/graph.js";
import { Brackets } from "./brackets.js";
import { Scanner, type Token } from "./scanner.js";
import { nameOf, type Relation, type Step, type Syntax, type Test } from "./syntax.js";

/** An operator that waits for its right operand, whose steps begin at `start`. */
interface Waiting {
  readonly step: Step;
  readonly precedence: number;
  readonly start: number;
}

const precedences = { or: 1, and: 2, not: 3, test: 4, sum: 5, product: 6, sign: 7, power: 8 };
const arithmetic: Partial<Record<Token, { op: Op; precedence: number }>> = {
  "+": { op: Op.add, precedence: precedences.sum },
  "-": { op: Op.subtract, precedence: precedences.sum },
  "*": { op: Op.multiply, precedence: precedences.product },
  "/": { op: Op.divide, precedence: precedences.product },
  "^": { op: Op.power, precedence: precedences.power },
};
const tests: readonly string[] = ["<=", ">=", "==", "<", ">", "!="];
const deepestNesting = 1_000_000;

/** Reads the syntax of a formula, and looks up no name. An error has the column in the text. */
export function parseFormula(text: string): Syntax {
  return new Parser(text).formula();
}

/** Operator precedence on explicit stacks, so that depth costs no recursion. */
class Parser {
  private readonly scanner: Scanner;
  private readonly steps: Step[] = [];
  private readonly pending: (Waiting | Brackets)[] = [];
  /** The brackets among those pending, within the whole formula's. */
  private readonly nesting = [new Brackets("formula", 0, this.steps)];
  private readonly relations: Relation[] = [];
  private relationPosition = 0;
  private readonly names = new Set<string>();
  private readonly indices = new Set<string>();

  constructor(text: string) {
    this.scanner = new Scanner(text);
  }

  formula(): Syntax {
    const { scanner, relations } = this;
    for (; ; scanner.advance()) {
      this.readOperand();
      for (; scanner.at(")") || scanner.at("]"); scanner.advance()) this.close();
      if (scanner.at("end")) break;
      this.readOperator();
    }
    const open = this.reduce(0);
    if (open.kind !== "formula") {
      throw scanner.error(`this "${scanner.text[open.position]}" is never closed`, open.position);
    }
    const { body: steps, clauses } = open.takeGenerator();
    const names = [...this.names].filter((name) => !this.indices.has(name));
    const { relationPosition } = this;
    return { text: scanner.text, steps, relations, relationPosition, clauses, names };
  }

  private get brackets(): Brackets {
    return this.nesting[this.nesting.length - 1];
  }

  /** Reads signs and opening brackets, up to and including a number, a label or a name. */
  private readOperand(): void {
    const { scanner, steps } = this;
    for (;;) {
      const { token, word, start: position } = scanner;
      if (this.atGapInSlice()) return;
      if (!["(", "[", "-", "+", "number", "label", "name"].includes(token)) {
        const found = token === "end" ? "the formula ends" : `found "${word}"`;
        throw scanner.error(`expected a number, a name or "(", but ${found}`);
      }
      scanner.advance();
      if (token === "(" || token === "[") this.open(token === "(" ? "group" : "list", position);
      else if (token === "-")
        this.wait({ kind: "unary", position, op: Op.negate }, precedences.sign);
      else if (token === "number") {
        const value = Number(word.replace("−", "-"));
        if (value === Infinity) throw scanner.error("this number is too large", position);
        steps.push({ kind: "number", position, value });
        return;
      } else if (token === "label") {
        steps.push({ kind: "label", position, label: word.slice(1, -1) });
        return;
      } else if (token === "name" && this.readName(word.normalize(), position)) return;
    }
  }

  /** Whether a part of a slice is left out here, as on both sides of the colon in `x[:]`. */
  private atGapInSlice(): boolean {
    const { scanner, brackets } = this;
    if (brackets.kind !== "index" || this.pending.at(-1) !== brackets) return false;
    if (brackets.inGenerator) return false;
    return scanner.at(":") || (brackets.inSlice && (scanner.at(",") || scanner.at("]")));
  }

  /** Goes on after a name. Returns whether the name is a whole operand. */
  private readName(name: string, position: number): boolean {
    const { scanner, steps } = this;
    const beforeOperand = ["name", "number", "label", "("].includes(scanner.token);
    if (name === "not" && beforeOperand && this.brackets.inCondition) {
      this.wait({ kind: "unary", position, op: Op.not }, precedences.not);
      return false;
    }
    if (scanner.at("(")) {
      this.open("call", scanner.start, { name, position });
      scanner.advance();
      return false;
    }
    if (scanner.at(".")) {
      scanner.advance();
      steps.push({ kind: "column", position, table: name, column: scanner.word.normalize() });
      scanner.advance();
      return true;
    }
    steps.push({ kind: "name", position, name });
    const mayBeLabel = this.brackets.kind === "index" && (scanner.at(",") || scanner.at("]"));
    if (!mayBeLabel) this.names.add(name);
    return true;
  }

  /** Reads what stands between two operands, and stops at its last token. */
  private readOperator(): void {
    const { scanner } = this;
    const { token, word, start: position } = scanner;
    const infix = arithmetic[token];
    if (infix) {
      const { op, precedence } = infix;
      this.reduce(op === Op.power ? precedence + 1 : precedence);
      this.wait({ kind: "binary", position, op }, precedence);
    } else if (token === "@" || token === "%") {
      this.reduce(precedences.product);
      this.wait({ kind: token, position }, precedences.product);
    } else if (token === "[") {
      this.open("index", position, { name: nameOf(this.steps[this.steps.length - 1]), position });
    } else if (token === ",") this.readComma();
    else if (token === ":") this.readColon();
    else if (tests.includes(token)) this.readTest(token as Test);
    else if (word === "for" || (word === "if" && this.brackets.inGenerator)) this.readClause();
    else if (!this.brackets.inCondition) throw this.missingOperator();
    else if (word === "and" || word === "or") {
      this.reduce(precedences[word]);
      this.wait({ kind: "logic", position, op: Op[word], right: [] }, precedences[word]);
    } else {
      if (word === "not") scanner.advance();
      if (!scanner.atWord("in")) throw this.missingOperator();
      this.readTest(word === "not" ? "not in" : "in");
    }
  }

  private readTest(test: Test): void {
    const { scanner } = this;
    const position = scanner.start;
    if (this.brackets.inCondition) {
      this.reduce(precedences.test + 1);
      const top = this.pending.at(-1);
      if (top && "step" in top && top.step.kind === "compare") top.step.tests.push(test);
      else this.wait({ kind: "compare", position, tests: [test] }, precedences.test);
      return;
    }
    if (test === "!=") throw scanner.error('"not equal" cannot be a constraint');
    if (test === "<" || test === ">") {
      throw scanner.error(
        `a strict "${test}" may leave no optimum. Write "${test}=", with a gap if you need one`,
      );
    }
    const open = this.reduce(0);
    if (open.kind !== "formula") {
      throw scanner.error('a comparison cannot stand inside brackets, except after "if"');
    }
    if (open.inGenerator) throw scanner.error('a comparison stands before "for", or after "if"');
    if (this.relations.push(test as Relation) === 1) this.relationPosition = position;
  }

  private readClause(): void {
    const { scanner } = this;
    const position = scanner.start;
    const open = this.reduce(0);
    if (open.kind === "index") throw scanner.error('"for" cannot stand in an index');
    let index: string | undefined;
    if (scanner.atWord("for")) {
      scanner.advance();
      if (!scanner.at("name")) throw scanner.error('expected the name of an index after "for"');
      index = scanner.word.normalize();
      this.indices.add(index);
      scanner.advance();
      if (!scanner.atWord("in")) throw scanner.error(`expected "in" after "for ${index}"`);
    }
    open.openClause(index, position);
  }

  private readColon(): void {
    const open = this.reduce(0);
    if (open.kind === "index" && open.endSlicePart() <= 2) return;
    throw this.scanner.error('a ":" belongs only to a slice, as in x[1:4] or x[::2]');
  }

  private readComma(): void {
    const decimal = this.scanner.atDecimalComma();
    const open = this.reduce(0);
    if (open.kind === "formula" || open.kind === "group") {
      throw this.scanner.error(
        decimal
          ? "a decimal comma or a thousands separator is not accepted: write 1.5 or 1500"
          : 'a "," belongs only between arguments, indices or the entries of a list',
      );
    }
    open.nextItem(this.scanner.start, decimal);
  }

  private open(kind: Brackets["kind"], position: number, subject?: Brackets["subject"]): void {
    const withinCondition = kind === "group" && this.brackets.inCondition;
    const brackets = new Brackets(kind, position, this.steps, withinCondition, subject);
    this.nesting.push(brackets);
    this.push(brackets);
  }

  private close(): void {
    const { scanner } = this;
    const open = this.reduce(0);
    if (open.kind === "formula") throw scanner.error(`this "${scanner.word}" closes nothing`);
    const closing = scanner.text[open.position] === "(" ? ")" : "]";
    if (!scanner.at(closing)) throw scanner.error(`expected "${closing}"`);
    open.close(scanner);
    this.pending.pop();
    this.nesting.pop();
  }

  private wait(step: Step, precedence: number): void {
    this.push({ step, precedence, start: this.steps.length });
  }

  private push(pending: Waiting | Brackets): void {
    if (this.pending.push(pending) <= deepestNesting) return;
    throw this.scanner.error(`the formula is nested more than ${deepestNesting} deep`);
  }

  /** Emits the waiting operators of at least this precedence. Returns the brackets around them. */
  private reduce(precedence: number): Brackets {
    const { steps } = this;
    for (; ; this.pending.pop()) {
      const top = this.pending.at(-1);
      if (!top || top instanceof Brackets || top.precedence < precedence) return this.brackets;
      const { step, start } = top;
      steps.push(step.kind === "logic" ? { ...step, right: steps.splice(start) } : step);
    }
  }

  private missingOperator(): InputError {
    const { word } = this.scanner;
    const advice =
      word === "if" ? 'Write if(a <= b, c, d), or put "if" after "for"' : 'To multiply, write "*"';
    return this.scanner.error(`an operator is missing before "${word}". ${advice}`);
  }
}
