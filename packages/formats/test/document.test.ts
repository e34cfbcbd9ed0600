import { parseModel } from "@inset/formats";
import { expect, test } from "vitest";
import { loadDocument } from "../src/lazy.js";
import { fixture, refusal, snapshot } from "./helpers.js";

const [yaml, json] = [fixture("box.yaml"), fixture("box.json")];
const read = (text) => snapshot(parseModel(text));

test("reads a model", () => {
  expect(read(yaml)).toMatchObject({
    sense: "maximize",
    objective: 2 * 3 - 16,
    variables: [
      ["länge", 0.5, 1500, 2],
      ["width", 0, Infinity, 3],
      ["lid", -Infinity, Infinity, 0],
    ],
  });
  expect(read(yaml).rows.map((row) => row.slice(1))).toEqual([
    [-Infinity, 12.5, 10],
    [-1, 4, 1],
    [3, 3, 6],
  ]);
});

test.each(
  Object.entries({
    JSON: json,
    "JSON with quoted numbers": json.replace(/: ([\d.]+)/g, ': "$1"'),
    "JSON with comments and trailing commas": `// a "box"\n${json.replace("{}", "{}, /* free */")}`,
    "quoted numbers": yaml.replace(/: ([\d.]+)/g, ": '$1'"),
    "other spellings of numbers": yaml
      .replace("0.5", ".5")
      .replace("1500", "15e2")
      .replace("lid: {}", "lid: {min: -.inf}"),
    "tabs as indentation": yaml.replace(/^(?: {2})+/gm, (spaces) => "\t".repeat(spaces.length / 2)),
    "no-break spaces": yaml.replaceAll(" ", "\u00a0"),
    "document marks": `---\n${yaml}---\n`,
    "a folded formula": yaml.replace("länge * width", ">\n  länge *\n  width"),
    "anchors and a merge key": yaml
      .replace("start: 2", "start: &two 2")
      .replace("min: 0\n", "<<: { min: 0, start: *two }\n"),
  }),
)("is the same with %s", (_, text) => expect(read(text)).toEqual(read(yaml)));

test.each(["__proto__", "constructor", "true", "null", "no"])(
  "a variable may be called %s",
  (name) => {
    for (const text of [yaml, json]) {
      const problem = parseModel(text.replaceAll("lid", name));
      expect(snapshot(problem).objective).toBe(-10);
      expect(Object.entries(problem.valuesAt([1, 2, 3]))[2]).toEqual([name, 3]);
    }
  },
);

/** Each text marks with § the place that the error must give. */
// biome-ignore format: a table
test.each([
  [yaml, "lid^2", "§lod^2", '"lod" is not declared'],
  [yaml, "länge * width - lid^2", '"l\\u00e4nge *\\t§lod"', '"lod" is not declared'],
  [yaml, "länge * width - lid^2", "| # area\n  länge\n    * §lod", '"lod" is not declared'],
  [yaml, "== 3", "==\n     3 * §lod", '"lod" is not declared'],
  [yaml, "== 3", "§< 3", "strict"],
  [yaml, "== 3", "==§", "the formula ends"],
  [yaml, "subjectTo:", "§subjectto:", "unknown key"],
  [yaml, "start: 3", "§strat: 3", "unknown key"],
  [yaml, "lid: {}", "§width: {}", 'the key "width" appears twice'],
  [yaml, "lid: {}", "§lid: { min: .inf }", "no number lies between"],
  [yaml, "0.5", "§0,5", '"0,5" has a comma'],
  [yaml, "min: 0.5", "§min:0.5", "needs a space after its colon"],
  [yaml, "- lid + ", "- §- lid + ", "not as a minus"],
  [yaml, "12.5", "§*sheet", "there is no anchor"],
  [yaml, "lid: {}", "lid: &a { min: §*a }", "there is no anchor"],
  [yaml, "12.5", "§!big 12.5", "tag"],
  [yaml, "maximize", "§---\nmaximize", "a second document"],
  [yaml, "  sheet", "§\tsheet", "Tabs"],
  [json, "lid^2", "§lod^2", '"lod" is not declared'],
  [json, '"lid": {}', '§"wi\\u0064th": {}', 'the key "width" appears twice'],
  [json, '"start": 3', '§"strat": 3', "unknown key"],
  [json, "0.5", "§0,5", '"0,5" has a comma'],
])("case %#: says where and why", (text, from, to, reason) => {
  const marked = text.replace(from, to);
  const before = marked.slice(0, marked.indexOf("§")).split("\n");
  const message = refusal(marked.replace("§", ""), { name: "box" });
  expect(message).toContain(`box:${before.length}:${before.at(-1).length + 1}: `);
  expect(message).toContain(reason);
});

test("refuses an alias bomb", () => {
  const levels = Array.from(
    { length: 20 },
    (_, level) => `  - &a${level + 1} [${Array(9).fill(`*a${level}`)}]\n`,
  );
  expect(refusal(`${yaml}  - &a0 lid <= 1\n${levels.join("")}`)).toContain(
    "aliases expand the file beyond",
  );
});

test.each(["a.yaml", "a.json"])("refuses deep nesting in %s", (name) => {
  expect(refusal("[".repeat(100_000), { name })).toContain("nesting exceeds the limit");
});

test("stops at the first of very many syntax errors", () => {
  expect(refusal(`variables: "${"\\q".repeat(1_000_000)}"`)).toContain("1:13: Invalid escape");
});

test("a large JSON model is read, and its errors keep their path", () => {
  const large = json.replace("{", `{${" ".repeat(5_000_000)}`);
  expect(read(large)).toEqual(read(json));
  expect(refusal(large.replace("lid^2", "lod"), { name: "a.json" })).toContain(
    'a.json: maximize: "lod"',
  );
  expect(refusal(`${yaml}#${" ".repeat(5_000_000)}`)).toContain("characters for YAML");
});

test("other documents are read as plain values", async () => {
  expect(await loadDocument("epsilon: '1e-3'\nmethod: [a, b]")).toEqual({
    epsilon: 0.001,
    method: ["a", "b"],
  });
  expect(await loadDocument("# nothing")).toBeNull();
});

test("refuses more JSON than the heap should hold", () => {
  expect(refusal(`{"a": [${"{},".repeat(500_000)}{}]}`)).toContain("exceed the limit of 500000");
});

test("labels that look like numbers match the keys of maps", () => {
  const { variables } = parseModel(`sets: { codes: ["007", "7"], rates: [0.10, 0.20] }
variables:
  x: { size: codes, min: { 7: 1, "007": 2 } }
  y: { size: rates, min: { 0.20: 3, 0.10: 4 } }
minimize: sum(x, y)`);
  expect([0, 1, 2].map(variables.name)).toEqual(["x[007]", "x[7]", "y[0.1]"]);
  expect([...variables.lower]).toEqual([2, 1, 4, 3]);
});

test.each([
  ["parameters:\n  c:\n    a: [1, 2]\n    b: [1, q]", { line: 6, column: 12 }],
  ["expressions:\n  a: b\n  b: sum(x[i] for i in range(3))", { line: 5, column: 11 }],
  ["sets:\n  s: [a, null]", { line: 4, column: 10 }],
])("places a fault in %j", (part, place) => {
  const text = `variables: { x: { size: 2 } }\nminimize: 0\n${part}`;
  expect(() => parseModel(text)).toThrow(`${place.line}:${place.column}: `);
});
