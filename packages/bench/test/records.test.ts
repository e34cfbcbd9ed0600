import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { caveats, mergeRecords, readRecords, summarize } from "../src/index.js";
import { keyOf } from "../src/records/format.js";
import { runsOf } from "../src/running/plan.js";
import { scratch } from "./support.js";

const stored = readFileSync(new URL("version-1.jsonl", import.meta.url), "utf8");
const [header, session, first, second] = stored.trim().split("\n");

function fileOf(contents: string, folder = scratch()) {
  const file = join(folder, "given.jsonl");
  writeFileSync(file, contents);
  return file;
}

test("version 1 opens, as it must in every release", () => {
  const records = readRecords(fileOf(stored));
  expect({ type: "run", ...records.runs[0] }).toEqual(JSON.parse(first));
  expect(summarize(records)).toMatchObject([
    { Solver: "a", Exact: 1, Proved: 1 },
    { Solver: "b", Broke: 1 },
  ]);
  expect(caveats(records)).toEqual(["c was skipped: it is missing."]);
  expect(readRecords(fileOf(`\uFEFF${stored.replaceAll("\n", "\r\n")}`))).toEqual(records);
});

test("a last line counts only if it is whole, wherever it is torn", () => {
  const folder = scratch();
  for (let length = 0; length <= first.length; length++) {
    const { runs } = readRecords(fileOf(`${header}\n${second}\n${first.slice(0, length)}`, folder));
    expect(runs.length).toBe(length === first.length ? 2 : 1);
  }
});

test.each([
  ["", /:1: is not a file of benchmark records/],
  ["a,b\n1,2\n", /:1: is not a file of benchmark records/],
  [stored.replace('"version":1', '"version":2'), /has version 2, but this release reads up to 1/],
  [`${header}\n${first.slice(0, 50)}\n${second}\n`, /given.jsonl:2: /],
  [stored.replace('"seconds":0.5', '"seconds":"0.5"'), /:3: seconds: must be a finite number/],
  [stored.replace('"hung"', '"asleep"'), /:4: status: must be one of/],
  [stored.replace('"solver":"b"', '"solver":"z"'), /:4: .* is no part of the study/],
])("damage is refused with its place: %#", (contents, message) => {
  expect(() => readRecords(fileOf(contents))).toThrow(message);
});

test("merging counts each run once, and keeps what the folder held", () => {
  const out = scratch();
  mergeRecords([fileOf(`${header}\n${session}\n${first}\n`)], out);
  const other = fileOf(`${header}\n${session}\n${second}\n${second}\n`);
  const merged = mergeRecords([other, other], out);
  expect(merged.runs.map(({ solver }) => solver).sort()).toEqual(["a", "b"]);
  expect(merged.sessions).toHaveLength(1);
  expect(readRecords(join(out, "records.jsonl"))).toEqual(merged);
});

test.each([
  ['"abc"', '"abd"', /another study/],
  ['"1.0"', '"1.1"', /would mix two versions of a: 1.0 and 1.1/],
])("merging refuses a change of %s", (before, after, message) => {
  const files = [fileOf(stored), fileOf(stored.replace(before, after))];
  expect(() => mergeRecords(files, scratch())).toThrow(message);
});

test("shards hold each run once, evenly, and keep rivals together", () => {
  const size = fc.integer({ min: 1, max: 7 });
  const named = (length) => Array.from({ length }, (_, index) => ({ name: `${index}` }));
  const property = fc.property(size, size, size, (problems, solvers, count) => {
    const study = { problems: named(problems), solvers: named(solvers), epsilons: [0.1, 0.01] };
    const shards = named(count).map((_, index) => runsOf(study, { index: index + 1, count }));
    expect(shards.flat().map(keyOf).sort()).toEqual(runsOf(study).map(keyOf).sort());
    expect(new Set(shards.flat().map(keyOf)).size).toBe(2 * problems * solvers);
    for (const shard of shards) {
      const instances = new Set(shard.map(({ problem, epsilon }) => `${problem} ${epsilon}`));
      expect(shard.length).toBe(instances.size * solvers);
      expect(Math.abs(instances.size - (2 * problems) / count)).toBeLessThan(1);
    }
  });
  fc.assert(property, { seed: 1 });
});
