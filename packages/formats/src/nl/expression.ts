import { ints } from "@inset/core/internal";
import { GraphBuilder, Op } from "@inset/model/internal";
import { endOfFile } from "../input/scanner.js";
import { fileLimits } from "../limits.js";
import type { Header } from "./header.js";
import {
  binaryCodes,
  compoundCodes,
  listCodes,
  piecewiseCode,
  piecewiseLinear,
  refusedCodes,
  unaryCodes,
} from "./operators.js";
import { readCoefficient, readIndex, type Tokens } from "./tokens.js";

/** The keys of an expression's records: f, l, n, o, s and v. */
const call = 102,
  long = 108,
  number = 110,
  operator = 111,
  short = 115,
  variable = 118;

/** Turns prefix expressions into nodes of a graph. Its stacks are explicit, so depth is free. */
export class ExpressionReader {
  readonly builder: GraphBuilder;
  /** The node, plus 1, of each variable and defined variable met so far. */
  private readonly nodes: Int32Array;
  /** The operators that wait, and the stretch of `operands` that each is to fill. */
  private readonly codes: number[] = [];
  private readonly starts: number[] = [];
  private readonly ends: number[] = [];
  private readonly operands: number[] = [];

  constructor(
    private readonly tokens: Tokens,
    private readonly header: Header,
  ) {
    // A record of an expression takes about six bytes, and one of a linear part makes no node.
    this.builder = new GraphBuilder(Math.min(header.segmentBytes / 6 - header.nonzeros, 2 ** 20));
    this.nodes = ints(header.variables + header.definedVariables);
  }

  /** Reads one expression. Gives −1 for a plain 0, which is all that a linear function has. */
  read(): number {
    const { tokens, builder, codes, starts, ends, operands } = this;
    let depth = 0;
    let height = 0;
    for (;;) {
      const key = tokens.key();
      if (key === operator) {
        const code = tokens.opcode();
        const arity = this.readArity(code);
        if (depth + height + arity > fileLimits.expressionDepth) {
          tokens.fail(
            `an expression exceeds the limit of ${fileLimits.expressionDepth} open operators and operands`,
          );
        }
        codes[depth] = code;
        starts[depth] = height;
        ends[depth++] = height + arity;
        continue;
      }
      let node: number;
      if (key === variable) node = this.readVariable();
      else {
        const value = this.readNumber(key);
        node = depth === 0 && value === 0 ? -1 : builder.constant(value);
      }
      tokens.endRecord();
      for (; depth > 0; depth--) {
        operands[height++] = node;
        if (height < ends[depth - 1]) break;
        node = this.apply(codes[depth - 1], starts[depth - 1], height);
        height = starts[depth - 1];
      }
      if (depth === 0) return node;
    }
  }

  /** Reads a V segment: linear terms, and then an expression. */
  define(): void {
    const { tokens, builder, nodes } = this;
    const index = readIndex(tokens, nodes.length, "variable");
    if (index < this.header.variables || nodes[index] !== 0)
      tokens.fail(`variable ${index} is declared twice`);
    const termCount = tokens.integer();
    tokens.integer();
    tokens.endRecord();
    let sum = -1;
    for (let term = 0; term < termCount; term++) {
      const factor = this.readVariable();
      sum = this.add(
        sum,
        builder.binary(Op.multiply, builder.constant(readCoefficient(tokens)), factor),
      );
      tokens.endRecord();
    }
    sum = this.add(this.read(), sum);
    nodes[index] = 1 + (sum < 0 ? builder.constant(0) : sum);
  }

  private add(a: number, b: number): number {
    return a < 0 || b < 0 ? Math.max(a, b) : this.builder.binary(Op.add, a, b);
  }

  private readVariable(): number {
    const { tokens, nodes } = this;
    const index = readIndex(tokens, nodes.length, "variable");
    if (nodes[index] === 0) {
      if (index >= this.header.variables)
        tokens.fail(`variable ${index} is used before it is defined`);
      nodes[index] = 1 + this.builder.variable(index);
    }
    return nodes[index] - 1;
  }

  private readNumber(key: number): number {
    const { tokens } = this;
    if (key === number) return tokens.real();
    if (key === short || key === long) return tokens.signed(key === short ? 2 : 4);
    if (key === call) tokens.fail("imported functions are not supported");
    if (key === endOfFile) tokens.fail("the file is truncated inside an expression");
    return tokens.fail("expected an operator, a number or a variable");
  }

  /** Finishes an operator's record, and reads the count that follows a list's. */
  private readArity(code: number): number {
    const { tokens } = this;
    const arity = binaryCodes[code] ? 2 : unaryCodes[code] ? 1 : compoundCodes[code]?.arity;
    if (arity === undefined && !listCodes[code] && code !== piecewiseCode) {
      const name = refusedCodes[code];
      tokens.fail(
        name ? `the operator "${name}" is not supported` : `there is no operator ${code}`,
      );
    }
    tokens.endRecord();
    if (arity !== undefined) return arity;
    const count = tokens.integer();
    if (count === 0) tokens.fail("a list of operands is empty");
    tokens.endRecord();
    return code === piecewiseCode ? 2 * count : count;
  }

  private apply(code: number, start: number, end: number): number {
    const { builder, operands } = this;
    let node = operands[start];
    const fold = binaryCodes[code] ?? listCodes[code];
    if (fold !== undefined) {
      for (let next = start + 1; next < end; next++)
        node = builder.binary(fold, node, operands[next]);
      return node;
    }
    const unary = unaryCodes[code];
    if (unary !== undefined) return builder.unary(unary, node);
    return (
      compoundCodes[code]?.build(builder, operands.slice(start, end)) ?? this.piecewise(start, end)
    );
  }

  private piecewise(start: number, end: number): number {
    const { builder, operands, tokens } = this;
    const table = operands.slice(start, end - 1).map((node) => builder.numberAt(node) ?? NaN);
    const isOrdered = (value: number, index: number) =>
      index % 2 === 0 || index < 3 || value >= table[index - 2];
    if (!table.every(Number.isFinite) || !table.every(isOrdered)) {
      tokens.fail("a piecewise-linear term needs finite slopes and ascending breakpoints");
    }
    return piecewiseLinear(builder, table, operands[end - 1]);
  }
}
