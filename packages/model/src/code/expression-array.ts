import { InputError } from "@inset/core";
import { describe, requireKeys } from "../input.js";
import type { Label } from "../modelling/axes.js";
import { norm, normOrders } from "../modelling/operations.js";
import { type Selector, type Shaped, select } from "../modelling/shaped.js";
import { Expression } from "./expression.js";

/** What vectors, matrices and higher arrays share. A reduction covers all entries. */
export abstract class ExpressionArray<Self, Operand, Entry> extends Expression<Self, Operand> {
  /** @internal */
  declare readonly nodes: Shaped;

  /** The length of each axis. */
  get shape(): number[] {
    return this.nodes.axes.map(({ length }) => length);
  }

  /** The labels of an axis, or else its positions. */
  labels(axis = 0): readonly Label[] {
    const found = this.nodes.axes[axis];
    if (!found) throw new InputError(`there is no axis ${describe(axis)}`);
    return found.labels?.list.slice() ?? Array.from({ length: found.length }, (_, at) => at);
  }

  /** The sum of the entries. */
  sum(): Entry {
    return this.wrap(this.call("sum"));
  }

  /** The product of the entries. */
  prod(): Entry {
    return this.wrap(this.call("prod"));
  }

  /** The arithmetic mean of the entries. */
  mean(): Entry {
    return this.wrap(this.call("mean"));
  }

  /** The least entry. */
  min(): Entry {
    return this.wrap(this.call("min"));
  }

  /** The greatest entry. */
  max(): Entry {
    return this.wrap(this.call("max"));
  }

  /** log Σ exp of the entries, which does not overflow. */
  logsumexp(): Entry {
    return this.wrap(this.call("logsumexp"));
  }

  /** The p-norm of the entries, for p = 1, 2 or Infinity. */
  norm(p = 2): Entry {
    if (normOrders.includes(p)) return this.wrap(norm(this.builder, this.nodes.nodes, p));
    throw new InputError(`the p of a norm must be 1, 2 or Infinity, but is ${describe(p)}`);
  }

  /** The differences of neighbours along the last axis. */
  diff(): Self {
    return this.wrap(this.call("diff"));
  }

  /** The running sums along the last axis. */
  cumsum(): Self {
    return this.wrap(this.call("cumsum"));
  }

  /** @internal */
  protected select<Result>(...selectors: Selector[]): Result {
    for (const selector of selectors) {
      if (typeof selector === "string" || typeof selector === "number") continue;
      if (selector?.constructor === Object) requireKeys("", selector, ["start", "stop", "step"]);
      else throw new InputError(`expected a position or a label, but found ${describe(selector)}`);
    }
    return this.wrap(select(this.nodes, selectors));
  }
}
