import type { ExpressionGraph, ExpressionNode, SearchProblem } from "@inset/core";
import {
  divide,
  excludesZero,
  type Interval,
  interval,
  isZero,
  multiply,
  ONE,
  point,
  subtract,
  ZERO,
} from "@inset/model/intervals";
import { Affine } from "./affine.js";
import { identitiesOf } from "./identities.js";
import { type Factorable, rangeOf, type Term, termsUnder } from "./term.js";
import { sumOf, TermList } from "./term-list.js";

type Operation<Kind> = Extract<ExpressionNode, { kind: Kind }>;

const known = /* @__PURE__ */ new WeakMap<SearchProblem, Factorable>();

/** A problem in elementary steps, with like terms gathered. All rules of a search share it. */
export function factorableOf(problem: SearchProblem): Factorable {
  const factorable = known.get(problem) ?? factorize(problem, () => []);
  known.set(problem, factorable);
  return factorable;
}

/** The same with identities among its terms as further rows, which tighten a linear relaxation. */
export function withIdentities(problem: SearchProblem): Factorable {
  return factorize(problem, identitiesOf);
}

function factorize(
  { graph, variables, constraints }: SearchProblem,
  identities: typeof identitiesOf,
): Factorable {
  const list = new TermList(variables);
  const { forms } = new Translation(graph, list);
  const limits = graph.rows.map((node, row) => ({
    term: list.of(forms[node]),
    allowed: interval(constraints.lower[row], constraints.upper[row]),
  }));
  const objective = list.apart(forms[graph.objective]);
  for (const form of identities(list, limits)) limits.push({ term: list.of(form), allowed: ZERO });
  const variableCount = variables.lower.length;
  return withoutIdleTerms({
    terms: list.terms,
    variableCount,
    objective,
    limits,
    widest: list.ranges,
  });
}

/** Drops the terms that cancelled or were restated. */
function withoutIdleTerms(whole: Factorable): Factorable {
  const { terms, variableCount, objective, limits, widest } = whole;
  const roots = [...Array(variableCount).keys(), objective, ...limits.map(({ term }) => term)];
  const kept = termsUnder(terms, roots);
  const places = new Int32Array(terms.length);
  for (const [place, old] of kept.entries()) places[old] = place;
  const moved = (term: Term) =>
    ({ ...term, operands: term.operands.map((t) => places[t]) }) as Term;
  return {
    terms: kept.map((old) => moved(terms[old])),
    variableCount,
    objective: places[objective],
    limits: limits.map(({ term, allowed }) => ({ term: places[term], allowed })),
    widest: kept.map((old) => widest[old]),
  };
}

/** How often the functions use each node. */
function usesIn({ nodes, objective, rows }: ExpressionGraph): Int32Array {
  const uses = new Int32Array(nodes.length);
  for (const root of [objective, ...rows]) uses[root]++;
  for (let place = nodes.length - 1; place >= 0; place--) {
    const node = nodes[place];
    if (uses[place] === 0) continue;
    if (node.kind === "unary") uses[node.operand]++;
    if (node.kind === "binary") for (const operand of [node.left, node.right]) uses[operand]++;
  }
  return uses;
}

/** Turns each node into an affine form in terms, which equals it wherever the node is defined. */
class Translation {
  readonly forms: Affine[] = [];
  readonly #nodes: ExpressionGraph["nodes"];
  readonly #uses: Int32Array;
  readonly #list: TermList;

  constructor(graph: ExpressionGraph, list: TermList) {
    this.#nodes = graph.nodes;
    this.#uses = usesIn(graph);
    this.#list = list;
    for (const [place, node] of graph.nodes.entries()) {
      this.forms.push(this.#uses[place] > 0 ? this.#formOf(node) : new Affine());
    }
  }

  #formOf(node: ExpressionNode): Affine {
    if (node.kind === "constant") return new Affine(point(node.value));
    if (node.kind === "variable") return Affine.of(node.index);
    return node.kind === "unary" ? this.#unary(node) : this.#binary(node);
  }

  #unary({ operator, operand }: Operation<"unary">): Affine {
    const a = this.forms[operand];
    if (operator === "negate") return a.times(point(-1));
    if (operator === "square") return this.#power(a, 2);
    if (operator === "sqrt") return this.#power(a, 0.5);
    return Affine.of(this.#list.unary(operator, this.#list.of(a)));
  }

  #binary({ operator, left, right }: Operation<"binary">): Affine {
    const list = this.#list;
    const [a, b] = [this.forms[left], this.forms[right]];
    switch (operator) {
      case "add":
      case "subtract":
        // A long sum grows in place.
        return (this.#uses[left] === 1 ? a : a.times(ONE)).add(
          b,
          point(operator === "add" ? 1 : -1),
        );
      case "multiply":
        return this.#entropy(left, right) ?? this.#product(a, b);
      case "divide":
        return this.#quotient(a, b);
      case "logAddExp":
        return Affine.of(list.unary("softplus", list.of(b.times(ONE).add(a, point(-1))))).add(a);
      case "power":
        if (b.weights.size === 0 && b.constant.low === b.constant.high) {
          return this.#power(a, b.constant.low);
        }
        if (this.#isPositive(a)) {
          return Affine.of(list.unary("exp", list.of(this.#product(b, this.#logarithm(a)))));
        }
    }
    return Affine.of(list.binary(operator, list.of(a), list.of(b)));
  }

  #isPositive(form: Affine): boolean {
    return rangeOf(sumOf(form), this.#list.ranges).low > 0;
  }

  #logarithm(form: Affine): Affine {
    const list = this.#list;
    const term = list.unary("log", list.of(form));
    return form.weights.size === 0 ? new Affine(list.ranges[term]) : Affine.of(term);
  }

  /** s·xlogx(a/s) as xlogx(a) − a·log s, whose parts cancel against those of other terms. */
  #entropy(left: number, right: number): Affine | undefined {
    const outer = this.#nodes[right];
    if (outer.kind !== "unary" || outer.operator !== "xlogx") return undefined;
    const ratio = this.#nodes[outer.operand];
    if (ratio.kind !== "binary" || ratio.operator !== "divide" || ratio.right !== left) {
      return undefined;
    }
    const [a, total] = [this.forms[ratio.left], this.forms[left]];
    if (!this.#isPositive(total)) return undefined;
    const own = Affine.of(this.#list.unary("xlogx", this.#list.of(a)));
    return own.add(this.#product(a, this.#logarithm(total)), point(-1));
  }

  /** A form as a multiple of one term. */
  #factored(form: Affine): readonly [term: number, weight: Interval] {
    return (isZero(form.constant) && form.single()) || [this.#list.of(form), ONE];
  }

  #power(base: Affine, exponent: number): Affine {
    if (exponent === 0) return new Affine(ONE);
    if (exponent === 1) return base.times(ONE);
    return Affine.of(this.#list.power(this.#list.of(base), exponent));
  }

  #product(a: Affine, b: Affine): Affine {
    if (a.weights.size === 0) return b.times(a.constant);
    if (b.weights.size === 0) return a.times(b.constant);
    const [[u, uWeight], [v, vWeight]] = [this.#factored(a), this.#factored(b)];
    return Affine.of(this.#list.product(u, v), multiply(uWeight, vWeight));
  }

  #quotient(a: Affine, b: Affine): Affine {
    if (b.weights.size === 0) return a.times(divide(ONE, b.constant));
    const [v, vWeight] = this.#factored(b);
    const over = (top: Interval) => Affine.of(this.#list.power(v, -1), divide(top, vWeight));
    if (a.weights.size === 0) return over(a.constant);
    const [above, below] = [a.single(), b.single()];
    if (above && below && above[0] === below[0] && excludesZero(below[1])) {
      // A saturation such as t/(k + t) is 1 − k/(k + t), in which t stands once.
      const limit = divide(above[1], below[1]);
      return new Affine(limit).add(over(subtract(a.constant, multiply(limit, b.constant))));
    }
    const [u, uWeight] = this.#factored(a);
    return Affine.of(this.#list.binary("divide", u, v), divide(uWeight, vWeight));
  }
}
