import { InputError } from "@inset/core";
import { suggestion } from "@inset/core/internal";
import type { GraphBuilder } from "../graph/builder.js";
import { Op } from "../graph/graph.js";
import { type FormulaFunction, formulaFunctions } from "./functions.js";
import { applyBinary, applyUnary, mostVectorEntries, requireFinite } from "./operations.js";
import { Scanner, type Token } from "./scanner.js";
import type { Nodes } from "./shaped.js";

/** The graph being built, and what each declared name stands for in it. */
export interface Scope {
  /** Receives the nodes. */
  readonly builder: GraphBuilder;
  /** The keys are in Unicode normal form C. */
  readonly symbols: ReadonlyMap<string, Nodes>;
  /** How many entries of vectors the formulas so far have named or computed. */
  vectorEntries: number;
}

/** How two sides of a constraint compare. */
export type Relation = "<=" | ">=" | "==";

/** Expressions with a relation between each and the next. */
export interface Formula {
  /** The expressions. */
  readonly sides: readonly Nodes[];
  /** One fewer than the sides. */
  readonly relations: readonly Relation[];
}

/** An operator or an opening parenthesis that waits for its operands. */
type Pending = { readonly position: number } & (
  | { readonly kind: "operator"; readonly op: Op; readonly precedence: number }
  | { readonly kind: "group" }
  | Call
);

interface Call {
  readonly kind: "call";
  readonly name: string;
  readonly callee: FormulaFunction;
  /** How many operands were on the stack before the arguments. */
  readonly height: number;
  /** The position of a comma between two digits. */
  decimalComma?: number;
  /** The position of the latest comma. */
  lastComma?: number;
}

const infixOperators: Partial<Record<Token, { op: Op; precedence: number }>> = {
  "+": { op: Op.add, precedence: 1 },
  "-": { op: Op.subtract, precedence: 1 },
  "*": { op: Op.multiply, precedence: 2 },
  "/": { op: Op.divide, precedence: 2 },
  "^": { op: Op.power, precedence: 4 },
};
const infinityNames = ["inf", "Inf", "Infinity"];
const loneWord = /[\s+]*([\w.]+)\s*/y;
const signPrecedence = 3;
const deepestNesting = 1_000_000;
const decimalCommaAdvice = "write decimals with a point, and put a space after a comma";

/** Reads a formula. An error has the column, counted from the start of the text. */
export function parseFormula(text: string, scope: Scope): Formula {
  return new Parser(text, scope).formula();
}

/** Operator precedence on explicit stacks, so that depth costs no recursion. */
class Parser {
  private readonly scanner: Scanner;
  private readonly scope: Scope;
  private readonly operands: Nodes[] = [];
  private readonly pending: Pending[] = [];

  constructor(text: string, scope: Scope) {
    this.scanner = new Scanner(text);
    this.scope = scope;
  }

  formula(): Formula {
    const { scanner } = this;
    const relations: Relation[] = [];
    for (; ; scanner.advance()) {
      this.readOperand();
      for (; scanner.at(")"); scanner.advance()) this.closeParenthesis();
      const { token, start } = scanner;
      const infix = infixOperators[token];
      if (infix) {
        const { op, precedence } = infix;
        this.reduce(op === Op.power ? precedence + 1 : precedence);
        this.wait({ kind: "operator", position: start, op, precedence });
      } else if (token === ",") this.readComma();
      else if (token === "<=" || token === ">=" || token === "==") {
        if (this.reduce(0)) throw scanner.error('a comparison cannot stand inside "(" and ")"');
        relations.push(token);
      } else if (token === "end") break;
      else throw this.missingOperator();
    }
    const open = this.reduce(0);
    if (open) throw scanner.error('this "(" is never closed', open.position);
    return { sides: this.operands, relations };
  }

  /** Reads signs and opening parentheses, up to and including a number or a name. */
  private readOperand(): void {
    const { scanner } = this;
    for (; ; scanner.advance()) {
      const { token, start: position } = scanner;
      if (token === "(") this.wait({ kind: "group", position });
      else if (token === "-") {
        this.wait({ kind: "operator", position, op: Op.negate, precedence: signPrecedence });
      } else if (token === "number") {
        this.operands.push(this.readNumber());
        return;
      } else if (token === "name") {
        const name = scanner.word;
        scanner.advance();
        if (!scanner.at("(")) {
          this.operands.push(this.counted(this.readIndex(name, this.lookUp(name, position))));
          return;
        }
        this.openCall(name, position);
      } else if (token !== "+") {
        const found = token === "end" ? "the formula ends" : `found "${scanner.word}"`;
        throw scanner.error(`expected a number, a name or "(", but ${found}`);
      }
    }
  }

  private readNumber(): number {
    const { scanner } = this;
    const value = Number(scanner.word.replace("−", "-"));
    if (value === Infinity) throw scanner.error("this number is too large");
    scanner.advance();
    return this.scope.builder.constant(value);
  }

  private lookUp(name: string, position: number): Nodes {
    const { symbols, builder } = this.scope;
    const nodes = symbols.get(name) ?? symbols.get(name.normalize());
    if (nodes !== undefined) return nodes;
    if (name === "pi" || name === "π") return builder.constant(Math.PI);
    if (infinityNames.includes(name)) {
      if (this.awaitsOrder()) return builder.constant(Infinity);
      const reason = `"${name}" is not declared. It is infinity only in norm(v, ${name}) of a vector`;
      throw this.scanner.error(reason, position);
    }
    const reason = formulaFunctions().has(name)
      ? `"${name}" is a function, and needs parentheses`
      : `"${name}" is not declared${suggestion(name, symbols.keys())}`;
    throw this.scanner.error(reason, position);
  }

  /** Whether the name just read is all that follows the vector in a call of `norm`. */
  private awaitsOrder(): boolean {
    const open = this.pending.at(-1);
    if (open?.kind !== "call" || open.name !== "norm" || !this.scanner.at(")")) return false;
    return this.operands.length === open.height + 1 && typeof this.operands.at(-1) !== "number";
  }

  private readIndex(name: string, nodes: Nodes): Nodes {
    const { scanner } = this;
    if (!scanner.at("[")) return nodes;
    if (typeof nodes === "number") throw scanner.error(`"${name}" is not a vector`);
    scanner.advance();
    const node = scanner.at("number") ? nodes.nodes[Number(scanner.word)] : undefined;
    if (node === undefined) {
      throw scanner.error(
        `an index of "${name}" is a whole number from 0 to ${nodes.nodes.length - 1}`,
      );
    }
    scanner.advance();
    if (!scanner.at("]")) throw scanner.error('expected "]"');
    scanner.advance();
    return node;
  }

  private openCall(name: string, position: number): void {
    const callee = formulaFunctions().get(name);
    if (!callee) {
      const advice = this.scope.symbols.has(name)
        ? `. To multiply, write ${name}*(…)`
        : suggestion(name, formulaFunctions().keys());
      throw this.scanner.error(`"${name}" is not a function${advice}`, position);
    }
    const height = this.operands.length;
    this.wait({ kind: "call", position: this.scanner.start, name, callee, height });
  }

  private readComma(): void {
    const { text, start } = this.scanner;
    const betweenDigits = /(?<![\w.\u0080-\uffff])\d+,\d/y;
    let digits = start;
    while (digits > 0 && text[digits - 1] >= "0" && text[digits - 1] <= "9") digits--;
    betweenDigits.lastIndex = digits;
    const decimal = betweenDigits.test(text);
    const open = this.reduce(0);
    if (open?.kind === "call") {
      open.lastComma = start;
      if (decimal) open.decimalComma ??= start;
      return;
    }
    throw this.scanner.error(
      decimal
        ? "a decimal comma or a thousands separator is not accepted: write 1.5 or 1500"
        : 'a "," belongs only between the arguments of a function',
    );
  }

  private closeParenthesis(): void {
    const open = this.reduce(0);
    if (!open) throw this.scanner.error('this ")" closes nothing');
    this.pending.pop();
    if (open.kind !== "call") return;
    const { name, callee, decimalComma, lastComma, position } = open;
    const operands = this.operands.splice(open.height);
    // With two arguments, as in max(0,1 - x), the comma is needed and so cannot be a decimal one.
    if (decimalComma !== undefined && operands.length > (callee.arity ?? 2)) {
      throw this.scanner.error(`this may be a decimal comma: ${decimalCommaAdvice}`, decimalComma);
    }
    if (callee.arity !== undefined && operands.length !== callee.arity) {
      const expected = callee.arity === 1 ? "1 argument" : `${callee.arity} arguments`;
      throw this.scanner.error(`${name} takes ${expected}, but has ${operands.length}`, position);
    }
    const endsInLiteral = lastComma !== undefined && this.isLiteralFrom(lastComma + 1);
    this.build(position, () => callee.apply(this.scope.builder, operands, endsInLiteral));
  }

  /** Whether one number, or infinity, is all that stands between a position and the current token. */
  private isLiteralFrom(position: number): boolean {
    const { text, start } = this.scanner;
    loneWord.lastIndex = position;
    const word = loneWord.exec(text)?.[1];
    if (word === undefined || loneWord.lastIndex !== start) return false;
    return infinityNames.includes(word)
      ? !this.scope.symbols.has(word)
      : !Number.isNaN(Number(word));
  }

  private wait(pending: Pending): void {
    if (this.pending.push(pending) <= deepestNesting) return;
    throw this.scanner.error(`the formula is nested more than ${deepestNesting} deep`);
  }

  /** Applies the waiting operators of at least this precedence. Returns what waits below them. */
  private reduce(precedence: number): Pending | undefined {
    const { builder } = this.scope;
    for (; ; this.pending.pop()) {
      const top = this.pending.at(-1);
      if (top?.kind !== "operator" || top.precedence < precedence) return top;
      const [a, b] = this.operands.splice(top.op === Op.negate ? -1 : -2);
      this.build(top.position, () =>
        top.op === Op.negate ? applyUnary(builder, top.op, a) : applyBinary(builder, top.op, a, b),
      );
    }
  }

  /** Pushes the result of an operation, and blames its faults on the position. */
  private build(position: number, operation: () => Nodes): void {
    try {
      this.operands.push(this.counted(requireFinite(this.scope.builder, operation())));
    } catch (error) {
      throw error instanceof InputError ? this.scanner.error(error.reason, position) : error;
    }
  }

  private counted(nodes: Nodes): Nodes {
    if (typeof nodes === "number") return nodes;
    this.scope.vectorEntries += nodes.nodes.length;
    if (this.scope.vectorEntries <= mostVectorEntries) return nodes;
    throw this.scanner.error(
      `formulas may work on at most ${mostVectorEntries} entries of vectors`,
    );
  }

  private missingOperator(): InputError {
    const { token, word } = this.scanner;
    if (token === "[" || token === "]") {
      return this.scanner.error(`"${word}" belongs only to an index of a vector, as in w[0]`);
    }
    return this.scanner.error(`an operator is missing before "${word}". To multiply, write "*"`);
  }
}
