import { checkOptions, declareSigma, InputError, type Sigma } from "@inset/core";
import { weakestBasis } from "@inset/core/internal";

/** Options of {@link leastModulus}. */
export interface LeastModulusOptions {
  /** Moduli of uniform convexity that between them cover every inequality. */
  readonly moduli: readonly Sigma[];
}

/**
 * σ(t) = minᵢ δᵢ(t), a modulus of g = maxᵢ fᵢ. Other error bounds do not combine so: two half-planes
 * each have σ(t) = t, yet a thin wedge between them has far less.
 */
export function leastModulus(options: LeastModulusOptions): Sigma {
  checkOptions("leastModulus", options, { moduli: "required" });
  const { moduli } = options;
  if (!Array.isArray(moduli) || moduli.length === 0) {
    throw new InputError("must be a list of at least one σ", { path: "leastModulus.moduli" });
  }
  const parts = moduli.map((part, i) => requireForm(`leastModulus.moduli[${i}]`, part, "modulus"));
  return declareSigma({
    name: `the least of ${parts.length} moduli of convexity`,
    form: "modulus",
    ...sharedStanding(parts),
    value: (distance) =>
      parts.reduce((least, part) => Math.min(least, part.value(distance)), Infinity),
    inverse: (rise) => parts.reduce((most, part) => Math.max(most, part.inverse(rise)), 0),
  });
}

/** Options of {@link linearPlusModulus}. */
export interface LinearPlusModulusOptions {
  /** Any error bound βt of g, such as `linearSigma` gives. */
  readonly linear: Sigma;
  /** A modulus δ of uniform convexity of g. */
  readonly modulus: Sigma;
}

/**
 * σ(t) = βt + δ(t), far sharper than δ for small t. The bound βt makes g leave a level set with a
 * slope of at least β along every normal, and uniform convexity adds δ(t) to that tangent.
 */
export function linearPlusModulus(options: LinearPlusModulusOptions): Sigma {
  checkOptions("linearPlusModulus", options, { linear: "required", modulus: "required" });
  const { linear, modulus } = options;
  requireForm("linearPlusModulus.linear", linear, "linear");
  requireForm("linearPlusModulus.modulus", modulus, "modulus");
  return declareSigma({
    name: `${linear.name} plus ${modulus.name}`,
    ...sharedStanding([linear, modulus]),
    value: (distance) => linear.value(distance) + modulus.value(distance),
  });
}

function sharedStanding(parts: readonly Sigma[]): Pick<Sigma, "basis" | "depth"> {
  return {
    basis: weakestBasis(parts.map((part) => part.basis)),
    depth: parts.reduce((least, part) => Math.min(least, part.depth), Infinity),
  };
}

function requireForm(path: string, sigma: Sigma, form: NonNullable<Sigma["form"]>): Sigma {
  if (sigma?.form === form) return sigma;
  const wanted = form === "linear" ? "of the form βt" : "that is a modulus of uniform convexity";
  throw new InputError(`must be a σ ${wanted}: for others the result would not hold`, { path });
}
