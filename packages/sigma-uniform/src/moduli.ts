import { checkOptions, declareSigma, InputError, requireNumber, type Sigma } from "@inset/core";

/** What every declared modulus takes. */
export interface ModulusOptions {
  /** A margin p up to which D(p) is not empty. Default: Infinity. */
  readonly depth?: number;
}

/** Options of {@link uniformlyConvex}. */
export interface UniformlyConvexOptions extends ModulusOptions {
  /** δ, such that fᵢ(αx + (1 − α)y) ≤ αfᵢ(x) + (1 − α)fᵢ(y) − α(1 − α)δ(‖x − y‖) for every i. */
  modulus(distance: number): number;
}

/** σ = δ, for uniformly convex inequalities with any modulus (Theorem 2). */
export function uniformlyConvex(options: UniformlyConvexOptions): Sigma {
  checkOptions("uniformlyConvex", options, { modulus: "required", depth: "optional" });
  const { modulus, depth } = options;
  if (typeof modulus !== "function" || modulus(0) !== 0) {
    const path = "uniformlyConvex.modulus";
    throw new InputError("must be a function that gives 0 at 0", { path });
  }
  return declareSigma({ name: "uniform convexity", form: "modulus", depth, value: modulus });
}

/** Options of {@link powerModulus}. */
export interface PowerModulusOptions extends ModulusOptions {
  /** The factor c > 0. */
  readonly coefficient: number;
  /** The power r ≥ 2. No function has a modulus of a lower one. */
  readonly exponent: number;
}

/** σ(t) = c·tʳ, for uniformly convex inequalities with that modulus (Theorem 2). */
export function powerModulus(options: PowerModulusOptions): Sigma {
  checkOptions("powerModulus", options, {
    coefficient: "required",
    exponent: "required",
    depth: "optional",
  });
  const { coefficient, exponent, depth } = options;
  requireNumber("powerModulus.coefficient", coefficient, { above: 0 });
  requireNumber("powerModulus.exponent", exponent, { atLeast: 2 });
  return declareSigma({
    name: `uniform convexity (modulus ${coefficient}·t^${exponent})`,
    form: "modulus",
    depth,
    value: (distance) => coefficient * distance ** exponent,
    inverse: (rise) => (rise / coefficient) ** (1 / exponent),
  });
}

/** Options of {@link stronglyConvex}. */
export interface StronglyConvexOptions extends ModulusOptions {
  /** A μ > 0 such that the Hessian of every inequality is at least μI. */
  readonly modulus: number;
}

/** σ(t) = μt²/2, for strongly convex inequalities (Theorem 2). */
export function stronglyConvex(options: StronglyConvexOptions): Sigma {
  checkOptions("stronglyConvex", options, { modulus: "required", depth: "optional" });
  const { modulus, depth } = options;
  requireNumber("stronglyConvex.modulus", modulus, { above: 0 });
  return {
    ...powerModulus({ coefficient: modulus / 2, exponent: 2, depth }),
    name: `strong convexity (modulus ${modulus})`,
  };
}
