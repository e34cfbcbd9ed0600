import type { Status } from "@inset/solver";
import { dictionary, list, number, object, oneOf, optional, text } from "../shapes.js";
import { referenceShapes } from "../study/define.js";
import type { BenchProblem, BenchSolver, IterationPoint, Study } from "../study/types.js";

/** A study without its functions. */
export interface StudyDescription extends Required<Omit<Study, "problems" | "solvers">> {
  /** A digest of all this and of the code that the study imports. Only records that share it are combined. */
  readonly fingerprint: string;
  /** The problems, with their sources and references. */
  readonly problems: readonly Omit<BenchProblem, "create" | "constants">[];
  /** The solvers, with their settings. */
  readonly solvers: readonly Pick<BenchSolver, "name" | "settings">[];
}

/** One start of the harness. A resumed or merged study has several. */
export interface Session {
  /** When it began, in ISO 8601. */
  readonly started: string;
  /** The hardware, the system and the version of Node. */
  readonly machine: string;
  /** How many runs were under way at once. */
  readonly workers: number;
  /** The version of each solver that tells one. */
  readonly versions: Readonly<Record<string, string>>;
  /** Why each missing solver was skipped. */
  readonly skipped: Readonly<Record<string, string>>;
}

/** What the harness finds at a point where the functions are defined. */
export interface MeasuredPoint {
  /** In the problem's own sense. */
  readonly objective: number;
  /** The largest violation of an inequality or a bound, as a share of max(1, |limit|). */
  readonly inequality: number;
  /** The same for equalities. */
  readonly equality: number;
}

/** A point at which a solver evaluated the problem. */
export interface TracePoint extends MeasuredPoint {
  /** The evaluations up to and including this one. */
  readonly evaluations: number;
}

/** A solver's own status, or what kept it from giving one. */
export type Ending = Status | "declined" | "crashed" | "hung" | "out-of-memory";

/** Which run of a study this is. */
export interface RunKey {
  /** The name of the problem. */
  readonly problem: string;
  /** The name of the solver. */
  readonly solver: string;
  /** The study's ε. */
  readonly epsilon: number;
}

/** What happened in one run. It holds measurements, and no verdict. */
export interface RunRecord extends RunKey {
  /** How it ended. */
  readonly status: Ending;
  /** The solver's words, or the cause of the trouble. */
  readonly message?: string;
  /** The problem's sense. */
  readonly sense?: "minimize" | "maximize";
  /** The returned point, if there is one and the functions are defined there. */
  readonly point?: MeasuredPoint;
  /** The bound that the solver claims. */
  readonly bound?: number;
  /** The fastest of the repeated solves. */
  readonly seconds?: number;
  /** Calls for the objective and all constraints. */
  readonly evaluations?: number;
  /** Calls for their first derivatives. */
  readonly gradients?: number;
  /** A sample of the evaluations, ever sparser. */
  readonly trace?: readonly TracePoint[];
  /** A sample of the solver's own trace of its iterations, ever sparser. */
  readonly history?: readonly IterationPoint[];
  /** The solver's further figures. */
  readonly details?: Readonly<Record<string, number>>;
}

/** All that is recorded of a study. */
export interface Records {
  /** What was to be run. */
  readonly study: StudyDescription;
  /** Where and when. */
  readonly sessions: readonly Session[];
  /** The finished runs, each once. */
  readonly runs: readonly RunRecord[];
}

/** Equal for the same run, and different for any other. */
export function keyOf({ problem, solver, epsilon }: RunKey): string {
  return JSON.stringify([problem, solver, epsilon]);
}

export const statuses = [
  "solved",
  "almost-solved",
  "infeasible",
  "unbounded",
  "stopped",
  "failed",
] as const;

const size = number({ atLeast: 0 });
const pointShapes = { objective: number(), inequality: size, equality: size };

export const studyShape = object<StudyDescription>({
  name: text,
  fingerprint: text,
  epsilons: list(size),
  tolerance: size,
  timeLimit: size,
  memoryLimit: size,
  repeatFor: size,
  problems: list(object({ name: text, source: optional(text), ...referenceShapes })),
  solvers: list(object({ name: text, settings: optional(text) })),
});

export const sessionShape = object<Session>({
  started: text,
  machine: text,
  workers: size,
  versions: dictionary(text),
  skipped: dictionary(text),
});

export const runShape = object<RunRecord>({
  problem: text,
  solver: text,
  epsilon: size,
  status: oneOf([...statuses, "declined", "crashed", "hung", "out-of-memory"]),
  message: optional(text),
  sense: optional(oneOf(["minimize", "maximize"])),
  point: optional(object(pointShapes)),
  bound: optional(number()),
  seconds: optional(size),
  evaluations: optional(size),
  gradients: optional(size),
  trace: optional(list(object({ evaluations: size, ...pointShapes }))),
  history: optional(
    list(
      object({
        iteration: size,
        objective: number(),
        primalResidual: size,
        dualResidual: size,
        complementarity: size,
      }),
    ),
  ),
  details: optional(dictionary(number())),
});
