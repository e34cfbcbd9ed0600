import type { Problem, Sigma, Status, TraceEntry } from "@inset/solver";

/** What is known about a problem's optimum. */
export interface Reference {
  /** The optimal objective, in the problem's own sense. By default, the best that any run finds. */
  readonly optimum?: number;
  /** How far off `optimum` may be, as a share of max(1, |optimum|). Default: 1e-8. */
  readonly precision?: number;
  /** Says that every local optimum is global, so a success claimed elsewhere is false. */
  readonly convex?: boolean;
}

/** One problem of a study. */
export interface BenchProblem extends Reference {
  /** Unique within the study. */
  readonly name: string;
  /** Where it comes from: a credit, a seed, or the digest of a file. */
  readonly source?: string;
  /** The paper's L and σ, where they are known. */
  readonly constants?: {
    /** L, a Lipschitz constant of the objective on the feasible set. */
    readonly lipschitz: number;
    /** σ, the error bound of the inequalities. */
    readonly sigma: Sigma;
  };
  /** Builds the problem afresh. This is not timed. */
  create(): Problem<unknown>;
}

/** What a solver is asked to do. */
export interface BenchTask {
  /** The problem to solve. */
  readonly problem: Problem<unknown>;
  /** The problem's L and σ, where they are known. */
  readonly constants: BenchProblem["constants"];
  /** The absolute gap allowed. */
  readonly epsilon: number;
  /** The study's ε: the gap allowed as a share of max(1, |optimum|). */
  readonly relativeEpsilon: number;
  /** The violation allowed. */
  readonly tolerance: number;
  /** In seconds. */
  readonly timeLimit: number;
  /** Loads packages from the project that holds the study. */
  readonly fromProject: NodeJS.Require;
}

/** What a solver says. The harness checks all of it. */
export interface Answer {
  /** Its claim. */
  readonly status: Status;
  /** Its point, or an empty list. */
  readonly x: ArrayLike<number>;
  /** A bound on the optimum that it claims to have proved, in the problem's own sense. */
  readonly bound?: number | null;
  /** Its own words. */
  readonly message?: string;
  /** Further figures to record, such as iterations. */
  readonly details?: Readonly<Record<string, number>>;
}

/** What a solver says of one of its iterations. */
export type IterationPoint = Pick<
  TraceEntry,
  "iteration" | "objective" | "primalResidual" | "dualResidual" | "complementarity"
>;

/** One solver of a study. */
export interface BenchSolver {
  /** Unique within the study. */
  readonly name: string;
  /** How it is set up, in words, for the report. */
  readonly settings?: string;
  /** True if it takes the model's data and never calls the functions, so no calls are counted. */
  readonly external?: boolean;
  /** Tells the installed version. If this throws, the solver is skipped with a note. */
  version?(fromProject: NodeJS.Require): string;
  /** Solves one problem, or declines it by throwing an `InputError`. */
  solve(task: BenchTask): Answer | Promise<Answer>;
  /** Solves it once more, neither timed nor counted, and lists the iterations for the report. */
  trace?(task: BenchTask): readonly IterationPoint[] | Promise<readonly IterationPoint[]>;
}

/** Problems × solvers × values of ε. */
export interface Study {
  /** The title of the report. */
  readonly name: string;
  /** What to solve. */
  readonly problems: readonly BenchProblem[];
  /** What to solve it with. */
  readonly solvers: readonly BenchSolver[];
  /** The gaps to ask for, as shares of max(1, |optimum|). Default: [1e-6]. */
  readonly epsilons?: readonly number[];
  /** The violation up to which a point counts, as a share of max(1, |limit|). Default: 1e-6. */
  readonly tolerance?: number;
  /** Seconds for one solve. After twice this and one more second, it is ended. Default: 10. */
  readonly timeLimit?: number;
  /** MiB for each worker. Default: 2048. */
  readonly memoryLimit?: number;
  /** Seconds to spend on repeating a run, of which the fastest counts. Default: 0.1. */
  readonly repeatFor?: number;
}
