import { InputError } from "@inset/core";
import { Op } from "../graph/graph.js";
import { type FunctionName, formulaFunctions } from "../modelling/functions.js";
import { applyBinary, applyUnary, requireFinite } from "../modelling/operations.js";
import { elementwise, type Nodes, vectorOf } from "../modelling/shaped.js";
import type { Relation } from "../modelling/syntax.js";
import { type AnyOperand, Built, Comparison, nodesOf, truthOf } from "./operands.js";

/** What expressions of all shapes share. Each operation works entry by entry. */
export abstract class Expression<Self, Operand> extends Built {
  /** this + other. */
  plus(other: Operand): Self {
    return this.binary(Op.add, other);
  }

  /** this − other. */
  minus(other: Operand): Self {
    return this.binary(Op.subtract, other);
  }

  /** this · other, entry by entry. */
  times(other: Operand): Self {
    return this.binary(Op.multiply, other);
  }

  /** this / other. */
  over(other: Operand): Self {
    return this.binary(Op.divide, other);
  }

  /** this to a power. */
  pow(exponent: Operand): Self {
    return this.binary(Op.power, exponent);
  }

  /** −this. */
  negate(): Self {
    return this.unary(Op.negate);
  }

  /** this². */
  square(): Self {
    return this.unary(Op.square);
  }

  /** The square root. */
  sqrt(): Self {
    return this.unary(Op.sqrt);
  }

  /** The exponential. */
  exp(): Self {
    return this.unary(Op.exp);
  }

  /** The natural logarithm. */
  log(): Self {
    return this.unary(Op.log);
  }

  /** The absolute value. */
  abs(): Self {
    return this.unary(Op.abs);
  }

  /** The sine. */
  sin(): Self {
    return this.unary(Op.sin);
  }

  /** The cosine. */
  cos(): Self {
    return this.unary(Op.cos);
  }

  /** Any function of formulas by its name, with this as the first argument: `x.apply("max", 0)`. */
  apply(name: FunctionName, ...others: Operand[]): Self {
    if (others.length === 0 && (name === "min" || name === "max")) {
      throw new InputError(`apply("${name}", …) needs another operand. Or call ${name}()`);
    }
    const nodes = this.call(name, ...others);
    const reduced = typeof nodes === "number" && typeof this.nodes !== "number";
    return this.wrap(reduced ? vectorOf([nodes]) : nodes);
  }

  /** The broken line through the points (xs, ys), at this. */
  interp(xs: AnyOperand, ys: AnyOperand): Self {
    return this.wrap(this.call("interp", xs, ys));
  }

  /** This where the condition holds, and else the other: `c.where(a.atMost(b), d)` is `if(a <= b, c, d)`. */
  where(condition: Comparison, otherwise: Operand): Self {
    const { builder } = this;
    const test = truthOf(builder, condition);
    const operands = [test, this.nodes, this.operand(otherwise)];
    return this.wrap(elementwise(operands, (holds, a, b) => builder.conditional(holds, a, b)));
  }

  /** Data in the shape of this expression, so that they can come first: `x.constant(2).pow(x)`. */
  constant(data: Operand): Self {
    return this.wrap(elementwise([this.nodes, this.operand(data)], (_, entry) => entry));
  }

  /** The constraint this ≤ other. */
  atMost(other: Operand | AnyOperand): Comparison {
    return this.compare([this, other], "<=");
  }

  /** The constraint this ≥ other. */
  atLeast(other: Operand | AnyOperand): Comparison {
    return this.compare([this, other], ">=");
  }

  /** The constraint this = other. */
  equals(other: Operand | AnyOperand): Comparison {
    return this.compare([this, other], "==");
  }

  /** The constraint lower ≤ this ≤ upper. */
  between(lower: Operand | AnyOperand, upper: Operand | AnyOperand): Comparison {
    return this.compare([lower, this, upper], "<=");
  }

  /** Throws, since `x + y` or `x <= 1` would otherwise quietly give nonsense. */
  [Symbol.toPrimitive](): never {
    throw new InputError(
      "JavaScript's operators and Math do not work on expressions. Use methods, as in " +
        "x.plus(y).atMost(1), or a formula in a string, or fromCallbacks",
    );
  }

  /** @internal The expression of the class that fits the nodes. The caller knows which that is. */
  protected abstract wrap<Result = Self>(nodes: Nodes): Result;

  /** @internal */
  protected operand(other: unknown): Nodes {
    return requireFinite(this.builder, nodesOf(this.builder, other));
  }

  /** @internal Calls a function of formulas, with this as the first argument. */
  protected call(name: string, ...others: unknown[]): Nodes {
    const callee = formulaFunctions().get(name);
    const operands = [this.nodes, ...others.map((other) => this.operand(other))];
    if (!callee || operands.length !== (callee.arity ?? operands.length)) {
      throw new InputError(`no function "${name}" takes ${operands.length} arguments`);
    }
    return callee.apply(this.builder, operands, typeof others.at(-1) === "number");
  }

  private unary(op: Op): Self {
    return this.wrap(applyUnary(this.builder, op, this.nodes));
  }

  private binary(op: Op, other: unknown): Self {
    return this.wrap(applyBinary(this.builder, op, this.nodes, this.operand(other)));
  }

  private compare(given: readonly unknown[], relation: Relation): Comparison {
    const sides = given.map((side) => nodesOf(this.builder, side));
    return new Comparison(this.builder, { sides, relations: sides.slice(1).map(() => relation) });
  }
}
