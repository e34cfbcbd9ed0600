import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { judge } from "../analysis/judge.js";
import { caveats, summarize } from "../analysis/summary.js";
import { at } from "../errors.js";
import type { Records } from "../records/format.js";
import { formatCsv } from "./csv.js";
import { renderPage } from "./page.js";
import { provenance, runTable } from "./tables.js";

/** Writes `report.html`, `summary.csv`, `runs.csv` and each figure as SVG. Returns the page's path. */
export async function writeReport(records: Records, folder: string): Promise<string> {
  // Every worker imports this package with the study, and none of them needs the plotting library.
  const { drawFigures } = await import("./figures.js");
  const { MOST_SERIES } = await import("./chart.js");
  const runs = judge(records);
  const summary = summarize(records);
  const tried = summary.filter((row) => row.Tried !== 0).map((row) => row.Solver);
  const leaders = tried.slice(0, MOST_SERIES);
  const drawn = records.study.solvers
    .map(({ name }) => name)
    .filter((name) => leaders.includes(name));
  const figures = drawFigures(runs, drawn);
  const notes = caveats(records);
  if (leaders.length < tried.length) {
    notes.push(`The figures show the first ${leaders.length} solvers of this table.`);
  }
  const tables = { Runs: runTable(runs), ...provenance(records) };
  const files = [
    ["report.html", renderPage({ study: records.study, caveats: notes, summary, figures, tables })],
    ["summary.csv", formatCsv(summary)],
    ["runs.csv", formatCsv(tables.Runs)],
    ...figures.map(({ file, svg }) => [file, svg]),
  ];
  at({ file: folder }, () => {
    mkdirSync(folder, { recursive: true });
    for (const [name, contents] of files) writeFileSync(join(folder, name), contents);
  });
  return join(folder, files[0][0]);
}
