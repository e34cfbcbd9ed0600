import { mkdirSync, writeFileSync } from "node:fs";
import { join, resolve, sep } from "node:path";
import { formatTable, median, modelFolder, type Table } from "@inset/bench";
import { section } from "../section.js";
import { resultsOf } from "../study.js";
import { type Comparison, compare } from "./compare.js";
import { Ipopt } from "./ipopt.js";

const SIZES = [
  { label: "Up to 200", above: 0, most: 200 },
  { label: "Up to 5000", above: 200, most: 5000 },
  { label: "More", above: 5000, most: Infinity },
];

/** Inset beside an Ipopt executable, with each folder of problems as one set. */
export function run(_write: boolean, [executable, ...folders]: readonly string[]): string[] {
  // pnpm runs its scripts in the root, and keeps the user's folder here.
  const located = (path: string) => resolve(process.env.INIT_CWD ?? "", path);
  const sets = folders.map(located).map((folder) => ({ folder, entries: modelFolder(folder) }));
  const ipopt = new Ipopt(executable.includes(sep) ? located(executable) : executable);
  const all = sets.flatMap(({ folder, entries }) =>
    entries.map((entry) => {
      console.error(join(folder, entry.name));
      return compare(folder, entry, ipopt);
    }),
  );
  listProblems(all);
  const typical = (key: "starting" | "importing") =>
    median(all.map(({ inset }) => inset[key]))?.toFixed(0);
  return [
    section(`Inset beside ${ipopt.version}. Iterations are medians where both reach.`, bySet(all)),
    section("Times where both reach, as geometric means. Ratios are to Ipopt's time.", bySize(all)),
    `Not counted above: Node starts in ${typical("starting")} ms and imports Inset in ` +
      `${typical("importing")} ms, and Ipopt starts in ${ipopt.starting.toFixed(0)} ms.`,
  ];
}

const bothReach = ({ inset, ipopt }: Comparison) => inset.reached && ipopt.reached;

function bySet(all: readonly Comparison[]): Table {
  return [...new Set(all.map(({ set }) => set))].map((name) => {
    const own = all.filter(({ set }) => set === name);
    const count = (holds: (each: Comparison) => boolean) => own.filter(holds).length;
    const iterations = (solver: "inset" | "ipopt") =>
      median(own.filter(bothReach).map((each) => each[solver].iterations));
    return {
      Set: name,
      Problems: own.length,
      "Inset: reached": count(({ inset }) => inset.reached),
      "Inset: exact": count(({ inset }) => inset.exact),
      "Inset: proved": count(({ inset }) => inset.reached && inset.proved),
      "Ipopt: reached": count(({ ipopt }) => ipopt.reached),
      "Ipopt: exact": count(({ ipopt }) => ipopt.exact),
      "Inset: iterations": iterations("inset"),
      "Ipopt: iterations": iterations("ipopt"),
    };
  });
}

function bySize(all: readonly Comparison[]): Table {
  return SIZES.flatMap(({ label, above, most }) => {
    const own = all.filter(bothReach).filter(({ size }) => size > above && size <= most);
    if (own.length === 0) return [];
    const mean = (time: (each: Comparison) => number) =>
      Math.exp(own.reduce((sum, each) => sum + Math.log(time(each)), 0) / own.length);
    const first = mean(({ inset }) => inset.first);
    const warm = mean(({ inset }) => inset.fastest);
    const peer = mean(({ ipopt }) => ipopt.fastest);
    return {
      "Variables and rows": label,
      Problems: own.length,
      "Inset: first, ms": first,
      "Inset: warm, ms": warm,
      "Ipopt, ms": peer,
      "First / Ipopt": first / peer,
      "Warm / Ipopt": warm / peer,
    };
  });
}

/** Leaves a line for each problem under `results/`. */
function listProblems(all: readonly Comparison[]): void {
  const word = ({ reached, exact }: Comparison["ipopt"]) =>
    exact ? "exact" : reached ? "reached" : "missed";
  const table = all.map(({ set, name, size, inset, ipopt }) => ({
    Problem: `${set}/${name}`,
    "Variables and rows": size,
    Inset: word(inset),
    Ipopt: word(ipopt),
    "Inset: iterations": inset.iterations,
    "Ipopt: iterations": ipopt.iterations,
    "Inset: first, ms": inset.first,
    "Inset: warm, ms": inset.fastest,
    "Ipopt, ms": ipopt.fastest,
  }));
  const folder = resultsOf("ipopt");
  const file = join(folder, "problems.md");
  mkdirSync(folder, { recursive: true });
  writeFileSync(file, `${formatTable(table)}\n`);
  console.error(`Each problem: ${file}`);
}
