import type { Constraints, Method, Problem, Result, RunOptions } from "@inset/core";
import { counted } from "./counted-problem.js";
import { Tolerance } from "./default-epsilon.js";
import { FeasibilityCheck } from "./feasibility.js";
import { withNames } from "./with-names.js";

/** The result for a problem with a lower limit above its upper one, which needs no method. */
export function resultIfCrossed<Values>(
  method: Method,
  problem: Problem<Values>,
  options: RunOptions,
): Result<Values> | undefined {
  const started = performance.now();
  const { variables, constraints } = problem;
  const crossed = [...crossingsIn(variables, "variable"), ...crossingsIn(constraints, "row")];
  if (crossed.length === 0) return undefined;

  // No point is within the bounds, so the one reported is the nearest to the start at the upper.
  const lower = variables.lower.map((least, j) => Math.min(least, variables.upper[j]));
  const x = variables.start.map((value, j) =>
    Math.min(variables.upper[j], Math.max(lower[j], value)),
  );
  const counts = { iterations: 0, innerSteps: 0, evaluations: 0, gradients: 0 };
  const relaxed = { ...counted(problem, counts), variables: { ...variables, lower } };
  const { objective, violations } = new FeasibilityCheck(relaxed).assess(x);
  const inequality = x.reduce(
    (most, value, j) => Math.max(most, variables.lower[j] - value),
    violations.inequality,
  );
  const more = crossed.length > 1 ? ` The bounds of ${crossed.length - 1} more cross too.` : "";
  return withNames(problem, {
    status: "infeasible" as const,
    conflict: crossed.map(({ name }) => name),
    message: `Infeasible: ${crossed[0].fault}.${more}`,
    objective: problem.sense === "maximize" ? 0 - objective : objective,
    x: Array.from(x),
    y: Array.from(constraints.lower, () => 0),
    z: Array.from(x, () => 0),
    certificate: { kind: "infeasibility" as const, bound: null, gap: null, assumptions: [] },
    epsilon: options.epsilon ?? new Tolerance(relaxed, x, options.relativeEpsilon).at(objective),
    violations: { ...violations, inequality },
    method: method.name,
    attempts: [],
    ...(options.trace && { trace: [] }),
    counts,
    seconds: (performance.now() - started) / 1000,
  });
}

function crossingsIn(limits: Constraints, kind: "variable" | "row") {
  const { lower, upper } = limits;
  const found: { name: string; fault: string }[] = [];
  for (let i = 0; i < lower.length; i++) {
    if (lower[i] <= upper[i]) continue;
    const name = limits.name(i);
    const fault = `the ${kind} ${name} must be at least ${lower[i]} and at most ${upper[i]}`;
    found.push({ name, fault });
  }
  return found;
}
