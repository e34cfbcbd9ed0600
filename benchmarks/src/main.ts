import { describeMachine } from "@inset/bench";

const benchmarks = new Map<string, () => Promise<{ run(): unknown }>>([
  ["peers", () => import("./peers/run.js")],
  ["plugins", () => import("./plugins/run.js")],
  ["paper", () => import("./paper/run.js")],
  ["scaling", () => import("./speed/scaling.js")],
  ["re-solve", () => import("./speed/re-solve.js")],
  ["callbacks", () => import("./speed/callbacks.js")],
]);

const load = benchmarks.get(process.argv[2]);
if (load) {
  await (await load()).run();
  console.log(describeMachine());
} else {
  console.error(`Usage: pnpm bench ${[...benchmarks.keys()].join("|")}`);
  process.exitCode = 2;
}
