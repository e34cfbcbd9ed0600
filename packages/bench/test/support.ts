import { mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";

/** A folder that lasts for one test. */
export function scratch() {
  const folder = mkdtempSync(join(tmpdir(), "inset-bench-test-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return folder;
}

/** A user's project with the built packages and the peers installed, and a study in it. */
export function project(members: string, preamble = "") {
  const folder = scratch();
  const installed = fileURLToPath(new URL("../../../benchmarks/node_modules", import.meta.url));
  symlinkSync(installed, join(folder, "node_modules"), "junction");
  const study = join(folder, "study.mjs");
  writeFileSync(
    study,
    `import * as bench from "@inset/bench";
     import * as inset from "@inset/solver";
     const hs = (...numbers) =>
       bench.hockSchittkowski().filter(({ name }) => numbers.includes(Number(name.slice(2))));
     ${preamble}
     export default bench.defineStudy({ name: "test", repeatFor: 0, ${members} });`,
  );
  return { folder, study, out: join(folder, "out") };
}

/** Records of runs that are exactly feasible and solved at 0, unless they say otherwise. */
export function recordsOf(runs, reference: object = { optimum: 0, convex: true }) {
  const complete = runs.map(({ objective = 0, inequality = 0, equality = 0, ...run }) => ({
    ...{ problem: "p", solver: "s", epsilon: 1e-3, status: "solved", sense: "minimize" },
    point: { objective, inequality, equality },
    ...run,
  }));
  const named = (key) => [...new Set(complete.map((run) => run[key]))].map((name) => ({ name }));
  const study = {
    ...{ name: "test", fingerprint: "f", epsilons: named("epsilon").map(({ name }) => name) },
    ...{ tolerance: 1e-6, timeLimit: 1, memoryLimit: 128, repeatFor: 0 },
    problems: named("problem").map((problem) => ({ ...problem, ...reference })),
    solvers: named("solver"),
  };
  return { study, sessions: [], runs: complete };
}
