import { requireNumber, type Sigma } from "@inset/core";

/** Options of {@link stronglyConvex}. */
export interface StronglyConvexOptions {
  /** A μ > 0 such that the Hessian of every inequality is at least μI. */
  readonly modulus: number;
  /** A margin p up to which D(p) is not empty. Default: Infinity. */
  readonly depth?: number;
}

/** σ(t) = μt²/2, for strongly convex inequalities (Theorem 2). */
export function stronglyConvex({ modulus, depth = Infinity }: StronglyConvexOptions): Sigma {
  requireNumber("stronglyConvex.modulus", modulus, { above: 0 });
  requireNumber("stronglyConvex.depth", depth, { above: 0, atMost: Infinity });
  return {
    name: `strong convexity (modulus ${modulus})`,
    basis: "declared",
    depth,
    value: (distance) => (modulus / 2) * distance * distance,
    inverse: (rise) => Math.sqrt(rise) / Math.sqrt(modulus / 2),
  };
}
