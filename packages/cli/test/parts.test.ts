import { readdirSync, readFileSync } from "node:fs";
import * as searches from "@inset/global";
import * as solver from "@inset/solver";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { optionsFrom } from "../src/input/options.js";
import { catalogue } from "../src/parts/catalogue.js";
import { example, folder, inset, refusal, solved } from "./harness.js";

const disc = example("disc");

test("the catalogue has every plugin of the solver, under its kind", () => {
  const kinds = {
    Method: "method",
    Penalty: "penalty",
    Barrier: "barrier",
    MarginRule: "margin rule",
    Sigma: "error bound",
    SigmaEstimator: "error bound estimator",
    PenaltySchedule: "penalty schedule",
    BarrierSchedule: "barrier schedule",
    BarrierUpdate: "barrier update",
    StepAcceptance: "step acceptance",
    Minimizer: "minimizer",
    LineSearch: "line search",
    LinearSolver: "linear solver",
    BoundingRule: "bounding rule",
    BranchingRule: "branching rule",
  };
  const packages = new URL("../../", import.meta.url);
  const sources = readdirSync(packages).flatMap((name) =>
    readdirSync(new URL(`${name}/src`, packages), { recursive: true })
      .filter((file) => file.endsWith(".ts"))
      .map((file) => readFileSync(new URL(`${name}/src/${file}`, packages), "utf8")),
  );
  // These give presets, and make plugins out of code.
  const others = ["preset", "declareSigma"];
  const plugins = [...sources.join("").matchAll(/^export function (\w+)\(.*?\): ([^\n]+) \{$/gms)]
    .filter(
      ([, name, type]) =>
        name in { ...solver, ...searches } && type in kinds && !others.includes(name),
    )
    .map(([, name, type]) => [name, kinds[type]]);
  const listed = [...catalogue].map(([name, { kind }]) => [name, kind]);
  expect(Object.fromEntries(listed)).toEqual({ ...Object.fromEntries(plugins), global: "method" });
});

test("inset plugins lists them all, and the options of one or of a kind", async () => {
  const { stdout } = await inset(["plugins"]);
  for (const name of catalogue.keys()) expect(stdout).toContain(`\n  ${name} `);
  expect((await inset(["plugins", "geometric"])).prose).toContain("steps number (required)");
  const { prose } = await inset(["plugins", "line-search"]);
  expect(prose).toMatch(/^Line searches \(--line-search\) strongWolfe .* curvature number/);
});

describe("Algorithm 1 on the disc, with the paper's constants, ends at step 7", () => {
  const margin = `fromSigma(lipschitz=${Math.SQRT2}, sigma=stronglyConvex(modulus=2))`;
  const schedule = "geometric(steps=10, factor=10)";
  async function expectWorkedExample(flags) {
    const { counts, objective, certificate } = await solved([disc, ...flags]);
    expect([counts.iterations, certificate.kind]).toEqual([7, "theorem"]);
    expect(objective + 2).toBeCloseTo(1.451449e-6, 11);
  }

  test("by one flag for each part", () =>
    expectWorkedExample([
      "--epsilon=0.01",
      `--margin=fromSigma(lipschitz: ${Math.SQRT2})`,
      "--sigma=stronglyConvex(2)",
      `--schedule=${schedule}`,
    ]));

  test("by one nested flag", () =>
    expectWorkedExample([
      "--epsilon=0.01",
      `--method=penaltyMethod(powerSum(), margin=${margin}, schedule=${schedule})`,
    ]));

  test("by a config file, which flags override", () => {
    const text = `epsilon: 5\r\ntime_limit: 60\r\nmargin: ${margin}\r\nschedule: ${schedule}\r\n`;
    const path = folder({ "config.yaml": Buffer.from(`\ufeff${text}`, "utf16le") });
    return expectWorkedExample(["--epsilon=0.01", "--config", path("config.yaml")]);
  });
});

test.each([
  [["--barrier=logBarrier"], /barrier.*log/],
  [["--method=interiorPoint"], /interior/],
  [
    ["--method=withLifting(withPresolve(withScaling(interiorPoint(barrier=inverseSum))))"],
    /interior/,
  ],
  [
    ["--barrier=log1pBarrier", "--update=mehrotraUpdate", "--acceptance=meritAcceptance"],
    /interior/,
  ],
  [["--method=augmentedLagrangian"], /Lagrangian/],
  [["--method=withDefaults(augmentedLagrangian)", "--penalty=huberPenalty"], /Huber/],
  [["--minimizer=lbfgs(5)", "--line-search=backtracking"], /shifted/],
  [["--penalty=powerSum(1)", "--minimizer=levelBundle", "--epsilon=1e-4"], /exponent 1/],
  [["--sigma=derivedModulus(linearTerm=false)", "--epsilon=1e-3"], /from strong convexity/],
  [["--sigma=leastModulus([quadraticModulus([[[2,0],[0,2]]])])", "--epsilon=1e-3"], /from/],
  [["--method=fallOver(mixedMethod(maxIterations=1), second=penaltyMethod)"], /penalty/],
  [["--method=withScaling(withPresolve(mixedMethod))", "--linear-solver=sparseLdl"], /mixed/],
])("composes %j", async (flags, name) => {
  const { status, method, objective } = await solved([disc, ...flags]);
  expect(status).toBe("solved");
  expect(method).toMatch(name);
  expect(objective).toBeCloseTo(-2, 2);
});

test.each([
  [["--method=barier"], '--method: unknown method "barier". Did you mean "barrier"?'],
  [["--method=constructor"], "unknown method"],
  [["--method=auto", "--minimizer=bfgs"], '--minimizer: "auto" is a preset'],
  [["--minimizer=L-BFGS"], 'Did you mean "lbfgs"?'],
  [["--minimizer=lbfgs(memroy=3)"], 'Did you mean "memory"?'],
  [["--minimizer=lbfgs(memory=0)"], "inset: --minimizer: lbfgs.memory: must be a whole number"],
  [["--minimizer=lbfgs(memory=3"], 'expected ")" after "3", but found the end'],
  [["--minimizer=lbfgs(3, memory=4)"], "memory is given twice"],
  [["--minimizer=trustRegion", "--line-search=backtracking"], "--line-search: shiftedPenalty"],
  [["--penalty=logBarrier"], "must be a penalty, but is logBarrier, a barrier"],
  [["--penalty=powerSum(exponent=1,5)"], "decimal point"],
  [["--penalty=powerSum(1)"], "has kinks"],
  [["--schedule=geometric"], "geometric.steps: is missing"],
  [["--sigma=scaledSigma(factor=2)"], "scaledSigma.sigma: is missing"],
  [["--sigma=uniformlyConvex(2)"], "must be a function from a plugin module"],
  [[`--method=${"withScaling(".repeat(10_000)}`], "nesting exceeds"],
])("refuses composition %#", async (flags, message) => {
  expect(await refusal(["solve", disc, ...flags])).toContain(message);
});

test("any text is a method or an InputError", async () => {
  const names = fc.constantFrom(...catalogue.keys(), "auto", "true", "derived", "__proto__");
  const { call } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom("2", "-1", "[]", "[1]", "(", "="),
      tie("call"),
    ),
    call: fc
      .tuple(names, fc.array(tie("value"), { maxLength: 1 }))
      .map(([name, values]) => `${name}(${values})`),
  }));
  const setting = fc.constantFrom("method", "penalty", "margin", "sigma", "schedule", "minimizer");
  const outcomes = new Set();
  const property = fc.asyncProperty(setting, call, async (name, text) => {
    const outcome = await optionsFrom([{ name, text, place: {} }]).then(
      ({ method }) => typeof method.run,
      (error) => error.name,
    );
    outcomes.add(outcome);
    expect(["function", "InputError"]).toContain(outcome);
  });
  await fc.assert(property, { seed: 1, numRuns: 2000 });
  expect(outcomes.size).toBe(2);
});

test.each([
  ["epsilom: 1", 'unknown setting "epsilom". Did you mean "epsilon"?'],
  ["epsilon: -1", "config.yaml: epsilon: must be a finite number above 0"],
  ["time-limit: 1\ntimeLimit: 2", "sets timeLimit a second time"],
  ["penalty: {powerSum: {exponent: 2}}", "as in powerSum(exponent=1)"],
  ["epsilon:", "epsilon: has no value"],
  ["", "must hold settings by name"],
  ["- 1", "must hold settings by name"],
  ["epsilon: [", "config.yaml:1:"],
])("refuses the config %j", async (text, message) => {
  const path = folder({ "config.yaml": text });
  expect(await refusal(["solve", disc, "--config", path("config.yaml")])).toContain(message);
});

describe("a user's modules", () => {
  const plugins = `
    export const tenfold = { name: "tenfold", weight: (step) => 10 ** step };
    export const constant = ({ size, label }) => ({ name: label, prepare: () => () => ({ size }) });
    export const square = (distance) => distance ** 2;
    export const partial = { name: "partial", value: () => 0 };
    export const faulty = { name: "faulty", weight() { throw new RangeError("no weight"); } };
  `;

  test("give parts, factories and functions", async () => {
    const path = folder({
      "parts/mine.mjs": plugins,
      "parts/config.json": '{"plugin": ["mine.mjs"], "schedule": "tenfold", "epsilon": 0.01}',
    });
    const flags = [disc, "--config", path("parts/config.json")];
    const own = await solved([...flags, "--margin=constant(size=1e-3, label=wide)"]);
    expect(own.method).toContain("wide");
    expect(own.status).toBe("solved");
    const { certificate } = await solved([...flags, "--sigma=uniformlyConvex(square)"]);
    expect(certificate.kind).toBe("theorem");
  });

  test.each([
    [["--penalty=partial"], "partial is not a penalty. Any penalty has the members"],
    [["--schedule=tenfould"], 'Did you mean "tenfold"?'],
    [["--schedule=tenfold(2)"], "tenfold takes no options"],
    [["--schedule=faulty"], /mine\.mjs:\d+:\d+: RangeError: no weight/],
    [[], "none of its exports is used"],
    [["--plugin=absent.mjs"], "absent.mjs: cannot be read"],
    [["--plugin", disc], "must be a JavaScript module"],
  ])("are refused with %j", async (flags, message) => {
    const path = folder({ "mine.mjs": plugins });
    expect(await refusal(["solve", disc, "--plugin", path("mine.mjs"), ...flags])).toMatch(message);
  });

  test("give a model", async () => {
    const model = "{ variables: { x: { min: 3 } }, minimize: ({ x }) => x.pow(2) }";
    const path = folder({
      "plain.mjs": `export default ${model};`,
      "later.mjs": `export default async () => (${model});`,
      "none.mjs": "export const model = 1;",
    });
    expect((await solved([path("plain.mjs")])).objective).toBeCloseTo(9, 5);
    expect((await solved([path("later.mjs")])).objective).toBeCloseTo(9, 5);
    expect(await refusal(["solve", path("none.mjs")])).toContain("its default export must be");
  });
});

test("a user's module can supply a barrier update and a step acceptance", async () => {
  const plugin = folder({
    "mine.mjs": `
      export const halving = { name: "halving", prepare: () => (path) => Math.max(path.least, path.parameter / 2) };
      export const always = { name: "always", prepare: () => ({ accepts: () => true, record() {} }) };`,
  })("mine.mjs");
  const own = await solved([disc, "--plugin", plugin, "--update=halving", "--acceptance=always"]);
  expect(own.objective).toBeCloseTo(-2, 5);
  const usual = await solved([disc, "--method=interiorPoint"]);
  expect(own.counts.iterations).toBeGreaterThan(usual.counts.iterations);
});
