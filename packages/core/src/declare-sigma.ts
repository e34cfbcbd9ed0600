import type { Basis } from "./analysis.js";
import { checkOptions } from "./check-options.js";
import { InputError } from "./errors.js";
import { requireNumber } from "./require-number.js";
import type { Sigma } from "./sigma.js";

/** Options of {@link declareSigma}. */
export interface SigmaDeclaration {
  /** σ(t): continuous and non-decreasing, 0 at 0 and positive beyond. */
  value(distance: number): number;
  /** σ⁻¹(p) in closed form. It is checked at each use. Default: found by bisection. */
  inverse?(rise: number): number;
  /** Shown in certificates. Default: "declared σ". */
  readonly name?: string;
  /** The paper's −λ′: σ holds for every margin up to this. Default: Infinity. */
  readonly depth?: number;
  /** How the bound is known. Default: "declared". */
  readonly basis?: Basis;
  /** Set when σ is βt, or a modulus of uniform convexity of g. */
  readonly form?: Sigma["form"];
}

/** Makes a σ from a function. Its inverse is never too small, and Infinity if σ stays too low. */
export function declareSigma(declaration: SigmaDeclaration): Sigma {
  checkOptions("declareSigma", declaration, {
    value: "required",
    inverse: "optional",
    name: "optional",
    depth: "optional",
    basis: "optional",
    form: "optional",
  });
  const { value, inverse, name = "declared σ", depth = Infinity } = declaration;
  const { basis = "declared", form } = declaration;
  requireNumber("sigma.depth", depth, { above: 0, atMost: Infinity });
  if (typeof value !== "function" || value(0) !== 0) {
    throw new InputError("must be a function that gives 0 at 0", { path: "sigma.value" });
  }
  return {
    name,
    basis,
    depth,
    form,
    value,
    inverse(rise) {
      if (rise <= 0) return 0;
      return (inverse && confirm(value, inverse(rise), rise)) ?? bisect(value, rise);
    },
  };
}

/** The basis of a conclusion that rests on all of these. */
export function weakestBasis(bases: readonly Basis[]): Basis {
  if (bases.includes("sampled")) return "sampled";
  return bases.includes("declared") ? "declared" : "derived";
}

/** The closed form's answer if σ reaches the rise there, or just beyond what rounding can cost. */
function confirm(value: Sigma["value"], distance: number, rise: number): number | undefined {
  return [distance, distance * (1 + 8 * Number.EPSILON)].find((t) => t > 0 && value(t) >= rise);
}

/** Where σ first exceeds the rise, from above. On a flat stretch that is the far end. */
function bisect(value: Sigma["value"], rise: number): number {
  let high = 1;
  while (high < Infinity && !(value(high) > rise)) high *= 2;
  if (high === Infinity) return high;
  while (high / 2 > 0 && value(high / 2) > rise) high /= 2;
  let low = high / 2;
  for (;;) {
    const middle = low + (high - low) / 2;
    if (middle <= low || middle >= high) return high;
    if (value(middle) > rise) high = middle;
    else low = middle;
  }
}
