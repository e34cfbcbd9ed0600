import { readFileSync, writeFileSync } from "node:fs";
import { loadavg } from "node:os";
import { describeMachine } from "@inset/bench";

interface Benchmark {
  run(write: boolean, operands: readonly string[]): string[] | Promise<string[]>;
}

const benchmarks = new Map<string, () => Promise<Benchmark>>([
  ["ipopt", () => import("./ipopt/run.js")],
  ["peers", () => import("./peers/run.js")],
  ["methods", () => import("./methods/run.js")],
  ["plugins", () => import("./plugins/run.js")],
  ["paper", () => import("./paper/run.js")],
  ["scaling", () => import("./speed/scaling.js")],
  ["building", () => import("./speed/building.js")],
  ["re-solve", () => import("./speed/re-solve.js")],
  ["fits", () => import("./speed/fits.js")],
  ["callbacks", () => import("./speed/callbacks.js")],
]);

const PAGES = ["../../docs/benchmarks.md", "../README.md"];

/** Replaces what stands between a benchmark's two markers. */
function publish(name: string, markdown: string): void {
  const marker = `<!-- ${name} -->`;
  for (const page of PAGES.map((path) => new URL(path, import.meta.url))) {
    const parts = readFileSync(page, "utf8").split(marker);
    if (parts.length !== 3) continue;
    writeFileSync(page, parts.with(1, `\n\n${markdown}\n\n`).join(marker));
    return;
  }
  throw new Error(`One of ${PAGES.join(" and ")} must hold ${marker} twice`);
}

const words = process.argv.slice(2);
const write = words.includes("--write");
const [name, ...operands] = words.filter((word) => word !== "--write");
const load = benchmarks.get(name);
if (load && (name === "ipopt" ? operands.length >= 2 : operands.length === 0)) {
  const sections = await (await load()).run(write, operands);
  const machine = `Measured on: ${describeMachine()}. Load average: ${loadavg()[0].toFixed(1)}.`;
  const markdown = [...sections, machine].join("\n\n");
  console.log(markdown);
  if (write) publish(name, markdown);
} else {
  const plain = [...benchmarks.keys()].filter((each) => each !== "ipopt");
  console.error(`Usage: pnpm bench ${plain.join("|")} [--write]`);
  console.error("       pnpm bench ipopt EXECUTABLE FOLDER... [--write]");
  process.exitCode = 2;
}
