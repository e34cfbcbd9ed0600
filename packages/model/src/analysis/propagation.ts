import type { Box, Propagation } from "@inset/core";
import { bytes, filledFrom, floats } from "@inset/core/internal";
import { Op } from "../graph/graph.js";
import { activityOf, impliedBound, isExceeded } from "./activity.js";
import type { IndexedDefinition } from "./indexed-definition.js";
import { clip, type Interval, interval } from "./interval.js";
import { narrowOperands } from "./narrowing.js";
import { type RangedGraph, rangesOver } from "./ranges.js";

const MAX_ROUNDS = 24;
/** In visits to terms, of which a node counts as several: some tens of milliseconds. */
const MAX_WORK = 4e6;
const WORK_PER_NODE = 8;
/** A round that shrinks no range by this share, and makes no bound finite, is the last. */
const PROGRESS = 0.75;

/** Encloses the feasible points with f ≤ `objectiveLimit`, or names rows that leave none. */
export function propagate(definition: IndexedDefinition, objectiveLimit: number): Propagation {
  const rows: number[] = [];
  for (let row = 0; row < definition.constraints.lower.length; row++) rows.push(row);
  const propagator = new Propagator(definition, objectiveLimit);
  const box = propagator.run(rows);
  if (box) return { kind: "box", box };
  if (objectiveLimit < Infinity) return { kind: "conflict", rows };

  // Drops every group of rows without which the conflict remains, in ever smaller groups.
  let needed = rows;
  for (let size = rows.length; size > 1 && propagator.work < 8 * MAX_WORK; ) {
    size = Math.ceil(Math.min(size, needed.length) / 2);
    for (let start = 0; start < needed.length && propagator.work < 8 * MAX_WORK; ) {
      const rest = needed.toSpliced(start, size);
      if (propagator.run(rest)) start += size;
      else needed = rest;
    }
  }
  return { kind: "conflict", rows: needed };
}

class Propagator {
  work = 0;
  private readonly box: Box;
  private progressed = false;
  /** The range of each term of the function in hand: its root, linear and quadratic terms. */
  private readonly lows: Float64Array;
  private readonly highs: Float64Array;

  constructor(
    private readonly definition: IndexedDefinition,
    private readonly objectiveLimit: number,
  ) {
    const { variables, roots, linear, quadraticTerms } = definition;
    this.box = { lower: floats(variables.lower.length), upper: floats(variables.lower.length) };
    let longest = 0;
    for (let index = 0; index < roots.length; index++) {
      const end = linear.rowStarts[index + 1] + quadraticTerms.rowStarts[index + 1];
      longest = Math.max(longest, end - linear.rowStarts[index] - quadraticTerms.rowStarts[index]);
    }
    this.lows = floats(longest + 1);
    this.highs = floats(longest + 1);
  }

  /** The box that these rows leave, or nothing if they conflict. */
  run(rows: readonly number[]): Box | undefined {
    const { variables, graph, roots } = this.definition;
    const { box } = this;
    filledFrom(box.lower, variables.lower);
    filledFrom(box.upper, variables.upper);
    const functions = this.objectiveLimit < Infinity ? [roots.length - 1, ...rows] : [...rows];
    const workLimit = this.work + MAX_WORK;
    for (let round = 0; round < MAX_ROUNDS && this.work < workLimit; round++) {
      this.progressed = false;
      const ranged = rangesOver(graph, box);
      const marked = bytes(graph.ops.length);
      for (let place = 0; place < functions.length; place++) {
        const index = functions[place];
        if (!this.narrowTerms(index, ranged)) return undefined;
        if (roots[index] >= 0) marked[roots[index]] = 1;
      }
      narrowOperands(ranged, marked);
      for (let node = 0; node < marked.length; node++) {
        if (!marked[node] || graph.ops[node] !== Op.variable) continue;
        this.narrow(graph.left[node], ranged.ranges.low(node), ranged.ranges.high(node));
      }
      this.work += WORK_PER_NODE * marked.length + box.lower.length;
      if (!this.progressed && round > 0) break;
      // Bounds then travel along a chain of rows in either direction.
      functions.reverse();
    }
    return box;
  }

  /** Narrows each term of a function by its limits and the other terms. False on a conflict. */
  private narrowTerms(index: number, ranged: RangedGraph): boolean {
    const { constraints } = this.definition;
    const { lows, highs } = this;
    const isRow = index < constraints.lower.length;
    const lower = isRow ? constraints.lower[index] : -Infinity;
    const upper = isRow ? constraints.upper[index] : this.objectiveLimit;
    const count = this.listTerms(index, ranged);
    const above = activityOf(lows, count, upper, 1);
    const below = activityOf(highs, count, lower, -1);
    if (isRow && (isExceeded(above) || isExceeded(below))) return false;
    this.work += count;
    if (above.unbounded > 1 && below.unbounded > 1) return true;
    for (let term = 0; term < count; term++) {
      const low = -impliedBound(below, -highs[term]);
      const high = impliedBound(above, lows[term]);
      if (low > lows[term] || high < highs[term]) {
        this.narrowTerm(index, term, interval(low, high), ranged);
      }
    }
    return true;
  }

  private listTerms(index: number, { ranges }: RangedGraph): number {
    const { roots, linear, quadraticTerms } = this.definition;
    const { lows, highs, box } = this;
    lows[0] = roots[index] < 0 ? 0 : ranges.low(roots[index]);
    highs[0] = roots[index] < 0 ? 0 : ranges.high(roots[index]);
    let count = 1;
    for (let entry = linear.rowStarts[index]; entry < linear.rowStarts[index + 1]; entry++) {
      const value = linear.values[entry];
      const j = linear.columns[entry];
      lows[count] = value === 0 ? 0 : value * (value > 0 ? box.lower[j] : box.upper[j]);
      highs[count++] = value === 0 ? 0 : value * (value > 0 ? box.upper[j] : box.lower[j]);
    }
    const { rowStarts, columns } = quadraticTerms;
    for (let entry = rowStarts[index]; entry < rowStarts[index + 1]; entry++) {
      this.listProduct(columns[entry], count++);
    }
    return count;
  }

  private listProduct(product: number, term: number): void {
    const { first, second, values } = this.definition.quadratic;
    const { lower, upper } = this.box;
    const i = first[product];
    const j = second[product];
    // A product of 0 and ∞ counts as 0.
    const a = lower[i] * lower[j] || 0;
    const b = upper[i] * upper[j] || 0;
    const c = lower[i] * upper[j] || 0;
    const d = upper[i] * lower[j] || 0;
    const least = Math.max(Math.min(a, b, c, d), i === j ? 0 : -Infinity);
    const greatest = Math.max(a, b, c, d);
    const value = values[product];
    this.lows[term] = value * (value > 0 ? least : greatest) || 0;
    this.highs[term] = value * (value > 0 ? greatest : least) || 0;
  }

  /** The allowance in `activityOf` also covers the rounding here. */
  private narrowTerm(index: number, term: number, allowed: Interval, ranged: RangedGraph): void {
    const { roots, linear, quadratic, quadraticTerms } = this.definition;
    if (term === 0) {
      const root = roots[index];
      if (root < 0 || ranged.graph.ops[root] === Op.constant) return;
      ranged.ranges.set(root, clip(ranged.ranges.get(root), allowed));
      return;
    }
    const entry = linear.rowStarts[index] + term - 1;
    const beyond = entry - linear.rowStarts[index + 1];
    if (beyond < 0) {
      const value = linear.values[entry];
      const j = linear.columns[entry];
      if (value > 0) this.narrow(j, allowed.low / value, allowed.high / value);
      if (value < 0) this.narrow(j, allowed.high / value, allowed.low / value);
      return;
    }
    const product = quadraticTerms.columns[quadraticTerms.rowStarts[index] + beyond];
    const value = quadratic.values[product];
    if (quadratic.first[product] !== quadratic.second[product] || value === 0) return;
    const size = Math.sqrt((value > 0 ? allowed.high : allowed.low) / value);
    this.narrow(quadratic.first[product], -size, size);
  }

  /** A bound that would cross the other is ignored: the row it came from will report it. */
  private narrow(j: number, low: number, high: number): void {
    const { lower, upper } = this.box;
    if (low > lower[j] && low <= upper[j] && low < Infinity) {
      this.progressed ||= isProgress(lower[j], low, upper[j]);
      lower[j] = low;
    }
    if (high < upper[j] && high >= lower[j] && high > -Infinity) {
      this.progressed ||= isProgress(upper[j], high, lower[j]);
      upper[j] = high;
    }
  }
}

function isProgress(before: number, after: number, opposite: number): boolean {
  const width = Math.abs(Number.isFinite(opposite) ? opposite - before : before);
  return Math.abs(after - before) >= PROGRESS * width;
}
