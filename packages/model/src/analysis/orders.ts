import { floats } from "@inset/core/internal";
import { CONSTANT_ROUNDING } from "./linear-terms.js";
import { CONCAVE, CONVEX } from "./shapes.js";

/**
 * Three numbers that extend the rules of convexity to products, quotients and powers of a
 * nonnegative f. An infinite order speaks of the logarithm in place of the power.
 */
export interface Orders {
  /** A p for which f^(1/p) is convex: 2 for a sum of squares. 0 for none. */
  readonly convex: number;
  /** A q for which f^(1/q) is concave: 2 for x·y. NaN for none. */
  readonly concave: number;
  /** The concave order of 1/f: 1 for 1/x + 1/y, whose reciprocal is a harmonic mean. */
  readonly reciprocal: number;
}

export const NO_ORDERS: Orders = { convex: 0, concave: NaN, reciprocal: NaN };
export const OF_CONSTANT: Orders = { convex: Infinity, concave: 0, reciprocal: 0 };

/** Those of eᵘ, for u of this shape. */
export function ofExponential(shape: number): Orders {
  return ordersOf(0, shape & CONCAVE ? Infinity : NaN, shape & CONVEX ? Infinity : NaN);
}

/** Whatever has a reciprocal order is log-convex. */
function ordersOf(convex: number, concave: number, reciprocal: number): Orders {
  return { convex: reciprocal >= 0 ? Infinity : convex, concave, reciprocal };
}

/** Σ uᵢᵖ is the pth power of a convex function of u for p ≥ 1, and of a concave one for p ≤ 1. */
export function ofSum(a: Orders, b: Orders): Orders {
  const convex = Math.min(a.convex, b.convex);
  const concave = Math.max(a.concave, b.concave);
  return ordersOf(
    convex >= 1 ? convex : 0,
    concave <= 1 ? concave : NaN,
    Math.max(a.reciprocal, b.reciprocal),
  );
}

export function ofProduct(a: Orders, b: Orders): Orders {
  const convex = Math.max(a.convex - b.reciprocal || 0, b.convex - a.reciprocal || 0, 0);
  return ordersOf(convex, a.concave + b.concave, a.reciprocal + b.reciprocal);
}

export function ofPower({ convex, concave, reciprocal }: Orders, exponent: number): Orders {
  if (exponent > 0) return ordersOf(exponent * convex, exponent * concave, exponent * reciprocal);
  if (exponent < 0) return ordersOf(0, -exponent * reciprocal, -exponent * concave);
  return NO_ORDERS;
}

export function shapeBy({ convex, concave }: Orders): number {
  return (
    (convex >= 1 - CONSTANT_ROUNDING ? CONVEX : 0) |
    (concave <= 1 + CONSTANT_ROUNDING ? CONCAVE : 0)
  );
}

/** The orders of each node, kept as plain numbers. At first none has any. */
export class OrdersArray {
  private readonly values: Float64Array;

  constructor(length: number) {
    this.values = floats(3 * length).fill(NaN);
  }

  get(node: number): Orders {
    const { values } = this;
    const at = 3 * node;
    return { convex: values[at] || 0, concave: values[at + 1], reciprocal: values[at + 2] };
  }

  /** Keeps the stronger of each order and the one known. */
  improve(node: number, { convex, concave, reciprocal }: Orders): void {
    const { values } = this;
    const at = 3 * node;
    if (!(values[at] >= convex)) values[at] = convex;
    if (concave >= 0 && !(values[at + 1] <= concave)) values[at + 1] = concave;
    if (reciprocal >= 0 && !(values[at + 2] <= reciprocal)) values[at + 2] = reciprocal;
  }
}
