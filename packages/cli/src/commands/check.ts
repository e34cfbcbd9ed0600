import type { Host } from "../host.js";
import { type ModelFlags, readModel } from "../input/model.js";
import { blaming, isModule } from "../input/modules.js";
import { type Inspection, inspect } from "../inspect.js";
import { counted, directed, print, someOf, widthOf, wrap } from "../output/text.js";

/** `inset check`: reads a model, and reports on it without solving it. */
export async function checkCommand(
  file: string | undefined,
  flags: ModelFlags & { readonly json?: boolean },
  host: Host,
): Promise<void> {
  const { stdout } = host.process;
  const problem = await readModel(file, flags, host);
  const found = await blaming(file && isModule(file) ? [file] : [], async () => inspect(problem));
  const lines = Object.entries(findings(found)).flatMap(([topic, text]) =>
    wrap(text, widthOf(stdout), topic.padEnd(14)),
  );
  print(stdout, flags.json ? [JSON.stringify(found)] : lines);
}

function findings(found: Inspection): Record<string, string> {
  const { variables, constraints, convexity } = found;
  const { total, equalities, linear, nonzeros } = constraints;
  const { name, assumptions } = found.class;
  const bounded = variables.total - variables.free - variables.fixed;
  return {
    Objective: `${found.sense}d`,
    Variables: `${variables.total} (${bounded} with bounds, ${variables.free} free, ${variables.fixed} fixed)`,
    Constraints:
      `${total} (${counted(total - equalities, "inequality")}, ${counted(equalities, "equality")}; ` +
      `${linear} linear), with ${counted(nonzeros, "nonzero")}`,
    Kinks: found.kinked ? "Some function has kinks." : "None are known.",
    Start: start(found),
    Class: name === "unknown" ? "not shown to be convex, quasiconvex or geometric" : name,
    Convexity:
      name === "unknown" && !convexity.convex
        ? `Not established: ${convexity.reason}.`
        : assumptions.map(({ statement, basis }) => `${statement} (${basis})`).join(" "),
    Guarantee: guarantee(found),
    Theorems: found.conflict ? "" : theorems(found),
  };
}

function start({ start }: Inspection): string {
  if (start.undefined.length > 0) {
    return `Undefined there: ${someOf(start.undefined)}. Another start may be needed.`;
  }
  if (start.violated.length === 0) return "Satisfies every constraint.";
  return `Violates ${someOf(start.violated)}. The start need not be feasible.`;
}

function guarantee({ conflict, class: { name }, unconfined }: Inspection): string {
  if (conflict)
    return `It is proved that no point within the bounds satisfies ${someOf(conflict)}.`;
  if (name === "unknown") return "Expect a local optimum. A better one may exist elsewhere.";
  const global =
    name === "linear" || name === "convex"
      ? "Any local optimum is global, and duality"
      : "Expect the global optimum. Duality on the restated problem";
  if (unconfined.length === 0) return `${global} can be expected to prove a bound on it.`;
  return `${global} may prove a bound on it. If not, finite bounds on ${someOf(unconfined)} would help.`;
}

function theorems({ constraints, lipschitz, sigma }: Inspection): string {
  if (constraints.equalities > 0) return "Algorithms 1 and 2 take no equalities.";
  if (constraints.total === 0) return "There is no inequality to inset.";
  const ofObjective =
    lipschitz === null ? "No L is derived" : `L = ${directed(lipschitz, "up")} is derived`;
  const ofRows = sigma
    ? `--sigma ${sigma} derives σ`
    : "no σ is derived: that needs a strictly feasible start in a bounded, convex feasible set";
  return `${ofObjective}, and ${ofRows}.`;
}
