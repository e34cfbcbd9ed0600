import type { Problem, Residuals } from "@inset/core";
import { areEqual, floats } from "@inset/core/internal";

/** A running count of a method's calls to its problem. */
export interface Tally {
  evaluations: number;
  gradients: number;
}

/**
 * The same problem for one run, with its evaluations and those of its lifting counted. It remembers
 * its last values, since the method and its supervisor both ask for each iterate. `checkpoint` is
 * called before each piece of work, so that a run can end even while its method is setting up.
 */
export function counted(
  problem: Problem<unknown>,
  tally: Tally,
  checkpoint = () => {},
): Problem<unknown> {
  const hessian = problem.hessian?.bind(problem);
  const lastX = floats(problem.variables.lower.length);
  const lastRows = floats(problem.constraints.lower.length);
  let lastObjective: number | undefined;
  return {
    sense: problem.sense,
    variables: problem.variables,
    constraints: problem.constraints,
    jacobian: problem.jacobian,
    quadraticObjective: problem.quadraticObjective,
    kinked: problem.kinked,
    hasSoundDerivatives: problem.hasSoundDerivatives?.bind(problem),
    analysis: problem.analysis,
    hessian:
      hessian &&
      (() => {
        checkpoint();
        const planned = hessian();
        checkpoint();
        return planned;
      }),
    evaluate(x, rows) {
      if (lastObjective === undefined || !areEqual(x, lastX)) {
        checkpoint();
        tally.evaluations++;
        lastObjective = problem.evaluate(x, lastRows);
        lastX.set(x);
      }
      rows.set(lastRows);
      return lastObjective;
    },
    differentiate(x, gradient, jacobian) {
      checkpoint();
      tally.gradients++;
      problem.differentiate(x, gradient, jacobian);
    },
    inLogarithms() {
      const convex = problem.inLogarithms?.();
      return convex && counted(convex, tally, checkpoint);
    },
    residuals() {
      const residuals = problem.residuals?.();
      return residuals && countedResiduals(residuals, tally);
    },
    lift() {
      const lifting = problem.lift?.();
      checkpoint();
      return (
        lifting && {
          problem: counted(lifting.problem, tally, checkpoint),
          extend: (x) => lifting.extend(x),
        }
      );
    },
  };
}

function countedResiduals(residuals: Residuals, tally: Tally): Residuals {
  return {
    count: residuals.count,
    jacobian: residuals.jacobian,
    evaluate(x, values) {
      tally.evaluations++;
      residuals.evaluate(x, values);
    },
    differentiate(x, entries) {
      tally.gradients++;
      residuals.differentiate(x, entries);
    },
  };
}
