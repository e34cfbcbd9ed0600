import type {
  Iterate,
  Method,
  Outcome,
  PrimalDual,
  Problem,
  Result,
  Run,
  RunOptions,
  Task,
  TraceEntry,
} from "@inset/core";
import { filledFrom, floats } from "@inset/core/internal";
import { createProver, type Prover } from "@inset/duality";
import { kktResiduals } from "@inset/kit";
import { findBetterPoint, Interruption, TimeUp } from "@inset/kit/internal";
import { AttemptList } from "./attempt-list.js";
import { BestPoint } from "./best-point.js";
import { boundMultipliersAt } from "./bound-multipliers.js";
import { counted } from "./counted-problem.js";
import { Tolerance } from "./default-epsilon.js";
import { FeasibilityCheck } from "./feasibility.js";
import { NoiseFloor } from "./noise-floor.js";
import { runWithPhaseOne } from "./phase-one.js";
import { runWithRefinement } from "./refinement.js";
import { remember } from "./remember.js";
import { SearchRecord } from "./search-record.js";
import { verdictOn, withBound } from "./verdict.js";
import { warmMultipliers } from "./warm-multipliers.js";
import { withNames } from "./with-names.js";

/** Drives one run a step at a time: keeps its limits, reports its progress and judges its end. */
export class Supervisor<Values> {
  readonly #started = performance.now();
  readonly #counts = { iterations: 0, innerSteps: 0, evaluations: 0, gradients: 0 };
  readonly #methodName: string;
  readonly #problem: Problem<Values>;
  readonly #watched: Problem<unknown>;
  readonly #options: RunOptions;
  readonly #check: FeasibilityCheck;
  readonly #prover: Prover;
  readonly #best: BestPoint;
  readonly #task: Task;
  readonly #run: Run;
  readonly #attempts: AttemptList;
  readonly #trace: TraceEntry[] | undefined;
  readonly #epsilon: Task["epsilon"];
  readonly #noise: NoiseFloor;
  readonly #search: SearchRecord;
  #innerPoint: Float64Array | undefined;
  /** Only the method's work is interrupted, never the recording or the judging of its points. */
  #isMethodsTurn = false;

  constructor(method: Method, problem: Problem<Values>, options: RunOptions) {
    const { epsilon, warmStart } = options;
    const { lower, upper } = problem.variables;
    const start = filledFrom(floats(lower.length), warmStart?.x ?? problem.variables.start);
    for (let j = 0; j < start.length; j++)
      start[j] = Math.min(upper[j], Math.max(lower[j], start[j]));
    this.#methodName = method.name;
    this.#problem = problem;
    this.#options = options;
    this.#attempts = new AttemptList(method.name);
    this.#trace = options.trace ? [] : undefined;
    const interruptMethod = () => {
      if (this.#isMethodsTurn) this.#checkpoint();
    };
    const watched = counted(problem, this.#counts, interruptMethod);
    this.#watched = watched;
    this.#check = new FeasibilityCheck(watched);
    const prover = createProver(problem);
    this.#prover = { ...prover, bound: remember(prover.bound) };
    this.#best = new BestPoint(start, problem.constraints.lower.length);
    const tolerance = new Tolerance(watched, start, options.relativeEpsilon);
    this.#epsilon = (objective) => epsilon ?? tolerance.at(objective);
    this.#noise = new NoiseFloor(problem);
    this.#noise.moveTo(start);
    this.#search = new SearchRecord({
      onDiscard: options.onDiscard,
      inUsersSense: (objective) => this.#inUsersSense(objective),
      offer: (incumbent) => this.#offerIncumbent(incumbent),
    });
    this.#task = {
      start,
      multipliers: warmStart && warmMultipliers(watched, start, warmStart),
      epsilon: (objective) => Math.max(this.#epsilon(objective), this.#noise.target),
      noise: problem.noise && (() => this.#noise.deviation),
      isFeasible: (x) => this.#check.isFeasible(x),
      isConvex: () => {
        interruptMethod();
        return this.#prover.convexity().convex;
      },
      prove: (point) => {
        const { objective } = this.#check.assess(point.x);
        const proof = this.#prover.bound(point, this.#task.epsilon(objective));
        return proof.kind === "none" ? undefined : proof;
      },
      refutes: (point) => this.#prover.infeasibility(point) !== undefined,
      findBetterPoint: remember((answer) =>
        findBetterPoint(watched, answer, {
          epsilon: Math.max(
            this.#epsilon(this.#check.assess(answer.x).objective),
            this.#noise.resolution,
          ),
          convex: this.#task.isConvex(),
          looseBound: (answer.proof ?? this.#task.prove(answer)) !== undefined,
        }),
      ),
      incumbent: () => (this.#best.feasible ? this.#best.x.slice() : undefined),
      attempts: this.#attempts,
      search: this.#search,
      checkpoint: () => this.#checkpoint(),
    };
    this.#run =
      epsilon === undefined
        ? runWithRefinement(method, watched, this.#task, tolerance)
        : runWithPhaseOne(method, watched, this.#task);
  }

  /** Lets the method take one step. Returns the result once the run has ended. */
  advance(): Result<Values> | undefined {
    try {
      const step = this.#resume();
      if (step.done) return this.#conclude(step.value);
      if (step.value instanceof Float64Array) {
        this.#counts.innerSteps++;
        this.#innerPoint = step.value;
      } else this.#record(step.value);
      return undefined;
    } catch (error) {
      if (!(error instanceof Interruption)) throw error;
      const { x, multipliers } = this.#best;
      return this.#conclude({ kind: "stopped", reason: error.message, x, multipliers });
    }
  }

  /** An interruption is thrown inside the run, where a wrapper may have an answer to return. */
  #resume(): ReturnType<Run["next"]> {
    try {
      this.#checkpoint();
    } catch (error) {
      const step = this.#run.throw(error);
      if (step.done) return step;
      throw error;
    }
    return this.#step();
  }

  #step(): ReturnType<Run["next"]> {
    this.#isMethodsTurn = true;
    try {
      return this.#run.next();
    } finally {
      this.#isMethodsTurn = false;
    }
  }

  #seconds(): number {
    return (performance.now() - this.#started) / 1000;
  }

  #checkpoint(): void {
    const { signal, timeLimit } = this.#options;
    if (signal?.aborted) throw new Interruption("the caller ended the run");
    if (timeLimit !== undefined && this.#seconds() >= timeLimit) {
      // A wrapper that catches this must be able to evaluate the answer that it has.
      this.#isMethodsTurn = false;
      throw new TimeUp(`the time limit of ${timeLimit} s was reached`);
    }
  }

  /** Unlike an iterate, it is worth the derivatives that give each equality its own tolerance. */
  #offerIncumbent({ x, multipliers }: PrimalDual): void {
    const wasMethodsTurn = this.#isMethodsTurn;
    this.#isMethodsTurn = false;
    if (this.#check.isFeasible(x)) {
      const { objective } = this.#check.assess(x);
      this.#best.offer({ objective, violations: { inequality: 0, equality: 0 } }, x, multipliers);
    }
    this.#isMethodsTurn = wasMethodsTurn;
  }

  #record(iterate: Iterate): void {
    const { x, multipliers, weight, margin } = iterate;
    const { maxIterations, onProgress } = this.#options;
    // Checked on the iterate after the last one allowed, so that the last can still be the answer.
    if (this.#counts.iterations === maxIterations) {
      this.#innerPoint = undefined;
      throw new Interruption(`the limit of ${maxIterations} iterations was reached`);
    }
    const assessment = this.#check.assess(x);
    this.#best.offer(assessment, x, multipliers);
    this.#noise.moveTo(x);
    const iteration = ++this.#counts.iterations;
    const attempt = this.#attempts.count();
    const objective = this.#inUsersSense(assessment.objective);
    const search = this.#search.progress(this.#best.least);
    let trace: TraceEntry | undefined;
    // An entry for each node would say the same, and outgrow the search's cap on memory.
    if (this.#trace && !(search && objective === this.#trace.at(-1)?.objective)) {
      const { phase = "optimality", ...diagnostics } =
        iterate.diagnostics?.() ?? kktResiduals(this.#problem, iterate);
      const entry = { iteration, attempt, phase, objective, parameter: weight, margin };
      trace = { ...entry, ...diagnostics, seconds: this.#seconds() };
      this.#trace.push(trace);
    }
    const reply = onProgress?.({
      iteration,
      x: toArray(x),
      objective,
      violations: assessment.violations,
      weight,
      margin,
      seconds: this.#seconds(),
      ...(search && { search }),
      ...(trace && { trace }),
    });
    if (reply === "stop") throw new Interruption("the caller ended the run");
    if (this.#best.feasible && this.#noise.isIdleAt(iterate, assessment.objective)) {
      throw new Interruption("further progress is below the functions' noise");
    }
  }

  #conclude(outcome: Outcome): Result<Values> {
    let point: PrimalDual = outcome;
    let assessment = this.#check.assess(point.x);
    let verdict = verdictOn(outcome, {
      problem: this.#problem,
      check: this.#check,
      prover: this.#prover,
      task: this.#task,
      objective: assessment.objective,
      epsilon: this.#epsilon(assessment.objective),
      resolution: this.#noise.resolution,
      sawFeasible: this.#best.feasible,
    });
    if (verdict.status === "stopped" || verdict.status === "failed") {
      this.#best.offer(assessment, point.x, point.multipliers);
      for (const x of [this.#task.start, this.#innerPoint]) {
        if (x) this.#best.offer(this.#check.assess(x), x);
      }
      point = this.#best;
      assessment = this.#check.assess(point.x);
      const { proof } = this.#search;
      if (proof) verdict = withBound(verdict, proof, this.#problem.sense, this.#best.least);
    }
    const { status, message, certificate } = verdict;
    const epsilon = this.#epsilon(assessment.objective);
    const z =
      outcome.kind === "converged" && (status === "solved" || status === "almost-solved")
        ? boundMultipliersAt(this.#watched, outcome, Math.max(epsilon, certificate.gap ?? 0))
        : floats(point.x.length);
    const fields = {
      message,
      objective: this.#inUsersSense(assessment.objective),
      x: toArray(point.x),
      y: toArray(point.multipliers),
      z: toArray(z),
      certificate,
      epsilon,
      violations: assessment.violations,
      method: this.#methodName,
      attempts: this.#attempts.entries,
      ...this.#search.findings,
      ...(this.#trace && { trace: this.#trace }),
      counts: { ...this.#counts, ...this.#search.counts },
      seconds: this.#seconds(),
    };
    return verdict.status === "infeasible"
      ? withNames(this.#problem, { status: verdict.status, conflict: verdict.conflict, ...fields })
      : withNames(this.#problem, { status: verdict.status, ...fields });
  }

  #inUsersSense(objective: number): number {
    return this.#problem.sense === "maximize" ? 0 - objective : objective;
  }
}

/** Several times faster than `Array.from`, which goes through an iterator. */
function toArray(vector: Float64Array): number[] {
  const array: number[] = [];
  for (let i = 0; i < vector.length; i++) array.push(vector[i]);
  return array;
}
