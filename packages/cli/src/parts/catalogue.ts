import * as search from "@inset/global";
import * as inset from "@inset/solver";
import type { Kind } from "./kinds.js";

/** What an option takes: a kind of part, data, a function from a module, or a word in quotes. */
export type OptionType = Kind | "number" | "list" | "function" | `"${string}"`;

/** A part that the command can build by name. */
export interface Part {
  /** The contract that it meets. */
  readonly kind: Kind;
  /** A few words for the list of parts. */
  readonly summary: string;
  /** The types of each option. The name of one that may be left out ends in "?". */
  readonly options: Readonly<Record<string, OptionType | readonly OptionType[]>>;
  /** The factory, which checks the values. */
  create(options: never): unknown;
}

/** Makes the compiler hold each row to its factory's options, no more and no fewer. */
type Signature<Options> = {
  [Name in keyof Options & string as undefined extends Options[Name] ? `${Name}?` : Name]-?:
    | OptionType
    | readonly OptionType[];
};

function part<Options = object>(
  kind: Kind,
  create: (options: Options) => unknown,
  summary: string,
  options: NoInfer<Signature<NonNullable<Options>>>,
): Part {
  return { kind, create, summary, options };
}

function wrapper(wrap: (method: inset.Method) => inset.Method, summary: string): Part {
  const create = ({ method }: { method: inset.Method }) => wrap(method);
  return part("method", create, summary, { method: "method" });
}

function withFallback({ first, second }: Record<"first" | "second", inset.Method>): inset.Method {
  return inset.withFallback(first, second);
}

const steps = { "maxIterations?": "number" } as const;
const descent = { "lineSearch?": "line search", ...steps } as const;
const depth = { "depth?": "number" } as const;
const slater = { "point?": "list", ...depth } as const;
const weights = { "firstWeight?": "number", "factor?": "number" } as const;
const localMethod = ["method", '"auto"', '"penalty"', '"barrier"'] as const;
const searchOptions = {
  "method?": localMethod,
  "bounds?": ["bounding rule", "list"],
  "branching?": "branching rule",
  "megabytes?": "number",
} as const;
const bound = { "bound?": ['"sigma"', '"epsilon"'] } as const;

/** Every plugin of `@inset/solver` and `@inset/global`, under the name of its factory. */
// biome-ignore format: a table
export const catalogue: ReadonlyMap<string, Part> = new Map(Object.entries({
  penaltyMethod: part("method", inset.penaltyMethod, "Algorithm 1, for inequalities", { penalty: "penalty", margin: "margin rule", schedule: "penalty schedule", minimizer: "minimizer" }),
  barrierMethod: part("method", inset.barrierMethod, "Algorithm 2, for inequalities", { barrier: "barrier", margin: "margin rule", schedule: "barrier schedule", minimizer: "minimizer", "stop?": ['"gap"', '"level"'] }),
  interiorPoint: part("method", inset.interiorPoint, "primal-dual, with any separable barrier", { "barrier?": "barrier", "margin?": "margin rule", "update?": "barrier update", "acceptance?": "step acceptance", "hessian?": '"limited-memory"', "linearSolver?": "linear solver", ...steps }),
  augmentedLagrangian: part("method", inset.augmentedLagrangian, "the augmented Lagrangian, with any smooth separable penalty", { "penalty?": "penalty", "margin?": "margin rule", "minimizer?": "minimizer", "firstParameter?": "number" }),
  levenbergMarquardt: part("method", inset.levenbergMarquardt, "damped Gauss-Newton, for a sum of squares with bounds", { "maxIterations?": "number" }),
  shiftedPenaltyMethod: part("method", inset.shiftedPenaltyMethod, "a preset of augmentedLagrangian", { minimizer: "minimizer", "firstWeight?": "number" }),
  mixedMethod: part("method", inset.mixedMethod, "a preset of interiorPoint", { linearSolver: "linear solver", ...steps }),
  multistart: part("method", search.multistart, "the best of many local runs, from well-spread starts", { "starts?": "number", "seed?": "number", "method?": localMethod }),
  branchAndBound: part("method", search.branchAndBound, "proves a global optimum, for formulas in a box", searchOptions),
  global: part("method", search.branchAndBound, "short for branchAndBound", searchOptions),
  withFallback: part("method", withFallback, "tries a second method if the first falls short", { first: "method", second: "method" }),
  fallOver: part("method", withFallback, "the earlier name of withFallback", { first: "method", second: "method" }),
  withDefaults: wrapper(inset.withDefaults, "gives a method the presets' reformulation, presolve and scaling"),
  withGeometricStart: wrapper(inset.withGeometricStart, "starts a geometric program from its solution in logarithms"),
  withLeastSquares: wrapper(inset.withLeastSquares, "tries levenbergMarquardt first on a small sum of squares"),
  withLifting: wrapper(inset.withLifting, "runs a method on the epigraph reformulation"),
  withPolish: wrapper(inset.withPolish, "makes an answer exact where inequalities leave no interior"),
  withPresolve: wrapper(inset.withPresolve, "runs a method with trivial constraints and variables removed"),
  withRestarts: wrapper(inset.withRestarts, "restarts a method beside its answer, to leave saddles"),
  withSecondLook: wrapper(inset.withRestarts, "the earlier name of withRestarts"),
  withScaling: wrapper(inset.withScaling, "runs a method on the scaled problem"),

  powerSum: part("penalty", inset.powerSum, "a sum of powers; exact with exponent 1", { "exponent?": "number", "weights?": "list" }),
  normPenalty: part("penalty", inset.normPenalty, "a power of a norm", { "order?": "number", "exponent?": "number" }),
  maxPenalty: part("penalty", inset.maxPenalty, "a power of the largest violation", { "exponent?": "number" }),
  huberPenalty: part("penalty", inset.huberPenalty, "quadratic, then linear", { "threshold?": "number" }),
  exponentialPenalty: part("penalty", inset.exponentialPenalty, "grows exponentially", { "rate?": "number" }),

  inverseSum: part("barrier", inset.inverseSum, "the sum of inverse slacks", {}),
  inversePowerSum: part("barrier", inset.inversePowerSum, "the sum of their powers", { "exponent?": "number" }),
  logBarrier: part("barrier", inset.logBarrier, "the classical logarithm", {}),
  log1pBarrier: part("barrier", inset.log1pBarrier, "logarithmic, yet positive", {}),
  normBarrier: part("barrier", inset.normBarrier, "a norm of the inverse slacks", { "order?": "number" }),
  maxBarrier: part("barrier", inset.maxBarrier, "the largest inverse slack; kinked", {}),

  adaptiveMargin: part("margin rule", inset.adaptiveMargin, "from the multipliers; needs no constants", { "largest?": "number" }),
  fromSigma: part("margin rule", inset.fromSigma, "Theorem 3's, from σ and a Lipschitz constant", { sigma: ["error bound", "error bound estimator"], "lipschitz?": ["number", '"derived"', '"sampled"'], "fraction?": "number" }),
  fixedMargin: part("margin rule", inset.fixedMargin, "the same whatever ε is", { size: "number" }),

  linearSigma: part("error bound", inset.linearSigma, "βt, for convex inequalities", { slack: "number", radius: "number", ...depth }),
  stronglyConvex: part("error bound", inset.stronglyConvex, "μt²/2", { modulus: "number", ...depth }),
  powerModulus: part("error bound", inset.powerModulus, "a multiple of a power of t", { coefficient: "number", exponent: "number", ...depth }),
  uniformlyConvex: part("error bound", inset.uniformlyConvex, "any modulus of uniform convexity", { modulus: "function", ...depth }),
  quadraticModulus: part("error bound", inset.quadraticModulus, "from the eigenvalues of quadratic constraints", { hessians: "list", ...depth }),
  leastModulus: part("error bound", inset.leastModulus, "the least of several moduli", { moduli: "list" }),
  linearPlusModulus: part("error bound", inset.linearPlusModulus, "βt + δ(t)", { linear: "error bound", modulus: "error bound" }),
  scaledSigma: part("error bound", inset.scaledSigma, "of a multiple of a function", { sigma: "error bound", factor: "number" }),
  composedSigma: part("error bound", inset.composedSigma, "of an increasing function of another", { sigma: "error bound", outer: "function", "shape?": ['"convex"', '"concave"', '"s-shaped"', '"unknown"'] }),
  slaterSigma: part("error bound estimator", inset.slaterSigma, "βt, from an interior point and the bounds", { ...slater, "radius?": "number" }),
  derivedModulus: part("error bound estimator", inset.derivedModulus, "from the strong convexity of the constraints", { ...slater, "linearTerm?": ['"true"', '"false"'] }),
  sampledSigma: part("error bound estimator", inset.sampledSigma, "by sampling, which proves nothing", { ...slater, "samples?": "number", "seed?": "number" }),

  increasing: part("penalty schedule", inset.increasing, "grows by a factor", weights),
  geometric: part("penalty schedule", inset.geometric, "reaches the sufficient parameter in N steps", { steps: "number", ...weights, ...bound }),
  singleStep: part("penalty schedule", inset.singleStep, "the sufficient parameter at once", bound),
  decreasing: part("barrier schedule", inset.decreasing, "falls by a factor", weights),

  monotoneUpdate: part("barrier update", inset.monotoneUpdate, "Fiacco and McCormick's: falls once a barrier problem is solved", { "factor?": "number", "exponent?": "number" }),
  adaptiveUpdate: part("barrier update", inset.adaptiveUpdate, "follows the complementarity at each step", {}),
  mehrotraUpdate: part("barrier update", inset.mehrotraUpdate, "from the affine-scaling step", {}),

  filterAcceptance: part("step acceptance", inset.filterAcceptance, "a filter of violations and objectives", {}),
  meritAcceptance: part("step acceptance", inset.meritAcceptance, "enough decrease in a merit function", {}),
  funnelAcceptance: part("step acceptance", inset.funnelAcceptance, "a shrinking bound on the violation", {}),

  newton: part("minimizer", inset.newton, "projected Newton on the sparse system", { ...descent, "linearSolver?": "linear solver" }),
  trustRegion: part("minimizer", inset.trustRegion, "trust-region Newton-CG", steps),
  bfgs: part("minimizer", inset.bfgs, "quasi-Newton, for up to several hundred variables", descent),
  lbfgs: part("minimizer", inset.lbfgs, "quasi-Newton with limited memory", { "memory?": "number", ...descent }),
  conjugateGradient: part("minimizer", inset.conjugateGradient, "nonlinear conjugate gradients", descent),
  gradientDescent: part("minimizer", inset.gradientDescent, "projected gradient descent", descent),
  levelBundle: part("minimizer", inset.levelBundle, "handles kinks, for up to some dozens of variables", steps),
  nelderMead: part("minimizer", inset.nelderMead, "the simplex method, for up to about ten variables", steps),

  strongWolfe: part("line search", inset.strongWolfe, "enough decrease and a small slope", { "decrease?": "number", "curvature?": "number" }),
  backtracking: part("line search", inset.backtracking, "Armijo's rule", { "decrease?": "number" }),
  sparseLdl: part("linear solver", inset.sparseLdl, "sparse LDLᵀ", {}),

  intervalBound: part("bounding rule", search.intervalBound, "interval arithmetic, after propagation", {}),
  secondOrderBound: part("bounding rule", search.secondOrderBound, "Taylor's formula, with an enclosure of the Hessian", {}),
  linearRelaxation: part("bounding rule", search.linearRelaxation, "McCormick's planes, tangents and secants", { "tighteningDepth?": "number" }),
  largestError: part("branching rule", search.largestError, "cuts the variable that weakens the bound most", {}),
  widestSide: part("branching rule", search.widestSide, "halves the widest side", {}),
}));

/** The part that stands in where a required one is left out. */
export const standardParts: Readonly<Partial<Record<Kind, string>>> = {
  penalty: "powerSum",
  barrier: "inverseSum",
  "margin rule": "adaptiveMargin",
  "penalty schedule": "increasing",
  "barrier schedule": "decreasing",
  minimizer: "newton",
  "linear solver": "sparseLdl",
};

/** An option of a part. */
export interface PartOption {
  /** Its name. */
  readonly name: string;
  /** What it takes. */
  readonly types: readonly OptionType[];
  /** Whether the factory has no default for it. */
  readonly required: boolean;
}

/** A part's options. A value without a name goes to the first. */
export function optionsOf({ options }: Part): PartOption[] {
  return Object.entries(options).map(([key, types]) => ({
    name: key.replace("?", ""),
    types: [types].flat(),
    required: !key.endsWith("?"),
  }));
}
