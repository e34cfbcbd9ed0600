import { InputError } from "@inset/core";
import { stack } from "../code/operands.js";
import { type Axis, countOf, indicesOf, type Label, Labels, showLabel } from "./axes.js";
import type { Scope } from "./scope.js";
import { type Nodes, type Shaped, shapedAs } from "./shaped.js";
import type { Clause, Steps } from "./syntax.js";
import { Collection, Member, type Value } from "./values.js";

/** The most combinations of indices in a generator, with those of the generators around it. */
export const mostTerms = 10_000_000;
/** The most steps of all generators of a model, which bounds their time. */
const mostSteps = 200_000_000;

/** Where a part of a formula is expanded. */
export interface Site {
  /** The model. */
  readonly scope: Scope;
  /** The position that an error points to. */
  position: number;
  /** A value as numbers, counted as work. */
  nodesOf(value: Value): Nodes;
}

/** The terms of a generator or a list, stacked into one array. */
export class Terms implements Shaped {
  /** The axes that count the terms, and then those of a term. */
  readonly axes: readonly Axis[];
  /** The entries of all terms. */
  readonly nodes: readonly number[];
  /** The shape of one term. */
  readonly termAxes: readonly Axis[];

  /** Refuses terms that differ in shape. */
  constructor(outer: readonly Axis[], terms: readonly Nodes[]) {
    const { axes, nodes } = stack({ length: terms.length }, terms);
    this.termAxes = axes.slice(1);
    this.axes = [...outer, ...this.termAxes];
    this.nodes = nodes;
  }
}

/** Values side by side: labels if any is text, and otherwise an array. */
export function stacked(site: Site, outer: readonly Axis[], values: readonly Value[]): Value {
  if (!values.some((value) => value instanceof Member && !value.source?.fault)) {
    return new Terms(
      outer,
      values.map((value) => site.nodesOf(value)),
    );
  }
  const labels = values.map((value) => site.scope.labelOf(value, "a label"));
  return new Collection({ length: labels.length }, (position) => labels[position]);
}

/** An index of a generator, at one of its values. */
interface Binding {
  readonly name: string;
  readonly axis: Axis;
  value: Value;
  position: number;
}

/** The indices that the `for` clauses around a part of a formula have bound. */
export class Loops {
  private readonly site: Site;
  private readonly evaluate: (steps: Steps) => Value;
  /** From the outermost. After an error they stay, for its message. */
  private readonly bindings: Binding[] = [];
  /** How often the current part is due to be expanded, since the last condition. */
  private repeats = 1;

  /** `evaluate` expands a part of the formula. */
  constructor(site: Site, evaluate: (steps: Steps) => Value) {
    this.site = site;
    this.evaluate = evaluate;
  }

  /** The value of an index, if the name is one. */
  find(name: string): Value | undefined {
    const { bindings } = this;
    for (let at = bindings.length - 1; at >= 0; at--) {
      if (bindings[at].name === name) return bindings[at].value;
    }
    return undefined;
  }

  /** What each index stands at now. */
  labels(): Label[] {
    return this.bindings.map(({ value, axis, position }) => {
      if (value instanceof Member) return value.label;
      const plain = typeof value === "number" ? this.site.scope.builder.numberAt(value) : undefined;
      return plain ?? indicesOf([axis], position)[0];
    });
  }

  /** The indices for a message, as in ` (where i = 2)`. */
  describe(): string {
    const shown = this.labels().map(
      (label, at) => `${this.bindings[at].name} = ${showLabel(label)}`,
    );
    return shown.length === 0 ? "" : ` (where ${shown.join(", ")})`;
  }

  /** The array that a generator makes. It has an axis for each `for`, if the terms fill a grid. */
  collect(body: Steps, clauses: readonly Clause[]): Value {
    const first = this.bindings.length;
    const values: Value[] = [];
    const labels: Label[] = [];
    let grid: Axis[] | undefined;
    let isGrid = clauses.every(({ index }) => index !== undefined);
    this.each(body, clauses, mostTerms, () => {
      const { bindings } = this;
      grid ??= bindings.slice(first).map(({ axis }) => axis);
      for (let at = 0; at < grid.length && isGrid; at++) {
        const { length, labels } = bindings[first + at].axis;
        isGrid = length === grid[at].length && labels === grid[at].labels;
      }
      const own = grid.length === 1 && !isGrid && grid[0].labels;
      if (own) labels.push(own.list[bindings[first].position]);
      values.push(this.evaluate(body));
    });
    this.site.position = clauses[0].position;
    const flat = {
      length: values.length,
      labels: labels.length > 0 ? new Labels(labels, grid?.[0].labels?.ordered) : undefined,
    };
    return stacked(
      this.site,
      isGrid && grid && countOf(grid) === flat.length ? grid : [flat],
      values,
    );
  }

  /** Visits each combination of the indices that meets the conditions. */
  each(body: Steps, clauses: readonly Clause[], limit: number, visit: () => void, next = 0): void {
    const { site, repeats } = this;
    const { scope } = site;
    const clause: Clause | undefined = clauses[next];
    scope.generatorSteps += 1 + (clause?.steps ?? body).length;
    if (scope.generatorSteps > mostSteps) {
      throw new InputError(`the generators of a model may take at most ${mostSteps} steps`);
    }
    if (!clause) {
      visit();
      return;
    }
    const source = this.evaluate(clause.steps);
    site.position = clause.position;
    scope.enter();
    if (clause.index === undefined) {
      this.repeats = 1;
      if (scope.numberOf(source, "the condition of a generator") !== 0) {
        this.each(body, clauses, limit, visit, next + 1);
      }
    } else {
      const [axis, valueAt] = this.entriesOf(source);
      this.repeats *= axis.length;
      if (this.repeats > limit) {
        throw new InputError(`this would make ${this.repeats} terms, and the limit is ${limit}`);
      }
      const binding: Binding = { name: clause.index, axis, value: 0, position: 0 };
      this.bindings.push(binding);
      for (; binding.position < axis.length; binding.position++) {
        binding.value = valueAt(binding.position);
        this.each(body, clauses, limit, visit, next + 1);
      }
      this.bindings.pop();
    }
    this.repeats = repeats;
    scope.leave();
  }

  /** A matrix runs over its rows. */
  private entriesOf(source: Value): [Axis, (position: number) => Value] {
    const { scope } = this.site;
    if (source instanceof Collection) return [source.axis, (at) => source.at(scope.builder, at)];
    if (typeof source === "number" || source instanceof Member) {
      throw new InputError(
        '"for" runs over a set, a range or a vector. For n steps, write range(n)',
      );
    }
    const [axis, ...rest] = source.axes;
    const size = countOf(rest);
    if (rest.length > 0) scope.spend(source.nodes.length);
    return [axis, (at) => shapedAs(rest, source.nodes.slice(at * size, (at + 1) * size))];
  }
}
