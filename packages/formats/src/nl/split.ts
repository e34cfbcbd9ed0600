import { type Definition, type Graph, Op } from "@inset/model/internal";

/** A subexpression with more records than this is written once, as a defined variable, if shared. */
const largestRepeated = 16;

/** A function as an .nl file states it. */
export interface SplitFunction {
  /** The constant term. */
  constant: number;
  /** The coefficient of every variable on which the function depends, linearly or not. */
  readonly coefficients: Map<number, number>;
  /** Multiples of nodes. */
  readonly terms: { readonly factor: number; readonly node: number }[];
  /** Multiples of products of two variables. */
  readonly products: { readonly factor: number; readonly first: number; readonly second: number }[];
}

/** Where something is used nonlinearly, as bits. */
export const inRows = 1,
  inObjective = 2;

/** A problem with its linear parts set apart, which other solvers need to see its structure. */
export interface Split {
  /** The rows, and then the objective. */
  readonly functions: readonly SplitFunction[];
  /** For each variable, where it is used nonlinearly. */
  readonly variableUses: Uint8Array;
  /** For each node that becomes a defined variable, where it is used. Otherwise 0. */
  readonly definedUses: Uint8Array;
}

/** Splits every function of a problem. */
export function split(definition: Definition): Split {
  const { graph, roots, linear, quadratic } = definition;
  const isDefined = largeSharedNodes(graph, roots);
  const functions = Array.from(roots, (root, index) => {
    const part = peel(graph, root, isDefined);
    for (let entry = linear.rowStarts[index]; entry < linear.rowStarts[index + 1]; entry++) {
      addCoefficient(part, linear.columns[entry], linear.values[entry]);
    }
    return part;
  });
  quadratic?.values.forEach((factor, term) => {
    const product = { factor, first: quadratic.first[term], second: quadratic.second[term] };
    functions[quadratic.functions[term]].products.push(product);
  });
  return { functions, ...traceUses(definition, functions, isDefined) };
}

/** The operands of a node, each as often as it is written. */
function operandsOf({ ops, left, right }: Graph, node: number): number[] {
  if (ops[node] === Op.constant || ops[node] === Op.variable) return [];
  if (ops[node] === Op.xlogx) return [left[node], left[node]];
  if (ops[node] === Op.huber) return [left[node], left[node], left[node]];
  return right[node] < 0 ? [left[node]] : [left[node], right[node]];
}

function largeSharedNodes(graph: Graph, roots: Int32Array): Uint8Array {
  const { length } = graph.ops;
  const users = new Int32Array(length);
  for (const root of roots) if (root >= 0) users[root]++;
  for (let node = length - 1; node >= 0; node--) {
    if (users[node] > 0) for (const operand of operandsOf(graph, node)) users[operand]++;
  }
  const sizes = new Float64Array(length);
  return new Uint8Array(length).map((_, node) => {
    const size = operandsOf(graph, node).reduce((sum, operand) => sum + sizes[operand], 1);
    const isDefined = users[node] > 1 && size > largestRepeated;
    sizes[node] = isDefined ? 1 : size;
    return Number(isDefined);
  });
}

/** Takes the sums and constant factors off the top of an expression. */
function peel(graph: Graph, root: number, isDefined: Uint8Array): SplitFunction {
  const { ops, left, right, constants } = graph;
  const part: SplitFunction = { constant: 0, coefficients: new Map(), terms: [], products: [] };
  const pending = root < 0 ? [] : [{ factor: 1, node: root }];
  const push = (factor: number, node: number) => pending.push({ factor, node });
  for (let term = pending.pop(); term; term = pending.pop()) {
    const { factor, node } = term;
    const [op, a, b] = [ops[node], left[node], right[node]];
    if (isDefined[node]) part.terms.push(term);
    else if (op === Op.constant) part.constant += factor * constants[node];
    else if (op === Op.variable) addCoefficient(part, a, factor);
    else if (op === Op.negate) push(-factor, a);
    else if (op === Op.multiply && ops[a] === Op.constant) push(factor * constants[a], b);
    else if (op === Op.multiply && ops[b] === Op.constant) push(factor * constants[b], a);
    else if (op === Op.divide && ops[b] === Op.constant) push(factor / constants[b], a);
    else if (op === Op.add || op === Op.subtract) {
      push(op === Op.add ? factor : -factor, b);
      push(factor, a);
    } else part.terms.push(term);
  }
  return part;
}

/** Finds what each nonlinear part depends on, and gives those variables their place in it. */
function traceUses(
  { graph, variables }: Definition,
  functions: readonly SplitFunction[],
  isDefined: Uint8Array,
) {
  const variableUses = new Uint8Array(variables.start.length);
  const definedUses = new Uint8Array(isDefined.length);
  const lastVisitor = new Int32Array(isDefined.length).fill(-1);
  functions.forEach((part, index) => {
    const use = index === functions.length - 1 ? inObjective : inRows;
    const used = part.products.flatMap(({ first, second }) => [first, second]);
    const pending = part.terms.map(({ node }) => node);
    for (let node = pending.pop(); node !== undefined; node = pending.pop()) {
      if (lastVisitor[node] === index) continue;
      lastVisitor[node] = index;
      if (isDefined[node]) definedUses[node] |= use;
      if (graph.ops[node] === Op.variable) used.push(graph.left[node]);
      pending.push(...operandsOf(graph, node));
    }
    for (const variable of used) {
      variableUses[variable] |= use;
      addCoefficient(part, variable, 0);
    }
  });
  return { variableUses, definedUses };
}

function addCoefficient({ coefficients }: SplitFunction, variable: number, value: number): void {
  coefficients.set(variable, (coefficients.get(variable) ?? 0) + value);
}
