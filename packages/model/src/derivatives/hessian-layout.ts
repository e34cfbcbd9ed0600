import { InputError, type SparsePattern } from "@inset/core";
import { bytes, ints } from "@inset/core/internal";
import type { Definition, QuadraticParts } from "../graph/definition.js";
import { IntList } from "../graph/int-list.js";
import { Gradients } from "./gradients.js";
import { groupByKey, PatternBuilder } from "./pattern-builder.js";
import { Second, type Skeleton, Trait } from "./skeleton.js";

/**
 * The Hessian as a weighted sum of outer products ∇u∇vᵀ of the gradients of bases.
 *
 * Weight b belongs to ∇b∇bᵀ for the base b. After those comes a weight for each junction, which
 * belongs to ∇u∇vᵀ + ∇v∇uᵀ for the bases u and v of its operands. A *strip* is the part of one
 * product in one row of the lower triangle, so a product of size k × k takes only O(k) to describe.
 */
export interface HessianLayout {
  /** The lower triangle. */
  readonly pattern: SparsePattern;
  /** Holds ∇u and ∇v. */
  readonly gradients: Gradients;
  /** The strips of row i run from `stripStarts[i]` up to `stripStarts[i + 1]`. */
  readonly stripStarts: Int32Array;
  /** Four numbers for each strip: its weight, its entry of ∇u, and its stretch of ∇v. */
  readonly strips: Int32Array;
  /** Where each quadratic term goes. */
  readonly termTargets: Int32Array;
}

/** About 2 GB of entries, before any factorisation. */
const mostEntries = 150_000_000;

/** Finds the nonzeros of the Hessian, and how each comes about. */
export function layOutHessian(definition: Definition, skeleton: Skeleton): HessianLayout {
  const products = listProducts(definition.roots, skeleton);
  const chosen = bytes(skeleton.variableCount + skeleton.seconds.length);
  for (let index = 0; index < products.length; index += 3) chosen[products[index + 1]] = 1;
  const gradients = new Gradients(skeleton, chosen);
  const { stripStarts, strips } = cutStrips(products, gradients.pattern, skeleton.variableCount);
  const plan = { gradients, stripStarts, strips };
  const { pattern, termTargets } = mergeStrips(plan, definition.quadratic);
  return { pattern, gradients, stripStarts, strips, termTargets };
}

/** Three numbers for each product: its weight, u and v. */
function listProducts(roots: Int32Array, skeleton: Skeleton): Int32Array {
  const { variableCount, bases, traits, edges, seconds } = skeleton;
  const baseCount = variableCount + seconds.length;
  const used = bytes(baseCount);
  const bent = bytes(baseCount);
  for (let index = 0; index < roots.length; index++) {
    const root = roots[index];
    if (root < 0 || bases[root] < 0) continue;
    used[bases[root]] = 1;
    bent[bases[root]] |= traits[root] & Trait.bent;
  }
  const products = new IntList(baseCount);
  for (let base = baseCount - 1; base >= 0; base--) {
    if (bent[base]) pushProduct(products, base, base, base);
    const junction = base - variableCount;
    if (junction < 0 || !used[base]) continue;
    const u = edges[2 * junction];
    const v = edges[2 * junction + 1];
    used[u] = used[v] = 1;
    bent[u] |= seconds[junction] & Second.left;
    bent[v] |= seconds[junction] & Second.right;
    if (seconds[junction] & Second.cross) {
      pushProduct(products, baseCount + junction, u, v);
      pushProduct(products, baseCount + junction, v, u);
    }
  }
  return products.view();
}

function pushProduct(products: IntList, weight: number, u: number, v: number): void {
  products.push(weight);
  products.push(u);
  products.push(v);
}

/** Sorts the strips by row: one pass counts them, and one puts them in place. */
function cutStrips(products: Int32Array, { rowStarts, columns }: SparsePattern, size: number) {
  const stripStarts = ints(size + 1);
  for (let index = 0; index < products.length; index += 3) {
    const u = products[index + 1];
    const v = products[index + 2];
    requireRoom(((rowStarts[u + 1] - rowStarts[u]) * (rowStarts[v + 1] - rowStarts[v])) / 2);
    for (let entry = rowStarts[u]; entry < rowStarts[u + 1]; entry++) {
      if (columns[entry] >= columns[rowStarts[v]]) stripStarts[columns[entry]]++;
    }
  }
  for (let row = 0; row < size; row++) stripStarts[row + 1] += stripStarts[row];
  const strips = ints(4 * stripStarts[size]);
  for (let index = 0; index < products.length; index += 3) {
    const u = products[index + 1];
    const v = products[index + 2];
    const from = rowStarts[v];
    let to = from;
    for (let entry = rowStarts[u]; entry < rowStarts[u + 1]; entry++) {
      while (to < rowStarts[v + 1] && columns[to] <= columns[entry]) to++;
      if (to === from) continue;
      const strip = 4 * --stripStarts[columns[entry]];
      strips[strip] = products[index];
      strips[strip + 1] = entry;
      strips[strip + 2] = from;
      strips[strip + 3] = to;
    }
  }
  return { stripStarts, strips };
}

function mergeStrips(
  { gradients, stripStarts, strips }: Omit<HessianLayout, "pattern" | "termTargets">,
  quadratic: QuadraticParts | undefined,
) {
  const size = stripStarts.length - 1;
  const { termRows, termColumns } = lowerTriangle(quadratic);
  const terms = groupByKey(termRows, size);
  const termTargets = ints(termRows.length);
  const builder = new PatternBuilder(size, size, stripStarts[size] + termRows.length);
  const { columns } = gradients.pattern;
  for (let row = 0; row < size; row++) {
    const end = stripStarts[row + 1];
    for (let strip = stripStarts[row]; strip < end && builder.rowLength <= row; strip++) {
      builder.addAll(columns, strips[4 * strip + 2], strips[4 * strip + 3]);
    }
    for (let index = terms.rowStarts[row]; index < terms.rowStarts[row + 1]; index++) {
      builder.add(termColumns[terms.columns[index]]);
    }
    builder.closeRow();
    requireRoom(builder.columns.length);
    for (let index = terms.rowStarts[row]; index < terms.rowStarts[row + 1]; index++) {
      termTargets[terms.columns[index]] = builder.position(termColumns[terms.columns[index]]);
    }
  }
  return { pattern: builder.pattern(), termTargets };
}

function lowerTriangle(quadratic: QuadraticParts | undefined) {
  const count = quadratic?.values.length ?? 0;
  const termRows = ints(count);
  const termColumns = ints(count);
  for (let term = 0; quadratic && term < count; term++) {
    termRows[term] = Math.max(quadratic.first[term], quadratic.second[term]);
    termColumns[term] = Math.min(quadratic.first[term], quadratic.second[term]);
  }
  return { termRows, termColumns };
}

function requireRoom(entries: number): void {
  if (entries <= mostEntries) return;
  throw new InputError(
    `the Hessian has more than ${mostEntries} entries. Give each long sum inside a nonlinear ` +
      "function a variable of its own, or use a minimizer that needs only gradients",
  );
}
