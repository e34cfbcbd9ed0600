import { branchAndBound, multistart } from "@inset/global";
import { type Method, type PresetName, solve } from "@inset/solver";
import type { BenchSolver, BenchTask } from "../study/types.js";
import { insetVersion } from "./packages.js";

/** One of Inset's presets or global methods, at its defaults. */
export function presetSolver(preset: PresetName | "multistart" | "global" = "auto"): BenchSolver {
  const method =
    preset === "multistart" ? multistart() : preset === "global" ? branchAndBound() : preset;
  return insetSolver(`Inset ${preset}`, `The preset "${preset}", asked for ε.`, () => method);
}

/** A method of your own. A function can compose it from the task, which holds L and σ if known. */
export function methodSolver(
  name: string,
  method: Method | ((task: BenchTask) => Method),
): BenchSolver {
  const settings =
    "A composed method, asked for ε, with presolve and scaling only if it is wrapped in them.";
  return insetSolver(name, settings, typeof method === "function" ? method : () => method);
}

/** For each role in a method, the parts that could fill it, by name. */
export type Choices<Parts> = {
  readonly [Role in keyof Parts]: Readonly<Record<string, Parts[Role]>>;
};

/**
 * A solver for each way to choose one part for each role. Parts that cannot work together are
 * recorded as declining every problem, with the reason.
 */
export function crossProduct<Parts extends object>(
  choices: Choices<Parts>,
  compose: (parts: Parts, task: BenchTask) => Method,
): BenchSolver[] {
  let combinations = [{ names: [] as string[], parts: {} }];
  for (const [role, options] of Object.entries<Record<string, unknown>>(choices)) {
    combinations = combinations.flatMap(({ names, parts }) =>
      Object.entries(options).map(([name, part]) => ({
        names: [...names, name],
        parts: { ...parts, [role]: part },
      })),
    );
  }
  return combinations.map(({ names, parts }) =>
    methodSolver(names.join(" × "), (task) => compose(parts as Parts, task)),
  );
}

function insetSolver(
  name: string,
  settings: string,
  methodFor: (task: BenchTask) => Method | PresetName,
): BenchSolver {
  return {
    name,
    settings,
    version: insetVersion,
    solve(task) {
      const { problem, epsilon, timeLimit } = task;
      const result = solve(problem, { method: methodFor(task), epsilon, timeLimit });
      const { status, x, message, certificate, counts } = result;
      const details = { iterations: counts.iterations, innerSteps: counts.innerSteps };
      return { status, x, message, bound: certificate.bound, details };
    },
    trace(task) {
      const { problem, epsilon, timeLimit } = task;
      return (
        solve(problem, { method: methodFor(task), epsilon, timeLimit, trace: true }).trace ?? []
      );
    },
  };
}
