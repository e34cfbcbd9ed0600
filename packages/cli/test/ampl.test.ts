import { existsSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { folder, inset, refusal } from "./harness.js";

/** Optimises slope·(x + y) subject to x² + y² ≤ limit, or with no limit. */
function nl({ maximize = false, slope = 1, limit = 2, integers = 0 } = {}) {
  const header = `g3 1 1 0|2 1 1 0 0|1 0|0 0|2 0 0|0 0 0 1|0 0 0 ${integers} 0|2 2|0 0|0 0 0 0 0`;
  const row = `C0|o0|o5|v0|n2|o5|v1|n2|O0 ${Number(maximize)}|n0`;
  const limits = `r|${limit === Infinity ? 3 : `1 ${limit}`}|b|3|3`;
  const linear = `k1|1|J0 2|0 0|1 0|G0 2|0 ${slope}|1 ${slope}|`;
  return [header, row, limits, linear].join("|").replaceAll("|", "\n");
}

/** Calls the solver as AMPL does, and reads the .sol file by the positions of its lines. */
async function call(model, keywords = [], env = {}) {
  const path = folder({ "stub.nl": model });
  const run = await inset([path("stub"), "-AMPL", ...keywords], { env });
  expect(run.code).toBe(0);
  const [message, rest] = readFileSync(path("stub.sol"), "utf8").split("\n\nOptions\n");
  const lines = rest.split("suffix")[0].trimEnd().split("\n");
  const numbers = lines.slice(0, -1).map(Number);
  expect(numbers.slice(0, 4)).toEqual([3, 1, 1, 0]);
  const [, duals, , primals, ...values] = numbers.slice(4);
  expect(values).toHaveLength(duals + primals);
  return {
    ...run,
    message: message.replaceAll("\n", " "),
    duals: values.slice(0, duals),
    x: values.slice(duals),
    result: Number(/^objno 0 (\d+)$/.exec(lines.at(-1))[1]),
  };
}

// The optimum is ∓√(2·limit), so it changes with the limit at the rate ∓1/2.
test.each([
  [false, -1],
  [true, 1],
])("answers with the point and AMPL's sign of duals (maximize: %s)", async (maximize, sign) => {
  const { result, x, duals, message, stdout } = await call(nl({ maximize }));
  expect(result).toBe(0);
  expect(stdout).toMatch(/^Inset 1\.2\.3: Solved/m);
  expect(message).toMatch(/^Inset 1\.2\.3: Solved/);
  expect(x).toEqual([expect.closeTo(sign, 5), expect.closeTo(sign, 5)]);
  expect(duals).toEqual([expect.closeTo(sign / 2, 5)]);
});

test("gives each status its code, and still exits with 0", async () => {
  expect((await call(nl({ limit: -1 }))).result).toBe(200);
  expect((await call(nl({ limit: Infinity }))).result).toBe(300);
  expect((await call(nl(), ["max_iterations=1"])).result).toBe(400);
});

test("answers a model that it refuses with a failure and the reason", async () => {
  const { result, message, x, stderr } = await call(nl({ integers: 1 }));
  expect([result, x]).toEqual([500, []]);
  expect(message).toMatch(/Refused: .*integer/);
  expect(stderr).toContain("integer");
});

test.each([
  "max_iterations=1",
  "MaxIterations 1 wantsol=1",
  "  max_iterations = '1'\n",
  'minimizer="lbfgs(memory = 3)" max_iterations=1',
  "minimizer=lbfgs(3, lineSearch=strongWolfe(curvature = 0.5)) max_iterations 1",
])("reads inset_options=%j, which arguments override", async (inset_options) => {
  expect((await call(nl(), [], { inset_options })).result).toBe(400);
  expect((await call(nl(), ["max_iterations=500"], { inset_options })).result).toBe(0);
});

test("takes a value with spaces as one argument", async () => {
  expect((await call(nl(), ["minimizer=lbfgs (memory = 3)"])).result).toBe(0);
});

test("takes the file's full name and -s, and prints the names of .row and .col", async () => {
  const path = folder({ "m.nl": nl(), "m.col": "east\nnorth\n", "m.row": "fence\ncost\n" });
  expect((await inset(["-s", path("m.nl")])).stdout).toMatch(/^Inset 1\.2\.3: Solved/m);
  expect(existsSync(path("m.sol"))).toBe(true);
  const { prose } = await inset([path("m.nl"), "-AMPL", "version", "outlev=1"]);
  expect(prose).toMatch(/^Inset 1\.2\.3 iter .* east .* north .* fence ≤/);
  expect((await inset(["solve", path("m.nl")])).prose).toContain("fence ≤");
});

test("reports its version and its keywords", async () => {
  expect(await inset(["-v"])).toMatchObject({ code: 0, stdout: "Inset 1.2.3\n" });
  expect((await inset(["-="])).stdout).toMatch(/^time_limit +stop after/m);
});

test.each([
  [nl(), ["time_limt=1"], 'unknown keyword "time_limt". Did you mean "time_limit"?'],
  [nl(), ["epsilon"], "epsilon: needs a value"],
  [nl(), ["epsilon=small"], "epsilon: must be a number"],
  [nl(), ["outlev=yes"], "outlev: must be 0 or 1"],
  ["no header", [], "stub.nl:1:"],
])("writes nothing for bad input %#", async (model, keywords, message) => {
  const path = folder({ "stub.nl": model });
  expect(await refusal([path("stub"), "-AMPL", ...keywords])).toContain(message);
  expect(existsSync(path("stub.sol"))).toBe(false);
});
