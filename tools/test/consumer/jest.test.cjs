const fs = require("node:fs");
const { gzipSync } = require("node:zlib");
const inset = require("inset");
const { startsAround } = require("inset/kit");
const { assertPenaltyLaws } = require("inset/testing");

const { filesIn, InputError, loadModel, model, parseModel, solve, solveAsync } = inset;
const disc = fs.readFileSync("models/disc.yaml");

test("reads text, bytes and gzip, and proves a bound", async () => {
  const packed = gzipSync(disc);
  const buffer = packed.buffer.slice(packed.byteOffset, packed.byteOffset + packed.length);
  for (const contents of [disc.toString(), disc, packed, buffer]) {
    expect(solve(parseModel(contents)).certificate.bound).toBeCloseTo(-2, 4);
    expect((await solveAsync(await loadModel(contents))).status).toBe("solved");
  }
});

test("reads a table", () => {
  const text = "tables: { t: t.csv }\nvariables: { a: {} }\nminimize: sum((a - t.y)^2)";
  const problem = parseModel(text, { files: { "t.csv": "y\n1\n3" } });
  expect(solve(problem).values.a).toBeCloseTo(2, 4);
});

test("bad input is an InputError", () => {
  expect(() => model({ variables: { x: {} }, minimize: "y" })).toThrow(InputError);
  expect(() => filesIn(fs, "models")("absent.csv")).toThrow(InputError);
});

test("the subpaths work", () => {
  assertPenaltyLaws(inset.powerSum());
  expect(startsAround(Float64Array.of(0)).next().value).toBeInstanceOf(Float64Array);
});
