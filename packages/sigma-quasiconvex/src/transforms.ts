import { checkOptions, declareSigma, InputError, requireNumber, type Sigma } from "@inset/core";
import { weakestBasis } from "@inset/core/internal";

/** Options of {@link scaledSigma}. */
export interface ScaledSigmaOptions {
  /** The σ of a function φ. */
  readonly sigma: Sigma;
  /** The paper's τ > 0. */
  readonly factor: number;
}

/** The σ of g = τφ, which is τσ (Fact 2). The levels scale too, so its depth is τ times φ's. */
export function scaledSigma(options: ScaledSigmaOptions): Sigma {
  checkOptions("scaledSigma", options, { sigma: "required", factor: "required" });
  const { sigma, factor } = options;
  requireSigma("scaledSigma.sigma", sigma);
  requireNumber("scaledSigma.factor", factor, { above: 0 });
  return declareSigma({
    name: `${factor} times ${sigma.name}`,
    basis: weakestBasis([sigma.basis, "declared"]),
    form: sigma.form,
    depth: factor * sigma.depth,
    value: (distance) => factor * sigma.value(distance),
    inverse: (rise) => sigma.inverse(rise / factor),
  });
}

/** Options of {@link composedSigma}. */
export interface ComposedSigmaOptions {
  /** The σ of the inner function φ, such as βt for a convex one. Its depth must be finite. */
  readonly sigma: Sigma;
  /** The outer function h: increasing, with h(0) = 0. */
  outer(inner: number): number;
  /**
   * The shape of h from −depth upwards, which tells the level at which it rises least. "s-shaped"
   * is convex and then concave. With "unknown" the levels are sampled. Default: "unknown".
   */
  readonly shape?: "convex" | "concave" | "s-shaped" | "unknown";
}

/** The σ of g = h∘φ: the least of h(u + σ(t)) − h(u) over the levels u of φ from −depth to 0. */
export function composedSigma(options: ComposedSigmaOptions): Sigma {
  checkOptions("composedSigma", options, {
    sigma: "required",
    outer: "required",
    shape: "optional",
  });
  const { sigma, outer, shape = "unknown" } = options;
  requireSigma("composedSigma.sigma", sigma);
  const depth = requireNumber("composedSigma.sigma.depth", sigma.depth);
  if (typeof outer !== "function" || outer(0) !== 0 || !(outer(-depth) < 0)) {
    const reason = `must be a function that increases from ${-depth} upwards and gives 0 at 0`;
    throw new InputError(reason, { path: "composedSigma.outer" });
  }
  const levels = slowestLevels(shape, depth);
  return declareSigma({
    name: `an increasing function of ${sigma.name}`,
    basis: weakestBasis([sigma.basis, shape === "unknown" ? "sampled" : "declared"]),
    depth: -outer(-depth),
    value(distance) {
      const step = sigma.value(distance);
      return Math.min(...levels.map((level) => leastRise(outer, level, step)));
    },
  });
}

const SAMPLED_LEVELS = 64;

function slowestLevels(shape: ComposedSigmaOptions["shape"], depth: number): number[] {
  switch (shape) {
    case "convex":
      return [-depth];
    case "concave":
      return [0];
    case "s-shaped":
      return [-depth, 0];
    case "unknown":
      return Array.from({ length: SAMPLED_LEVELS + 1 }, (_, k) => (-depth * k) / SAMPLED_LEVELS);
    default:
      throw new InputError(`must be convex, concave, s-shaped or unknown, but is ${shape}`, {
        path: "composedSigma.shape",
      });
  }
}

/** h(level + step) − h(level), less what the sum and the cancellation may have added to it. */
function leastRise(outer: (inner: number) => number, level: number, step: number): number {
  const allowance = 4 * Number.EPSILON;
  const base = outer(level);
  const rise = outer(level + Math.max(0, step + allowance * level)) - base;
  return Math.max(0, rise + allowance * base);
}

function requireSigma(path: string, sigma: Sigma): void {
  if (typeof sigma?.value !== "function") {
    throw new InputError("must be a σ; an estimator gives one by estimate(problem)", { path });
  }
}
