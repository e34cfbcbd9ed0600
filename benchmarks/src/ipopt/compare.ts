import { execFileSync } from "node:child_process";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import type { BenchProblem } from "@inset/bench";
import type { Attempt } from "./attempt.js";
import type { InsetAttempt } from "./inset-case.js";
import type { Ipopt } from "./ipopt.js";
import { type Verdict, verdicts } from "./verdicts.js";

/** Both solvers on one problem. */
export interface Comparison {
  readonly set: string;
  readonly name: string;
  /** The number of variables and rows. */
  readonly size: number;
  readonly inset: InsetAttempt & Verdict;
  readonly ipopt: Attempt & Verdict;
}

/** Gives a problem of a folder to each solver in turn, and judges their points. */
export function compare(folder: string, entry: BenchProblem, peer: Ipopt): Comparison {
  const file = join(folder, entry.name);
  const problem = entry.create();
  const script = fileURLToPath(new URL("./inset-case.js", import.meta.url));
  const output = execFileSync(process.execPath, [script, file], { maxBuffer: Infinity });
  const inset: InsetAttempt = JSON.parse(output.toString());
  const ipopt = peer.attempt(file, problem);
  const [ours, theirs] = verdicts(problem, [inset.x, ipopt.x], entry.optimum);
  return {
    set: basename(folder),
    name: entry.name,
    size: problem.variables.lower.length + problem.constraints.lower.length,
    inset: { ...inset, ...ours },
    ipopt: { ...ipopt, ...theirs },
  };
}
