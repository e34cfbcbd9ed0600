import { type Graph, Op } from "./graph.js";

/** An excerpt shows about this many operators, which fit on a line beside a sentence. */
const SHOWN = 9;
const DIGITS = 6;

const [TEST, SUM, PRODUCT, POWER, ATOM] = [0, 1, 2, 3, 4];

/** The sign of each infix operator, and how tightly it binds. */
const INFIX: Readonly<Record<number, readonly [string, number]>> = {
  [Op.add]: [" + ", SUM],
  [Op.subtract]: [" - ", SUM],
  [Op.multiply]: ["*", PRODUCT],
  [Op.divide]: ["/", PRODUCT],
  [Op.remainder]: [" % ", PRODUCT],
  [Op.power]: ["^", POWER],
  [Op.less]: [" < ", TEST],
  [Op.lessOrEqual]: [" <= ", TEST],
  [Op.equal]: [" == ", TEST],
  [Op.and]: [" and ", TEST],
  [Op.or]: [" or ", TEST],
};

/** A node as a formula for people. What does not fit is left out, and marked by "…". */
export function excerptOf(graph: Graph, top: number, nameOf: (variable: number) => string): string {
  const { ops, left, right, constants } = graph;
  // Breadth first, so that the outline is kept and the detail lost.
  const shown = new Set([top]);
  for (const node of shown) {
    for (const operand of [left[node], right[node]]) {
      if (ops[node] > Op.variable && ops[operand] > Op.variable && shown.size < SHOWN) {
        shown.add(operand);
      }
    }
  }

  function write(node: number, least: number): string {
    if (ops[node] === Op.variable) return nameOf(left[node]);
    if (ops[node] !== Op.constant && !shown.has(node)) return "…";
    const [text, binding] = spell(node);
    return binding < least ? `(${text})` : text;
  }

  function spell(node: number): [string, number] {
    const [op, a, b] = [ops[node], left[node], right[node]];
    if (op === Op.constant) {
      return [
        `${Number(constants[node].toPrecision(DIGITS))}`,
        constants[node] < 0 ? PRODUCT : ATOM,
      ];
    }
    if (INFIX[op]) {
      const [sign, binding] = INFIX[op];
      return [write(a, op === Op.power ? ATOM : binding) + sign + write(b, binding + 1), binding];
    }
    if (op === Op.negate) return [`-${write(a, PRODUCT)}`, PRODUCT];
    if (op === Op.square) return [`${write(a, ATOM)}^2`, POWER];
    if (op === Op.xlogx) return [`${write(a, POWER)}*log(${write(a, TEST)})`, PRODUCT];
    const operands = write(a, TEST) + (b < 0 ? "" : `, ${write(b, TEST)}`);
    if (op === Op.when) return [`if(${operands}, …)`, ATOM];
    if (op === Op.logNormcdf) return [`log(normcdf(${operands}))`, ATOM];
    const name = op === Op.logAddExp ? "logsumexp" : Object.keys(Op)[op];
    return [`${name}(${operands})`, ATOM];
  }

  return write(top, TEST);
}
