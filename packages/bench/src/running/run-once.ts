import type { Problem } from "@inset/solver";
import { isInputError, messageOf } from "../errors.js";
import { type RunKey, type RunRecord, runShape, statuses } from "../records/format.js";
import { oneOf } from "../shapes.js";
import type { LoadedStudy } from "../study/load.js";
import type { Answer } from "../study/types.js";
import { measure, Observer, sampleIterations } from "./measure.js";

/** What a run adds to its key. */
export type Findings = Omit<RunRecord, keyof RunKey>;

/** A solver's refusal of a problem, as opposed to a fault of the problem or of the answer. */
class Declined extends Error {}

/** One run to make. */
export interface Assignment {
  readonly loaded: LoadedStudy;
  readonly key: RunKey;
  /** True if this thread has yet to compile the solver. */
  readonly cold: boolean;
  /** Called before each piece of work that could hang. */
  beat(): void;
}

/** A cold solver is repeated for this many times as long. */
const WARM_UP = 5;

/** Makes one run of a study. Whatever is thrown becomes its status. */
export async function runOnce(assignment: Assignment): Promise<Findings> {
  try {
    return runShape({ ...assignment.key, ...(await observeAndTime(assignment)) }, "answer");
  } catch (error) {
    return {
      status: error instanceof Declined ? "declined" : "crashed",
      message: messageOf(error),
    };
  }
}

async function observeAndTime(assignment: Assignment) {
  const { timeLimit, repeatFor } = assignment.loaded.study;
  const { create, solve, history, external } = stepsOf(assignment);
  const original = create();
  const observer = new Observer(original);
  const first = await solve(external ? create() : observer.watch(create()));
  let { seconds } = first;
  // The first solve is cold and observed. Repeats get new problems, so nothing is cached.
  const end = performance.now() + 1000 * repeatFor * (assignment.cold ? WARM_UP : 1);
  const isQuick = first.seconds < timeLimit / 2;
  while (isQuick && performance.now() < end) {
    seconds = Math.min(seconds, (await solve(create())).seconds);
  }
  const { evaluations, gradients, trace } = observer;
  return {
    ...findingsOf(first.answer, original),
    seconds,
    history: isQuick ? await history() : undefined,
    ...(external ? {} : { evaluations, gradients, trace }),
  };
}

function stepsOf({ loaded: { study, fromProject }, key, beat }: Assignment) {
  const [entry] = study.problems.filter(({ name }) => name === key.problem);
  const [solver] = study.solvers.filter(({ name }) => name === key.solver);
  const task = {
    constants: entry.constants,
    epsilon: key.epsilon * Math.max(1, Math.abs(entry.optimum ?? 0)),
    relativeEpsilon: key.epsilon,
    tolerance: study.tolerance,
    timeLimit: study.timeLimit,
    fromProject,
  };
  return {
    external: solver.external,
    create() {
      beat();
      return entry.create();
    },
    // A trace costs time and evaluations, so it gets a solve of its own.
    async history() {
      beat();
      return (
        solver.trace && sampleIterations(await solver.trace({ ...task, problem: entry.create() }))
      );
    },
    async solve(problem: Problem<unknown>) {
      beat();
      try {
        const start = performance.now();
        const answer = await solver.solve({ ...task, problem });
        return { answer, seconds: (performance.now() - start) / 1000 };
      } catch (error) {
        // With a cause, it only reports that a callback of the problem threw.
        throw isInputError(error) && !error.cause ? new Declined(error.message) : error;
      }
    },
  };
}

function findingsOf(answer: Answer | undefined, problem: Problem<unknown>): Findings {
  if (!answer?.x) throw new Error("the solver's answer must have a status and a point x");
  const { status, message, x, bound, details = {} } = answer;
  return {
    status: oneOf(statuses)(status, "answer.status"),
    message,
    sense: problem.sense,
    point: measure(problem, x),
    bound: typeof bound === "number" && Number.isFinite(bound) ? bound : undefined,
    details: Object.fromEntries(Object.entries(details).filter(([, n]) => Number.isFinite(n))),
  };
}
