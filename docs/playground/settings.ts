/** What each menu offers, with its labels. The factories are in method.ts, which only the worker loads. */
export const CHOICES = {
  method: {
    penalty: "Penalty (Algorithm 1)",
    barrier: "Barrier (Algorithm 2)",
    auto: "The default solver",
    interior: "Interior point",
    lagrangian: "Augmented Lagrangian",
    multistart: "Multistart",
    global: "Branch and bound",
  },
  penalty: {
    squares: "Sum of squares",
    cubes: "Sum of cubes",
    huber: "Huber",
    exponential: "Exponential",
    exact: "Sum (exact, kinked)",
    maximum: "Maximum (exact, kinked)",
  },
  barrier: {
    inverse: "Inverse sum",
    inverseSquares: "Inverse squares",
    logarithm: "Logarithm",
    log1p: "log(1 + t)",
    maximum: "Maximum (kinked)",
  },
  minimizer: {
    newton: "Newton",
    trustRegion: "Trust region",
    bfgs: "BFGS",
    lbfgs: "L-BFGS",
    conjugateGradient: "Conjugate gradient",
    levelBundle: "Level bundle",
    nelderMead: "Nelder–Mead",
  },
  margin: {
    adaptive: "Adaptive",
    slater: "Theorem 3, linear σ",
    modulus: "Theorem 3, quadratic σ",
  },
} as const;

/** The options of one menu. */
export type Choice<Menu extends keyof typeof CHOICES> = keyof (typeof CHOICES)[Menu];

/** The menus of parts that each method takes. */
export const PARTS: Record<Choice<"method">, readonly Exclude<keyof typeof CHOICES, "method">[]> = {
  penalty: ["penalty", "margin", "minimizer"],
  barrier: ["barrier", "margin", "minimizer"],
  auto: [],
  interior: ["barrier"],
  lagrangian: ["penalty", "minimizer"],
  multistart: [],
  global: [],
};

/** A CSV file. It stays as bytes, since the model may declare its encoding. */
export interface TableFile {
  readonly name: string;
  readonly bytes: Uint8Array;
}

/** The most that a table or a link may hold. More could not be solved within the time limit. */
export const MOST_BYTES = 10e6;

/** All that decides a run. */
export type Settings = { readonly [Menu in keyof typeof CHOICES]: Choice<Menu> } & {
  /** In any text format that `parseModel` reads. */
  readonly model: string;
  readonly tables: readonly TableFile[];
  readonly epsilon: number;
  /** C₁ or τ₀. */
  readonly firstWeight: number;
  /** What each step multiplies C by, or divides τ by. */
  readonly factor: number;
};

/** Whether the method is one of the paper's, which have a schedule and one inset set. */
export function isComposed(method: Choice<"method">): boolean {
  return method === "penalty" || method === "barrier";
}

/** The seconds that the solver gets. */
export const TIME_LIMIT = 5;
