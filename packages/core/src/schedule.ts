/** Weights at which the minimum of f + C·V is feasible, by Corollary 2. */
export interface SufficientWeights {
  /** C̄ = L·σ⁻¹(p)/ᾱ. Where the margin's cost is not known, ε stands for it. */
  readonly sigma: number;
  /** ε/ᾱ, which is larger but needs neither L nor σ. */
  readonly epsilon: number;
}

/** The paper's h, the weights of Algorithm 1. */
export interface PenaltySchedule {
  /** Shown in messages and reports. */
  readonly name: string;
  /** C at step k = 1, 2, …. It grows with k, and the run ends once it is well past sufficient. */
  weight(step: number, sufficient: SufficientWeights): number;
}

/** The paper's τ_k, the weights of Algorithm 2. */
export interface BarrierSchedule {
  /** Shown in messages and reports. */
  readonly name: string;
  /** τ at step k = 0, 1, …. It is positive and tends to 0. */
  weight(step: number): number;
}
