import { InputError } from "@inset/core";
import { suggestion } from "@inset/core/internal";
import { Op } from "../graph/graph.js";
import type { Label } from "./axes.js";
import { applyCall, infinityNames, isFunction } from "./calls.js";
import { compare } from "./conditions.js";
import { errorAt } from "./excerpt.js";
import { Loops, mostTerms, type Site, stacked } from "./generators.js";
import { applyIndex, type WordReader } from "./indexing.js";
import { applyBinary, applyUnary, matrixProduct, requireFinite } from "./operations.js";
import { DefinitionError, type Scope } from "./scope.js";
import { elementwise, listOf, type Nodes } from "./shaped.js";
import type { Name, Step, Steps, Syntax } from "./syntax.js";
import { asNodes, Member, type Value } from "./values.js";

/** The value of a formula that has no comparison. With `for`, that is an array. */
export function expand(syntax: Syntax, scope: Scope): Value {
  if (syntax.relations.length > 0) {
    throw errorAt(syntax.text, syntax.relationPosition, "a comparison belongs under subjectTo");
  }
  const { steps, clauses } = syntax;
  const expansion = new Expansion(scope);
  return expansion.blaming(syntax.text, () =>
    clauses.length > 0 ? expansion.loops.collect(steps, clauses) : expansion.evaluate(steps),
  );
}

/** Visits the sides of a constraint, once for each member of its family, up to a limit. */
export function expandFamily(
  syntax: Syntax,
  scope: Scope,
  limit: number,
  visit: (sides: Nodes[], indices: Label[]) => void,
): void {
  const { steps, clauses, relationPosition } = syntax;
  const expansion = new Expansion(scope);
  const isFiltered = clauses.some(({ index }) => index === undefined);
  expansion.blaming(syntax.text, () =>
    expansion.loops.each(steps, clauses, isFiltered ? mostTerms : limit, () => {
      const values = expansion.run(steps);
      expansion.position = relationPosition;
      visit(
        values.map((value) => asNodes(scope.builder, value)),
        expansion.loops.labels(),
      );
    }),
  );
}

/** Turns syntax into nodes: it looks up names, runs through generators and applies indices. */
class Expansion implements Site {
  readonly scope: Scope;
  readonly loops = new Loops(this, (steps) => this.evaluate(steps));
  position = 0;

  constructor(scope: Scope) {
    this.scope = scope;
  }

  /** Gives a fault its place in the formula, and the indices at which it arose. */
  blaming<Outcome>(text: string, work: () => Outcome): Outcome {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof InputError) || error instanceof DefinitionError) throw error;
      const [, reason, question = ""] = /^(.*?)(\. Did you mean .*)?$/s.exec(error.reason) ?? [];
      throw errorAt(text, this.position, reason + this.loops.describe() + question);
    }
  }

  evaluate(steps: Steps): Value {
    return this.run(steps)[0];
  }

  run(steps: Steps): Value[] {
    const stack: Value[] = [];
    this.scope.enter();
    for (let index = 0; index < steps.length; index++) {
      const step = steps[index];
      this.position = step.position;
      const value = this.apply(step, stack);
      stack.push(value);
    }
    this.scope.leave();
    return stack;
  }

  nodesOf(value: Value): Nodes {
    if (typeof value === "number") return value;
    const nodes = asNodes(this.scope.builder, value);
    this.scope.spend(listOf(nodes).length);
    return nodes;
  }

  /** Takes the operands of a step from the stack, and gives its value. */
  private apply(step: Step, stack: Value[]): Value {
    const { scope } = this;
    const { builder } = scope;
    switch (step.kind) {
      case "number":
        return builder.constant(step.value);
      case "label":
        return new Member(step.label);
      case "name":
        return this.loops.find(step.name) ?? scope.find(step.name) ?? this.undeclared(step, stack);
      case "column":
        return scope.columns.get(step.table, step.column);
      case "unary":
        return requireFinite(builder, applyUnary(builder, step.op, this.pop(stack)));
      case "binary":
      case "@": {
        const b = this.pop(stack);
        const a = this.pop(stack);
        if (step.kind === "binary")
          return requireFinite(builder, applyBinary(builder, step.op, a, b));
        scope.spend(termsOfProduct(a, b));
        return requireFinite(builder, matrixProduct(builder, a, b));
      }
      case "%": {
        const [a, b] = stack.splice(-2).map((value) => scope.numberOf(value, 'a side of "%"'));
        return requireFinite(builder, builder.constant(a - b * Math.floor(a / b)));
      }
      case "compare": {
        const sides = stack.splice(-1 - step.tests.length);
        return step.tests
          .map((test, index) => compare(scope, test, sides[index], sides[index + 1]))
          .reduce((a, b) => applyBinary(builder, Op.and, a, b));
      }
      case "logic": {
        const left = this.pop(stack);
        const decides = step.op === Op.or;
        if (this.truthOf(left) === decides) return builder.constant(Number(decides));
        return applyBinary(builder, step.op, left, this.branch(step.right, step.position));
      }
      case "if":
        return this.choose(this.pop(stack), step);
      case "list":
        return stacked(this, [{ length: step.count }], stack.splice(-step.count));
      case "generator":
        return this.loops.collect(step.body, step.clauses);
      case "index":
        return applyIndex(scope, step, stack, this.readWord);
      case "call":
        return applyCall(this, step, stack.splice(-step.count));
    }
  }

  private pop(stack: Value[]): Nodes {
    return this.nodesOf(stack.pop() as Value);
  }

  private truthOf(condition: Nodes): boolean | undefined {
    const value = typeof condition === "number" ? this.scope.settled(condition) : undefined;
    return value === undefined ? value : value !== 0;
  }

  private branch(steps: Steps, position: number): Nodes {
    this.scope.generatorSteps += steps.length;
    const value = this.evaluate(steps);
    this.position = position;
    return this.nodesOf(value);
  }

  /** A branch that the data rule out is not expanded, so it may hold an index out of range. */
  private choose(condition: Nodes, step: Extract<Step, { kind: "if" }>): Nodes {
    const { whenTrue, whenFalse, position } = step;
    const truth = this.truthOf(condition);
    if (truth !== undefined) return this.branch(truth ? whenTrue : whenFalse, position);
    const branches = [this.branch(whenTrue, position), this.branch(whenFalse, position)];
    return elementwise([condition, ...branches], (test, a, b) => {
      const known = this.truthOf(test);
      if (known === undefined) return this.scope.builder.conditional(test, a, b);
      return known ? a : b;
    });
  }

  /** An index comes first, then a label of the axis, and then a declared name. */
  private readonly readWord: WordReader = ({ name }, { labels }) => {
    const index = this.loops.find(name);
    if (index !== undefined) return index;
    if (labels && (labels.find(name) !== undefined || !this.scope.has(name)))
      return new Member(name);
    return this.scope.find(name) ?? this.undeclared({ kind: "name", name }, []);
  };

  private undeclared({ name, isOrder }: Name, stack: readonly Value[]): Value {
    const { scope } = this;
    if (name === "pi" || name === "π") return scope.builder.constant(Math.PI);
    const isInfinity = infinityNames.includes(name);
    if (isInfinity && isOrder && typeof stack.at(-1) !== "number") {
      return scope.builder.constant(Infinity);
    }
    if (scope.sets.some((set) => set.find(name) !== undefined)) return new Member(name);
    if (isFunction(name)) throw new InputError(`"${name}" is a function, and needs parentheses`);
    const advice = isInfinity
      ? `. It is infinity only in norm(v, ${name}) of a vector`
      : suggestion(name, scope.names());
    throw new InputError(`"${name}" is not declared${advice}`);
  }
}

/** The multiplications in `a @ b`. */
function termsOfProduct(a: Nodes, b: Nodes): number {
  if (typeof a === "number" || typeof b === "number") return 0;
  return b.axes.length === 2 && a.axes.at(-1)?.length === b.axes[0].length
    ? a.nodes.length * b.axes[1].length
    : 0;
}
