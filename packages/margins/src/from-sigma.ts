import {
  type Assumption,
  checkOptions,
  InputError,
  type MarginRule,
  requireNumber,
  type Sigma,
  type SigmaEstimator,
} from "@inset/core";
import { findLipschitz } from "./lipschitz.js";

/** Options of {@link fromSigma}. */
export interface FromSigmaOptions {
  /** σ itself, or a way to find it. */
  readonly sigma: Sigma | SigmaEstimator;
  /**
   * L, a Lipschitz constant of f on the feasible set. "sampled" measures gradients, which proves
   * nothing. Default: "derived", from the model's expressions.
   */
  readonly lipschitz?: number | "derived" | "sampled";
  /** How much of the largest admissible margin to take. The rest of ε allows for δ. Default: 0.5. */
  readonly fraction?: number;
}

/** Theorem 3's margin, p = fraction·min(σ(ε/L), −λ′), which costs at most L·σ⁻¹(p) < ε. */
export function fromSigma(options: FromSigmaOptions): MarginRule {
  checkOptions("fromSigma", options, {
    sigma: "required",
    lipschitz: "optional",
    fraction: "optional",
  });
  const { sigma: source, lipschitz: given = "derived", fraction = 0.5 } = options;
  if (given !== "derived" && given !== "sampled") {
    requireNumber("fromSigma.lipschitz", given, { above: 0 });
  }
  requireNumber("fromSigma.fraction", fraction, { above: 0, below: 1 });
  if (!source || typeof source !== "object") {
    throw new InputError("must be a σ or an estimator of one", { path: "fromSigma.sigma" });
  }
  return {
    name: `margin from ${source.name}`,
    prepare(problem) {
      const sigma = "estimate" in source ? source.estimate(problem) : source;
      const { lipschitz, basis } = findLipschitz(problem, given);
      const assumptions: Assumption[] = [
        { statement: `The objective has Lipschitz constant ${lipschitz} where feasible.`, basis },
        {
          statement: `The inequalities have the error bound σ: ${sigma.name}.`,
          basis: sigma.basis,
        },
      ];
      return ({ epsilon, rounding }) => {
        // A constant objective allows any distance, but σ needs a finite one.
        const distance = lipschitz > 0 ? epsilon / lipschitz : epsilon;
        const size = Math.max(fraction * Math.min(sigma.value(distance), sigma.depth), rounding);
        if (size >= sigma.depth) return { size };
        return { size, cost: lipschitz * sigma.inverse(size), assumptions };
      };
    },
  };
}
