import type { Problem } from "@inset/core";

/** A running count of a method's calls to its problem. */
export interface Tally {
  evaluations: number;
  gradients: number;
}

/** The same problem, with its evaluations and those of its lifting counted. */
export function counted(problem: Problem<unknown>, tally: Tally): Problem<unknown> {
  return {
    sense: problem.sense,
    variables: problem.variables,
    constraints: problem.constraints,
    jacobian: problem.jacobian,
    quadraticObjective: problem.quadraticObjective,
    kinked: problem.kinked,
    analysis: problem.analysis,
    hessian: problem.hessian?.bind(problem),
    evaluate(x, rows) {
      tally.evaluations++;
      return problem.evaluate(x, rows);
    },
    differentiate(x, gradient, jacobian) {
      tally.gradients++;
      problem.differentiate(x, gradient, jacobian);
    },
    lift() {
      const lifting = problem.lift?.();
      return (
        lifting && { problem: counted(lifting.problem, tally), extend: (x) => lifting.extend(x) }
      );
    },
  };
}
