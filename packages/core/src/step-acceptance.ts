/** The two things that a step should lower. */
export interface Measures {
  /** θ, the 1-norm of the constraints' residuals. */
  readonly violation: number;
  /** φ, the objective plus the barrier. */
  readonly objective: number;
}

/** The point from which a line search starts. */
export interface SearchOrigin {
  /** θ and φ there. */
  readonly origin: Measures;
  /** The derivative of φ along the direction, whose linear model brings θ to 0 at length 1. */
  readonly slope: number;
  /** A rise in φ that is too small to matter. */
  readonly noise: number;
}

/** A step that a line search has tried. */
export interface TrialStep extends SearchOrigin {
  /** Its share of the direction, in (0, 1]. */
  readonly length: number;
  /** θ and φ at its end. Both are finite. */
  readonly trial: Measures;
}

/** Judges the steps on one barrier problem. */
export interface AcceptanceTest {
  /** Whether the step may be taken. Asking changes nothing. */
  accepts(step: TrialStep): boolean;
  /** Learns of a step that was taken, and of the last one that was refused in the same search. */
  record(step: TrialStep, refused?: TrialStep): void;
  /** The length below which a search gives up, and restoration begins. Default: 1e-8. */
  shortestLength?(search: SearchOrigin): number;
}

/** Decides which trial steps an interior-point method takes: its globalisation strategy. */
export interface StepAcceptance {
  /** Shown in messages and reports. */
  readonly name: string;
  /** Starts on a barrier problem. `scale` is the violation at the run's start, but at least 1. */
  prepare(scale: number): AcceptanceTest;
}
