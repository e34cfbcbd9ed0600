import { readFileSync } from "node:fs";
import { parseResult } from "@inset/formats";
import { describe, expect, test } from "vitest";
import { folder, inset, solved } from "./harness.js";

const fit = (table) => `tables: { data: ${table} }
variables: { slope: {} }
expressions: { fitted: slope*data.x }
minimize: sum((fitted - data.y)^2)`;

const shaped = `sets:
  rows: [__proto__, "=cmd()", "a\\eb"]
  years: [2031, 2030]
parameters:
  target: [[1, 2], [3, 4], [5, -6]]
  weight: { 2030: 1, 2031: 1 }
variables:
  x: { size: [rows, years] }
  z: { size: years }
expressions:
  total: sum(x)
minimize: sum((x - target)^2) + sum((z - weight)^2)
subjectTo:
  floor: z[y] >= 2 for y in years`;

describe("a model's table", () => {
  const files = {
    "fit/model.yaml": fit("data.csv"),
    "fit/data.csv": "x,y\n1,2\n2,4",
    "fit/far.yaml": fit("../other (1).csv"),
    "fit/gap.yaml": fit("gap.csv"),
    "fit/gap.csv": "x,y\n1,2\n2,",
    "fit/comma.yaml": fit('{ file: comma.csv, decimal: "," }'),
    "fit/comma.csv": "x;y\n1;1,250",
    "other (1).csv": "x;y\n1;3\n2;6\n3;9",
  };
  const slope = async (...words) => (await solved(words)).values.slope;

  test("is read from beside it, with its settings", async () => {
    const path = folder(files);
    expect(await slope(path("fit/model.yaml"))).toBeCloseTo(2);
    expect(await slope(path("fit/comma.yaml"))).toBeCloseTo(1.25);
    expect((await inset(["check", path("fit/model.yaml")])).code).toBe(0);
  });

  test("is read from elsewhere only if that is allowed", async () => {
    const path = folder(files);
    const { code, stderr } = await inset(["solve", path("fit/far.yaml")]);
    expect([code, stderr]).toEqual([2, expect.stringMatching(/far.yaml:1:.*--allow-folder/)]);
    expect(await slope(path("fit/far.yaml"), "--allow-folder", path(""))).toBeCloseTo(3);
  });

  test("is replaced by --set, and is then not read", async () => {
    const path = folder(files);
    const words = [path("fit/gap.yaml"), "--set"];
    expect(await slope(...words, `data=${path("other (1).csv")}`)).toBeCloseTo(3);
    const settings = `data={file: "${path("fit/comma.csv")}", decimal: ","}`;
    expect(await slope(...words, settings)).toBeCloseTo(1.25);
  });

  test("has its faults told by file, row and column", async () => {
    const { stderr } = await inset(["solve", folder(files)("fit/gap.yaml")]);
    expect(stderr).toMatch(/gap.yaml:4:.*gap.csv, row 3, column B \("y"\): the cell is blank/);
  });

  test("is not overwritten by the results", async () => {
    const path = folder(files);
    const { code } = await inset(["solve", path("fit/model.yaml"), "--csv", path("fit/data.csv")]);
    expect([code, readFileSync(path("fit/data.csv"), "utf8")]).toEqual([2, files["fit/data.csv"]]);
  });
});

describe("--set", () => {
  test("takes matrices, and maps by label", async () => {
    const words = ["--set", "target=[[1,1],[1,1],[1,−2]], weight={2031:7, '2030': 8}"];
    const { values, expressions } = await solved(words, { stdin: shaped });
    expect(expressions.total).toBeCloseTo(3);
    expect(values.z).toEqual({ 2030: expect.closeTo(8), 2031: expect.closeTo(7) });
  });

  test("takes sizes and sets", async () => {
    const stdin = `sets: { towns: [a] }
parameters: { n: 2 }
variables: { x: { size: [towns, n], min: 1 } }
minimize: sum(x)`;
    const { values } = await solved(["--set", "n=1", "--set", "towns=[St Ives, Ely]"], { stdin });
    expect(values.x).toEqual({ "St Ives": [expect.closeTo(1)], Ely: [expect.closeTo(1)] });
  });

  test("takes a file only for a table", async () => {
    const file = folder({ "a.csv": "a\n1" })("a.csv");
    const { stderr } = await inset(["solve", "--set", `target=${file}`], { stdin: shaped });
    expect(stderr).toContain("--set target: is not a table");
  });

  test("is blamed for a bad value", async () => {
    const { stderr } = await inset(["solve", "--set", "target=[[1,2],[3]]"], { stdin: shaped });
    expect(stderr).toMatch(/^inset: --set target/);
  });
});

describe("a shaped result", () => {
  test("prints as tables, in the order of its sets", async () => {
    const { prose } = await inset(["solve"], { stdin: shaped });
    expect(prose).toContain("x 2031 2030 __proto__ 1 2 =cmd() 3 4 a\\u001bb 5 -6");
    expect(prose).toMatch(/z Value 2031 [\d.]+ 2030 /);
    expect(prose).toMatch(/Expression Value total (9|8\.9999)/);
    expect(prose).toContain("floor[2031] ≥");
  });

  test("is abridged unless --all is given", async () => {
    const stdin = "variables: { x: { size: [21, 40] } }\nminimize: sum((x - 1)^2)";
    const { stdout } = await inset(["solve"], { stdin });
    expect(stdout).toMatch(/… and \d+ more columns.*\n… and 1 more/);
    expect(stdout.split("\n").filter((line) => line.length > 100)).toEqual([]);
    expect((await inset(["solve", "--all"], { stdin })).stdout).not.toContain("…");
  });

  test("keeps any label through JSON", async () => {
    const { stdout } = await inset(["solve", "--json"], { stdin: shaped });
    const { values, expressions } = parseResult(stdout);
    expect(Object.keys(values.x)).toEqual(["__proto__", "=cmd()", "a\x1bb"]);
    expect(expressions).toEqual({ total: expect.closeTo(9) });
  });

  test("is written as CSV, where labels stay text and numbers stay numbers", async () => {
    const file = folder()("result.csv");
    await inset(["solve", "--csv", file], { stdin: shaped });
    const lines = readFileSync(file, "utf8").split("\n");
    const rounded = lines.map((line) => line.replace(/[\d.]+$/, (value) => Math.round(value)));
    expect(rounded).toEqual(
      expect.arrayContaining([
        "\ufeffkind,name,index1,index2,value",
        "variable,x,__proto__,2031,1",
        `variable,x,"'=cmd()",2030,4`,
        "expression,total,,,9",
        "multiplier,floor,2030,,-2",
      ]),
    );
  });

  test("has a multiplier in the CSV for each variable with a bound", async () => {
    const file = folder()("result.csv");
    const stdin =
      "variables: { a: {}, b: { size: 2, max: 1 } }\nminimize: a^2 + sum((b - [0, 3])^2)";
    await inset(["solve", "--csv", file], { stdin });
    const rows = readFileSync(file, "utf8").match(/^boundMultiplier.*/gm);
    expect(rows.map((row) => row.split(",")).map(([, name, , z]) => [name, Number(z)])).toEqual([
      ["b", expect.closeTo(0, 5)],
      ["b", expect.closeTo(4, 5)],
    ]);
  });
});
