import { InputError } from "@inset/core";
import type { GraphBuilder } from "../graph/builder.js";
import { Op } from "../graph/graph.js";
import { showLabel } from "./axes.js";
import type { Scope } from "./scope.js";
import { elementwise, listOf, type Nodes } from "./shaped.js";
import type { Test } from "./syntax.js";
import { asNodes, Collection, Member, type Value } from "./values.js";

/** 1 where a comparison holds, and 0 where it does not. */
export function compare(scope: Scope, test: Test, a: Value, b: Value): Nodes {
  const { builder } = scope;
  if (test === "in" || test === "not in") {
    return builder.constant(Number(contains(scope, b, a) === (test === "in")));
  }
  const hasLabel = a instanceof Member || b instanceof Member;
  if (hasLabel && (test === "==" || test === "!=")) {
    return builder.constant(Number(areSame(scope, a, b) === (test === "==")));
  }
  if (a instanceof Member && b instanceof Member) {
    if (!a.source?.set || a.source !== b.source) {
      throw new InputError(`"${test}" compares labels only if both run over one set, by its order`);
    }
    return holds(builder, test, builder.constant(a.position), builder.constant(b.position));
  }
  const [left, right] = [asNodes(builder, a), asNodes(builder, b)];
  if (typeof left === "number" && typeof right === "number")
    return holds(builder, test, left, right);
  scope.spend(listOf(left).length + listOf(right).length);
  return elementwise([left, right], (first, second) => holds(builder, test, first, second));
}

/** The node that is 1 where a comparison of two nodes holds, and 0 elsewhere. */
export function holds(builder: GraphBuilder, test: Test, a: number, b: number): number {
  if (test === "<") return builder.binary(Op.less, a, b);
  if (test === ">") return builder.binary(Op.less, b, a);
  if (test === "<=") return builder.binary(Op.lessOrEqual, a, b);
  if (test === ">=") return builder.binary(Op.lessOrEqual, b, a);
  const equal = builder.binary(Op.equal, a, b);
  return test === "==" ? equal : builder.unary(Op.not, equal);
}

function areSame(scope: Scope, a: Value, b: Value): boolean {
  const [member, other] =
    a instanceof Member && (a.source || !(b instanceof Member)) ? [a, b] : [b, a];
  if (!(member instanceof Member)) return false;
  const set = member.source?.set;
  if (other instanceof Member) {
    // A label that is written out and is not in the set is a slip.
    if (!other.source) set?.require(other.label);
    return member.label === other.label || member.label.normalize() === other.label.normalize();
  }
  if (!member.source || set?.numeric) return member.label === `${scope.numberOf(other, "a label")}`;
  const reason = `the label ${showLabel(member.label)} is compared with a number. Put a label in quotes`;
  throw member.source.fault ?? new InputError(reason);
}

function contains(scope: Scope, collection: Value, item: Value): boolean {
  const role = 'what stands before "in"';
  const label = scope.labelOf(item, role);
  if (collection instanceof Collection) {
    if (collection.set) return collection.set.find(label) !== undefined;
    scope.spend(collection.axis.length);
    return collection.list().includes(label);
  }
  if (typeof collection === "number" || collection instanceof Member) {
    throw new InputError('"in" needs a set, a range or a list after it');
  }
  scope.spend(collection.nodes.length);
  return collection.nodes.some((node) => scope.numberOf(node, 'what follows "in"') === label);
}
