import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { parseResult } from "@inset/formats";
import { model, solve } from "@inset/solver";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { traceCsv } from "../src/output/csv.js";
import { summarize } from "../src/output/summary.js";
import { directed } from "../src/output/text.js";
import { example, folder, inset, refusal, solved } from "./harness.js";

const disc = example("disc");
const summaryOf = (model, ...flags) => inset(["solve", ...flags], { stdin: JSON.stringify(model) });

describe("the result", () => {
  test.each(["auto", "penalty", "barrier"])(
    "is one line of JSON, with --method %s",
    async (name) => {
      const { code, stdout } = await inset(["solve", disc, "--json", "--method", name]);
      expect(code).toBe(0);
      expect(stdout).toMatch(/^\{.*\}\n$/);
      const { status, objective, certificate } = JSON.parse(stdout);
      expect(status).toBe("solved");
      expect(objective).toBeCloseTo(-2, 6);
      expect(certificate.bound).toBeLessThanOrEqual(-2);
    },
  );

  test.each([["--time-limit=0"], ["--max-iterations=1"]])("is stopped by %s", async (flag) => {
    const { code, stdout } = await inset(["solve", disc, "--json", flag]);
    expect([code, JSON.parse(stdout).status]).toEqual([1, "stopped"]);
  });

  test("can be saved, and serves as a warm start", async () => {
    const saved = folder()("result.json");
    await inset(["solve", example("mast"), "--save", saved]);
    const cold = JSON.parse(readFileSync(saved, "utf8"));
    const warm = await solved([example("mast"), "--warm-start", saved, "--time-limit=0"]);
    expect(warm.x).toEqual(cold.x);
    expect(await refusal(["solve", disc, "--warm-start", saved])).toContain(
      "has 3 variables and 6 constraints, but the model has 2 variables and 1 constraint",
    );
  });
});

describe("a model", () => {
  test("comes from standard input, gzipped or not", async () => {
    const text = readFileSync(disc);
    expect((await solved([], { stdin: text })).objective).toBeCloseTo(-2, 6);
    expect((await solved(["-"], { stdin: gzipSync(text) })).objective).toBeCloseTo(-2, 6);
    expect(await refusal(["solve"], { terminal: true })).toContain("name a model file");
  });

  test("takes new values of its parameters", async () => {
    const stdin = "parameters: {a: 1, b: [0, 0]}\nvariables: {x: {}}\nminimize: (x - a - sum(b))^2";
    const { x } = await solved(["--set", "a=-2", "--set", "b=[3, 4.5]"], { stdin });
    expect(x[0]).toBeCloseTo(5.5, 3);
  });

  test("is read in the code page given, or with a warning", async () => {
    const stdin = Buffer.from("variables: {caf\xe9: {min: 1}}\nminimize: caf\xe9", "latin1");
    expect((await inset(["solve"], { stdin })).stderr).toMatch(/^inset: warning: .*Windows-1252/);
    const { values } = await solved(["--encoding", "windows-1251"], { stdin });
    expect(Object.keys(values)).toEqual(["cafй"]);
  });
});

describe("the summary", () => {
  test("shows the point, what holds it, and the guarantee", async () => {
    const { prose } = await summaryOf({
      variables: { x: {}, y: { max: 1 } },
      maximize: "2*x + 5*y",
      subjectTo: { tight: "x + y <= 4", loose: "x - y >= -7" },
    });
    expect(prose).toMatch(/ x [23]\S* y \S+ at max /);
    expect(prose).toMatch(/ tight ≤ \S+ 2 /);
    expect(prose).not.toContain("loose");
    expect(prose).toMatch(/Optimum at most 11/);
    expect(prose).toMatch(/Solved: .* proved.* Rests on \(derived\)/);
  });

  test("tells active rows from others at a loose ε", async () => {
    const flags = ["--barrier=logBarrier", "--epsilon=1e-3"];
    const model = { variables: { x: {} }, subjectTo: { cap: "x <= 1", floor: "x >= -1" } };
    const pressed = await summaryOf({ ...model, minimize: "(x - 2)^2" }, ...flags);
    expect(pressed.prose).toMatch(/Multiplier cap ≤ \S+ \S+ Objective/);
    const inside = await summaryOf({ ...model, minimize: "(x - 0.5)^2" }, ...flags);
    expect(inside.prose).toContain("No constraint is active.");
  });

  test("names the rows in conflict, or those that a stopped run violates", async () => {
    const subjectTo = { disc: "x^2 + y^2 <= 1", far: "x + y >= 3" };
    const model = { variables: { x: {}, y: {} }, minimize: "x", subjectTo };
    const { code, prose } = await summaryOf(model);
    expect(code).toBe(1);
    expect(prose).toContain("Constraints in conflict disc far");
    const stopped = await summaryOf(model, "--time-limit=0");
    expect(stopped.prose).toContain("Violated constraint By far 3 Objective");
  });

  test("abridges long lists, unless asked not to", async () => {
    const model = { variables: { x: { size: 50 } }, minimize: "sum(x)", subjectTo: ["x >= 1"] };
    const { prose } = await summaryOf(model);
    expect(prose.match(/… and 30 more/g)).toHaveLength(2);
    expect(prose).not.toContain("x[49]");
    expect((await summaryOf(model, "--all")).prose).toContain("x[49]");
  });

  test("rounds a bound outwards", () => {
    const numbers = fc.double({ noNaN: true, min: -1e300, max: 1e300 });
    const property = fc.property(numbers, (value) => {
      const [down, up] = [Number(directed(value, "down")), Number(directed(value, "up"))];
      return down <= value && value <= up && up - down <= 3e-9 * Math.abs(value) + 1e-320;
    });
    fc.assert(property, { seed: 1, numRuns: 2000, examples: [[0.99999999999], [-9.9999999996]] });
  });
});

test("control characters in names never reach the terminal", async () => {
  const name = "a\u001b[2J\u009b\u202e\nb";
  const model = { variables: { x: {} }, minimize: "x", subjectTo: { [name]: "x >= 1" } };
  const summary = await summaryOf(model);
  expect(summary.stdout).toContain("a\\u001b[2J\\u009b\\u202e\\u000ab");
  const json = await summaryOf(model, "--json");
  expect(Object.keys(JSON.parse(json.stdout).multipliers)).toEqual([name]);
  const errors = [await refusal(["solve", name]), await refusal(["solve", `--${name}`])];
  for (const text of [summary.stdout, json.stdout, ...errors]) {
    expect(text.replaceAll("\n", "")).not.toMatch(/[\p{Cc}\u202e]/u);
  }
});

describe("the iteration table", () => {
  test.each([
    { terminal: true, flags: [], shown: true },
    { terminal: false, flags: [], shown: false },
    { terminal: true, flags: ["--json"], shown: false },
    { terminal: true, flags: ["--no-progress"], shown: false },
    { terminal: false, flags: ["--progress"], shown: true },
  ])("on a terminal: $terminal, with $flags, is shown: $shown", async (row) => {
    const { stdout, stderr } = await inset(["solve", disc, ...row.flags], row);
    expect(stderr).toMatch(row.shown ? /^Iteration +Objective.*\n +1 / : /^$/);
    expect(stdout).not.toContain("Iteration");
  });

  test("thins out, but ends with the last iteration", async () => {
    const flags = ["--schedule=increasing(factor=1.2)", "--json", "--progress"];
    const { stdout, stderr } = await inset(["solve", disc, ...flags]);
    const rows = stderr.trim().split("\n").slice(1);
    const { iterations } = JSON.parse(stdout).counts;
    expect(rows.length).toBeLessThan(iterations);
    expect(Number.parseInt(rows.at(-1), 10)).toBe(iterations);
  });

  test("Ctrl-C ends the run with the best point so far", async () => {
    const onPrint = (text, interrupt) => /^ +2 /.test(text) && interrupt();
    const { code, prose } = await inset(["solve", disc], { terminal: true, onPrint });
    expect(code).toBe(1);
    expect(prose).toMatch(/^Variable Value x .* \(2 iterations.* Stopped: /);
  });
});

test("an error in a formula is shown with a caret, and a name gets no line of its own", async () => {
  const model = { variables: { x: {} }, minimize: 0, subjectTo: { "a\nb": "x + q <= 1" } };
  const { stderr } = await summaryOf(model);
  expect(stderr).toMatch(/^inset: .*"q" is not declared\n {2}x \+ q <= 1\n {6}\^\n$/);
});

test.each([
  [["slove"], "Did you mean solve?"],
  [["model.yaml"], "Try: inset solve model.yaml"],
  [["solve", example("disk")], 'Did you mean "disc.yaml"?'],
  [["solve", "."], "it is a folder"],
  [["solve", disc, "extra"], "too many arguments"],
  [["solve", disc, "--epsilom=1"], "Did you mean --epsilon?"],
  [["solve", disc, "--epsilon="], '--epsilon: must be a number, but is ""'],
  [["solve", disc, "--epsilon=0,1"], "decimal point"],
  [["solve", disc, "--time-limit=-1"], "--time-limit: must be a number at least 0"],
  [["solve", disc, "--max-iterations=1.5"], "--max-iterations: must be a whole number"],
  [["solve", disc, "--format=lp"], "Allowed choices"],
  [["solve", disc, "--format=mps"], "disc.yaml:"],
  [["solve", disc, "--warm-start", disc], "is not JSON"],
  [["solve", example("portfolio"), "--set=risklimit=1"], 'Did you mean "riskLimit"?'],
  [["solve", example("portfolio"), "--set=riskLimit=0,5"], "expected name=value"],
  [["check", "-"], "standard input: the file is empty"],
  [["plugins", "newtn"], 'Did you mean "newton"?'],
])("refuses %j", async (words, message) => {
  expect(await refusal(words)).toContain(message);
});

describe("the trace", () => {
  test("--trace writes a row for each iteration, and the saved result opens whole", async () => {
    const path = folder();
    const result = await solved([disc, "--trace", path("trace.csv"), "--save", path("saved.json")]);
    const [head, ...rows] = readFileSync(path("trace.csv"), "utf8").trim().split("\n");
    const entries = result.trace.map((entry) =>
      head
        .split(",")
        .map((key) => entry[key])
        .join(),
    );
    expect(rows).toEqual(entries);
    expect(rows).toHaveLength(result.counts.iterations);
    const { trace, attempts } = parseResult(readFileSync(path("saved.json")));
    expect({ trace, attempts }).toEqual({ trace: result.trace, attempts: result.attempts });
  });

  test("a bad path is refused before the solve, and no file is touched", async () => {
    const path = folder({ "model.yaml": readFileSync(disc) });
    for (const name of ["absent/trace.csv", ".", "model.yaml/trace.csv", "model.yaml"]) {
      const message = await refusal(["solve", path("model.yaml"), "--trace", path(name)]);
      expect(message).toMatch(/cannot be written|would be overwritten/);
    }
    expect(readFileSync(path("model.yaml"))).toEqual(readFileSync(disc));
  });

  test("a plugin's phase stays text in a spreadsheet", () => {
    expect(traceCsv([{ iteration: 1, phase: '=f("a",1)' }])).toContain(`\n1,,"'=f(""a"",1)",`);
  });

  test("the table alone adds no trace to the JSON", async () => {
    const { stdout } = await inset(["solve", disc, "--json", "--progress"]);
    expect(JSON.parse(stdout)).not.toHaveProperty("trace");
  });

  test("the summary lists the attempts only if there are several", async () => {
    const problem = model({ variables: { x: { min: 1 } }, minimize: "x" });
    const attempt = { method: "mine", reason: "a fallback", outcome: "failed", iterations: 3 };
    const prose = (attempts) =>
      summarize(problem, { ...solve(problem), attempts }, { width: 80 }).join("\n");
    expect(prose([attempt, attempt])).toMatch(/^Attempt .*(\nmine +3 +failed +a fallback){2}/m);
    expect(prose([attempt])).not.toContain("Attempt");
  });
});
