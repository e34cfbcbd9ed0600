import type { Task } from "@inset/core";
import type { EvaluatedPoint, Stage } from "@inset/kit/internal";
import type { ConstraintMargins } from "./margins.js";
import type { SeparablePenalty } from "./separable-penalty.js";
import { ShiftedTerm } from "./shifted-term.js";

/** C grows by this factor after a step that does not cut the residual by as much, as in ALGENCAN. */
const GROWTH = 10;
/** The first C makes the penalty this many times the objective (Birgin and Martínez, 2014, §12.4)… */
const BALANCE = 10;
/** …within a range that neither ignores the constraints nor spoils the conditioning. */
const FIRST_PARAMETERS = { least: 10, most: 1e6 };
/** C stays this factor above |y| / sup P′, so that a multiplier can still grow. */
const HEADROOM = 2;
/** A step that leaves this share of the residual has stalled. */
const STALL = 0.9;
/** After this many stalls, C has grown through all the digits of a double. */
const MOST_STALLS = 15;
/** The search for a conflict is dear: it follows the second stall, and then every fourth. */
const CONFLICT_SEARCH = { first: 2, period: 4 };
/** Each of these has cost a minimizer's whole budget. */
const MOST_UNFINISHED = 20;
/** A residual within rounding error counts only if it costs this share of ε. */
const NEGLIGIBLE_COST = 0.01;
/** δ is a small share of the last dual gain, up to many ε. With no gain, it falls below ε. */
const TOLERANCE = { ofGain: 1e-3, mostEpsilons: 1e3, fall: 10 };

interface Parts {
  readonly penalty: SeparablePenalty;
  readonly margins: ConstraintMargins;
  readonly firstParameter: number | undefined;
}

/** The penalty parameter, multipliers and tolerance of each subproblem, and how they change. */
export class Parameters {
  /** C. */
  parameter: number;
  /** The δ that the next subproblem needs. */
  tolerance: number;
  readonly #parts: Parts;
  readonly #task: Task;
  #multipliers: Float64Array;
  #residual = Infinity;
  /** Steps in a row that have hardly lowered the residual. */
  #stalls = 0;
  /** Subproblems in which the minimizer ran out of iterations, or ran away. */
  #unfinished = 0;

  constructor(parts: Parts, task: Task, start: EvaluatedPoint) {
    const epsilon = task.epsilon(start.objective);
    this.#parts = parts;
    this.#task = task;
    this.#multipliers = task.multipliers ?? start.multipliers;
    this.parameter = parts.firstParameter ?? balancedParameter(parts, start);
    this.tolerance = epsilon / TOLERANCE.fall;
    this.#adopt({ ...start, multipliers: this.#multipliers }, epsilon);
  }

  /** The term that the next subproblem adds to f. */
  term(): ShiftedTerm {
    const { penalty, margins } = this.#parts;
    const { parameter } = this;
    const multipliers = this.#multipliers;
    return new ShiftedTerm(penalty, { bounds: margins.bounds, parameter, multipliers });
  }

  /** Whether further steps are of no use. */
  get exhausted(): boolean {
    return this.#stalls > MOST_STALLS || this.#unfinished > MOST_UNFINISHED;
  }

  /** Whether it is time, again, to ask why the residual does not fall. */
  get stuck(): boolean {
    return this.#stalls % CONFLICT_SEARCH.period === CONFLICT_SEARCH.first;
  }

  /** Answers a subproblem that was unbounded below. */
  raise(): void {
    this.parameter *= GROWTH ** 2;
    this.#unfinished++;
  }

  /** Takes over the multipliers of a term's minimum, and sets C and δ for the next. */
  update(term: ShiftedTerm, stage: Stage): void {
    const epsilon = this.#task.epsilon(stage.objective);
    let residual = 0;
    // Twice the rise of the dual function over this step.
    let gain = 0;
    stage.multipliers.forEach((y, row) => {
      const change = Math.abs(y - this.#multipliers[row]);
      const excess = change && Math.abs(term.residual(stage.rows[row], row));
      const matters =
        excess > stage.rounding[row] || excess * Math.abs(y) > NEGLIGIBLE_COST * epsilon;
      if (matters) residual = Math.max(residual, excess);
      gain += change * excess;
    });
    const unfinished = stage.status === "iteration-limit";
    if (unfinished) this.#unfinished++;
    else this.#stalls = residual < STALL * this.#residual ? 0 : this.#stalls + 1;
    // A larger C would make a subproblem that was too hard harder still.
    if (GROWTH * residual > this.#residual && !unfinished) this.parameter *= GROWTH;

    this.tolerance =
      gain > 0
        ? Math.min(TOLERANCE.ofGain * gain, TOLERANCE.mostEpsilons * epsilon)
        : Math.min(this.tolerance, epsilon) / TOLERANCE.fall;
    this.#residual = residual;
    this.#adopt(stage, epsilon);
  }

  #adopt(point: EvaluatedPoint, epsilon: number): void {
    const { penalty, margins } = this.#parts;
    this.#multipliers = point.multipliers;
    this.parameter = Math.max(this.parameter, HEADROOM * penalty.saturation(point.multipliers));
    margins.choose(point, epsilon);
  }
}

function balancedParameter({ penalty, margins }: Parts, start: EvaluatedPoint): number {
  const multipliers = new Float64Array(start.rows.length);
  const unshifted = new ShiftedTerm(penalty, { bounds: margins.bounds, parameter: 1, multipliers });
  const balanced = (BALANCE * Math.abs(start.objective)) / Math.max(1, unshifted.value(start.rows));
  return Math.min(Math.max(balanced || 0, FIRST_PARAMETERS.least), FIRST_PARAMETERS.most);
}
