import { InputError } from "@inset/core";
import { type Graph, Op } from "@inset/model/internal";
import { binaryCodes, listCodes, unaryCodes } from "./operators.js";
import type { SplitFunction } from "./split.js";

/** Finished records, or a node that is wanted as a number or as a truth value. */
type Piece = string | { readonly node: number; readonly asTruth?: boolean };

/** Writes nodes of a graph as prefix expressions. */
export class ExpressionWriter {
  /** The records that open each operator. */
  private readonly openings = new Map<number | undefined, string>();

  /** The numbers in the file of the variables, and of the nodes that are defined variables. */
  constructor(
    private readonly graph: Graph,
    private readonly variableNumbers: Int32Array,
    private readonly definedNumbers: ReadonlyMap<number, number>,
  ) {
    for (const [code, op] of Object.entries(listCodes)) this.openings.set(op, `o${code}\n2`);
    for (const [code, op] of Object.entries({ ...unaryCodes, ...binaryCodes }))
      this.openings.set(op, `o${code}`);
  }

  /** The expression of a defined variable. */
  definition(node: number): string {
    return this.flatten(this.spell(node, false));
  }

  /** The nonlinear part of a function, plus a constant. */
  sum({ terms, products }: SplitFunction, constant: number): string {
    const times = (factor: number) => (factor === 1 ? [] : [`o2\nn${factor}`]);
    const addends: Piece[][] = [
      ...terms.map(({ factor, node }) => [...times(factor), { node }]),
      ...products.map(({ factor, first, second }) => [
        ...times(factor),
        "o2",
        this.variable(first),
        this.variable(second),
      ]),
    ];
    if (constant !== 0 || addends.length === 0) addends.push([`n${constant}`]);
    // A list must have at least three operands.
    const opening =
      addends.length > 2 ? [`o54\n${addends.length}`] : addends.length === 2 ? ["o0"] : [];
    return this.flatten([...opening, ...addends.flat()]);
  }

  private variable(index: number): string {
    return `v${this.variableNumbers[index]}`;
  }

  private flatten(pieces: readonly Piece[]): string {
    const records: string[] = [];
    const pending = pieces.toReversed();
    for (let piece = pending.pop(); piece !== undefined; piece = pending.pop()) {
      if (typeof piece === "string") {
        records.push(piece);
        continue;
      }
      const { node, asTruth = false } = piece;
      const defined = this.definedNumbers.get(node);
      if (defined === undefined) pending.push(...this.spell(node, asTruth).reverse());
      else records.push(asTruth ? `o30\nv${defined}\nn0` : `v${defined}`);
    }
    return records.join("\n");
  }

  /** A graph mixes numbers and truth values freely, but an .nl file must convert between them. */
  private spell(node: number, asTruth: boolean): Piece[] {
    const op = this.graph.ops[node];
    const isTruth = op === Op.not || (op >= Op.less && op <= Op.or);
    const pieces = this.operation(node);
    if (isTruth === asTruth) return pieces;
    return asTruth ? ["o30", ...pieces, "n0"] : ["o35", ...pieces, "n1\nn0"];
  }

  private operation(node: number): Piece[] {
    const { ops, left, right, constants } = this.graph;
    const op = ops[node];
    if (op === Op.constant) return [`n${constants[node]}`];
    if (op === Op.variable) return [this.variable(left[node])];
    const asTruth = op === Op.and || op === Op.or || op === Op.not;
    const a = { node: left[node], asTruth: asTruth || op === Op.when };
    const b = { node: right[node], asTruth };
    if (op === Op.square) return ["o5", a, "n2"];
    if (op === Op.xlogx) return ["o2", a, "o43", a];
    if (op === Op.softplus) return ["o43\no0\nn1\no44", a];
    if (op === Op.sigmoid) return ["o3\nn1\no0\nn1\no44\no16", a];
    if (op === Op.log1p) return ["o43\no0\nn1", a];
    if (op === Op.expm1) return ["o1\no44", a, "n1"];
    if (op === Op.logAddExp) return ["o43\no0\no44", a, "o44", b];
    if (op === Op.huber)
      return ["o35\no23\no15", a, "n1\no2\nn0.5\no5", a, "n2\no1\no15", a, "n0.5"];
    // A branch that parameters rule out may hold numbers that are undefined.
    if (op === Op.when && ops[a.node] === Op.constant && constants[a.node] === 0) return ["n0"];
    if (op === Op.when) return ["o35", a, b, "n0"];
    const opening = this.openings.get(op);
    if (opening === undefined)
      throw new InputError(
        `.nl files have no operator for ${functionName(op)}, so this model cannot be written as one`,
      );
    return b.node < 0 ? [opening, a] : [opening, a, b];
  }
}

/** The function, as a formula calls it, that an operator came from. */
function functionName(op: number): string | undefined {
  const called = op === Op.logNormcdf ? Op.normcdf : op;
  return Object.entries(Op).find(([, code]) => code === called)?.[0];
}
