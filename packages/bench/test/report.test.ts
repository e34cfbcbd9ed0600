import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { parseHTML } from "linkedom";
import { expect, test } from "vitest";
import { formatTable, progressBar, writeReport } from "../src/index.js";
import { formatCsv } from "../src/report/csv.js";
import { recordsOf, scratch } from "./support.js";

test("names stay text in the page and in its figures", async () => {
  const name = `</title></text></svg><img src=x onerror="f('&amp;')">`;
  const trace = [{ evaluations: 1, objective: 1, inequality: 0, equality: 0 }];
  const run = { problem: name, solver: name, message: name, details: { [name]: 1 } };
  const records = recordsOf([{ ...run, seconds: 1, evaluations: 2, trace }]);
  const session = { started: name, machine: name, workers: 1, versions: {}, skipped: { x: name } };
  const out = scratch();
  const study = { ...records.study, name };
  const page = readFileSync(
    await writeReport({ ...records, study, sessions: [session] }, out),
    "utf8",
  );
  expect(page).not.toContain("<img");
  const { document } = parseHTML(page);
  const texts = (selector) => [...document.querySelectorAll(selector)].map((e) => e.textContent);
  for (const selector of ["h1", "#runs td", "svg text"]) expect(texts(selector)).toContain(name);
  expect(document.querySelectorAll("[src], [href]")).toHaveLength(0);
  const figures = readdirSync(out).filter((file) => file.endsWith(".svg"));
  expect(figures).toHaveLength(4);
  for (const file of figures) {
    const svg = readFileSync(join(out, file), "utf8");
    expect(svg).toContain('xmlns="http://www.w3.org/2000/svg"');
    expect(svg).not.toMatch(/<img|NaN/);
    expect(page).toContain(svg);
  }
});

test.each([[[]], [[{ status: "crashed", point: undefined }]]])(
  "records with nothing to draw still give a report: %j",
  async (runs) => {
    const out = scratch();
    await writeReport(recordsOf(runs), out);
    expect(readdirSync(out).sort()).toEqual(["report.html", "runs.csv", "summary.csv"]);
  },
);

test("CSV disarms formulas, quotes text and keeps numbers whole", () => {
  const cells = ["=1+1", "+a", "-a", "@a", " =a", "\ta", 'a,"b"\nc', -1 / 3, undefined, Number.NaN];
  const [head, row] = formatCsv([Object.fromEntries(cells.entries())]).split("\r\n");
  expect(head).toMatch(/^\uFEFF"0","1",/);
  expect(row).toBe(`"'=1+1","'+a","'-a","'@a","' =a","'\ta","a,""b""\nc",-0.3333333333333333,,`);
});

test("tables are Markdown, with no control characters", () => {
  const table = [
    { Name: "a|b\n\x1b", Size: 1.23456e-7 },
    { Name: "<i>", Size: undefined },
  ];
  expect(formatTable(table).split("\n")).toEqual([
    "| Name   |   Size |",
    "| ------ | -----: |",
    "| a\\|b   | 1.2e-7 |",
    "| \\<i>   |      – |",
  ]);
});

test("the progress bar draws only on a terminal", () => {
  const written: string[] = [];
  for (const isTTY of [false, true]) progressBar({ isTTY, write: (t) => written.push(t) })(1, 2);
  expect(written).toEqual([expect.stringMatching(/^\r█{15}░{15} 1\/2 runs/)]);
});
