import { groupBy, type JudgedRun } from "./judge.js";

/** A corner of a performance profile. */
export interface ProfileStep {
  /** τ, a multiple of the best solver's cost. */
  readonly ratio: number;
  /** ρ(τ), the share of all instances that the solver reached within that multiple. */
  readonly share: number;
}

/**
 * Dolan and Moré's performance profile of each solver. An instance is a problem with one ε. A run
 * that did not reach the optimum costs infinitely much, and a run with no cost is left out.
 */
export function performanceProfiles(
  runs: readonly JudgedRun[],
  costOf: (run: JudgedRun) => number | undefined,
): Map<string, ProfileStep[]> {
  const instances = groupBy(runs, ({ problem, epsilon }) => JSON.stringify([problem, epsilon]));
  const ratios = new Map<string, number[]>();
  for (const rivals of instances.values()) {
    const costs = rivals.map((run) => (run.reached ? costOf(run) : undefined) ?? Infinity);
    const best = Math.min(...costs);
    rivals.forEach((run, index) => {
      if (costOf(run) === undefined) return;
      const own = ratios.get(run.solver) ?? [];
      ratios.set(run.solver, own);
      if (costs[index] < Infinity) own.push(costs[index] === best ? 1 : costs[index] / best);
    });
  }
  return new Map([...ratios].map(([solver, own]) => [solver, stepsOf(own, instances.size)]));
}

function stepsOf(ratios: readonly number[], instances: number): ProfileStep[] {
  const sorted = ratios.filter(Number.isFinite).sort((a, b) => a - b);
  return sorted
    .map((ratio, index) => ({ ratio, share: (index + 1) / instances }))
    .filter(({ ratio }, index) => ratio !== sorted[index + 1]);
}
