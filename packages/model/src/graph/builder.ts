import { InputError } from "@inset/core";
import { bytes, filledFrom, floats, ints } from "@inset/core/internal";
import { EntropyTerms } from "./entropy-terms.js";
import { extendFixedValues } from "./fixed-values.js";
import { type Graph, Op, type Ordering } from "./graph.js";
import { StableLogarithms } from "./stable-logarithms.js";
import { binaryValue, unaryValue } from "./values.js";

/** In `left`, marks a constant that must not be folded or shared, since it will change. */
const parameterMark = -2;
const mostNodes = 20_000_000;

/**
 * Builds a graph. Every method returns a node. Equal subexpressions get the same node, operations
 * on constants are folded, and squares, x·log x and logarithms such as log(1 + eˣ) get their own
 * operators.
 */
export class GraphBuilder {
  private size = 0;
  private ops: Uint8Array;
  private left: Int32Array;
  private right: Int32Array;
  private constants: Float64Array;
  /** The first node that has each node as its later operand, plus 1. */
  private firstUser: Int32Array;
  /** An open-addressed hash table of nodes plus 1, for all that `firstUser` does not hold. */
  private table: Int32Array;
  private tableCount = 0;
  private hasLogarithm = false;
  /** The node of each variable, plus 1. */
  private variables = ints(16);
  /** Filled only as far as `fixedValue` has been asked. */
  private readonly fixedValues: (number | undefined)[] = [];
  private readonly orderings = new Map<number, Ordering>();
  private readonly logarithms = new StableLogarithms(this, () => this.arrays());
  private readonly entropies = new EntropyTerms(
    this,
    () => this.arrays(),
    (op, a, b) => this.operation(op, a, b),
  );

  /** `capacity` is a guess at the number of nodes. */
  constructor(capacity = 64) {
    const length = Math.min(mostNodes, Math.max(16, Math.ceil(capacity)));
    this.ops = bytes(length);
    this.left = ints(length);
    this.right = ints(length);
    this.constants = floats(length);
    this.firstUser = ints(length);
    this.table = ints(1 << (31 - Math.clz32(Math.max(64, length))));
  }

  /** A number. */
  constant(value: number): number {
    return this.intern(Op.constant, -1, -1, value);
  }

  /** A constant that is never folded or shared, so that its value can be replaced later. */
  parameter(value: number): number {
    return this.append(Op.constant, parameterMark, -1, value);
  }

  /** The variable with this index. */
  variable(index: number): number {
    if (index >= this.variables.length)
      this.variables = filledFrom(ints(2 * index), this.variables);
    this.variables[index] ||= this.append(Op.variable, index, -1, 0) + 1;
    return this.variables[index] - 1;
  }

  /** The value of a node that is a plain number. */
  numberAt(node: number): number | undefined {
    return this.isNumber(node) ? this.constants[node] : undefined;
  }

  /** The value of a node that depends on no variable, at the first values of the parameters. */
  fixedValue(node: number): number | undefined {
    if (this.ops[node] === Op.constant) return this.constants[node];
    extendFixedValues(this.arrays(), this.fixedValues, node);
    return this.fixedValues[node];
  }

  /** Insists that one fixed node is below another, now and when parameters change. */
  requireLess(lesser: number, greater: number, complaint: Ordering["complaint"]): void {
    const [a = NaN, b = NaN] = [this.fixedValue(lesser), this.fixedValue(greater)];
    if (!(a < b)) throw new InputError(complaint(a, b));
    if (this.isNumber(lesser) && this.isNumber(greater)) return;
    this.orderings.set(lesser * mostNodes + greater, { lesser, greater, complaint });
  }

  /** A unary operator applied to a node. */
  unary(op: Op, a: number): number {
    if (this.isNumber(a)) return this.constant(unaryValue(op, this.constants[a]));
    if (op === Op.log1p) return this.logarithms.log1p(a) ?? this.operation(op, a, -1);
    if (op !== Op.log) return this.operation(op, a, -1);
    this.hasLogarithm = true;
    return this.logarithms.log(a) ?? this.operation(op, a, -1);
  }

  /** A binary operator applied to two nodes. */
  binary(op: Op, a: number, b: number): number {
    if (this.isNumber(b)) {
      const value = this.constants[b];
      if (this.isNumber(a)) return this.constant(binaryValue(op, this.constants[a], value));
      if (value === 1 && (op === Op.power || op === Op.multiply || op === Op.divide)) return a;
      if (op === Op.power && value === 2) return this.operation(Op.square, a, -1);
      if (op === Op.power && value === 0.5) return this.operation(Op.sqrt, a, -1);
    } else if (op === Op.multiply) {
      if (a === b) return this.operation(Op.square, a, -1);
      const entropy = this.hasLogarithm
        ? (this.entropies.distribute(a, b) ?? this.entropies.distribute(b, a))
        : undefined;
      if (entropy !== undefined) return entropy;
    }
    return this.operation(op, a, b);
  }

  /** If-then-else, or the `min` or `max` that it spells. A branch not taken may be undefined. */
  conditional(condition: number, whenTrue: number, whenFalse: number): number {
    const known = this.numberAt(condition);
    if (known !== undefined && !Number.isNaN(known)) return known === 0 ? whenFalse : whenTrue;
    const { ops, left, right } = this;
    if (ops[condition] === Op.less || ops[condition] === Op.lessOrEqual) {
      const [a, b] = [left[condition], right[condition]];
      if (a === whenTrue && b === whenFalse) return this.binary(Op.min, a, b);
      if (a === whenFalse && b === whenTrue) return this.binary(Op.max, a, b);
    }
    const otherwise = this.binary(Op.when, this.unary(Op.not, condition), whenFalse);
    return this.binary(Op.add, this.binary(Op.when, condition, whenTrue), otherwise);
  }

  /** The nodes so far. Building may go on, and does not change them. */
  graph(): Graph {
    return {
      ops: this.ops.subarray(0, this.size),
      left: this.left.subarray(0, this.size),
      right: this.right.subarray(0, this.size),
      constants: this.constants.subarray(0, this.size),
      orderings: this.orderings,
    };
  }

  /** Like `graph`, but cheaper, and with spare room at the end. */
  private arrays(): Graph {
    return { ops: this.ops, left: this.left, right: this.right, constants: this.constants };
  }

  private isNumber(node: number): boolean {
    return this.left[node] === -1;
  }

  /** Most nodes have one user, which is found without the cache miss of a hash table. */
  private operation(op: Op, a: number, b: number): number {
    const later = Math.max(a, b);
    const user = this.firstUser[later] - 1;
    if (user < 0) {
      const node = this.append(op, a, b, 0);
      this.firstUser[later] = node + 1;
      return node;
    }
    const same = this.ops[user] === op && this.left[user] === a && this.right[user] === b;
    return same ? user : this.intern(op, a, b, 0);
  }

  private intern(op: Op, a: number, b: number, value: number): number {
    const { table, ops, left, right, constants } = this;
    const mask = table.length - 1;
    let slot = hash(op, a, b, value) & mask;
    for (; table[slot] !== 0; slot = (slot + 1) & mask) {
      const node = table[slot] - 1;
      const sameShape = left[node] === a && right[node] === b && ops[node] === op;
      if (sameShape && Object.is(constants[node], value)) return node;
    }
    const node = this.append(op, a, b, value);
    table[slot] = node + 1;
    if (2 * ++this.tableCount > mask) this.growTable();
    return node;
  }

  private append(op: Op, a: number, b: number, value: number): number {
    const node = this.size++;
    if (node === this.ops.length) this.growNodes();
    this.ops[node] = op;
    this.left[node] = a;
    this.right[node] = b;
    this.constants[node] = value;
    return node;
  }

  private growNodes(): void {
    if (this.ops.length === mostNodes) {
      throw new InputError(
        `a model may have at most ${mostNodes} distinct operations and operands`,
      );
    }
    const length = Math.min(mostNodes, 2 * this.ops.length);
    this.ops = filledFrom(bytes(length), this.ops);
    this.left = filledFrom(ints(length), this.left);
    this.right = filledFrom(ints(length), this.right);
    this.constants = filledFrom(floats(length), this.constants);
    this.firstUser = filledFrom(ints(length), this.firstUser);
  }

  private growTable(): void {
    const { table: old, ops, left, right, constants } = this;
    const table = ints(4 * old.length);
    const mask = table.length - 1;
    for (let index = 0; index < old.length; index++) {
      const node = old[index] - 1;
      if (node < 0) continue;
      let slot = hash(ops[node], left[node], right[node], constants[node]) & mask;
      while (table[slot] !== 0) slot = (slot + 1) & mask;
      table[slot] = node + 1;
    }
    this.table = table;
  }
}

const bitsOfValue = /* @__PURE__ */ new DataView(/* @__PURE__ */ new ArrayBuffer(8));

function hash(op: number, a: number, b: number, value: number): number {
  bitsOfValue.setFloat64(0, value, true);
  let mixed = Math.imul(a ^ bitsOfValue.getInt32(0, true), 0x9e3779b1) + op;
  mixed = Math.imul(mixed ^ (mixed >>> 15) ^ b ^ bitsOfValue.getInt32(4, true), 0x85ebca6b);
  mixed = Math.imul(mixed ^ (mixed >>> 16), 0xc2b2ae35);
  return (mixed ^ (mixed >>> 15)) & 0x3fffffff;
}
