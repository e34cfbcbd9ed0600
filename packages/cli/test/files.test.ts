import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { folder, inset, solved } from "./harness.js";

/** Minimises x, with the given records for the limits of the row x and for the bounds of x. */
function nl(limits, bounds) {
  const header = "g3 1 1 0|1 1 1 0 0|0 0|0 0|0 0 0|0 0 0 1|0 0 0 0 0|1 1|0 0|0 0 0 0 0";
  const segments = `C0|n0|O0 0|n0|r|${limits}|b|${bounds}|k0|J0 1|0 1|G0 1|0 1|`;
  return `${header}|${segments}`.replaceAll("|", "\n");
}

const mps = (rest) => `ROWS\n N cost\n G need\nCOLUMNS\n x cost 1 need 1\n${rest}\nENDATA\n`;
const crossed = [
  ["a.mps", mps("BOUNDS\n LO b x 5\n UP b x 4"), "variable", "x"],
  ["a.nl", nl("2 3", "0 5 4"), "variable", "v0"],
  ["a.nl", nl("0 5 4", "3"), "row", "c0"],
  [
    "a.yaml",
    "variables: {x: {size: 2, min: [0, 5], max: 4}}\nminimize: sum(x)",
    "variable",
    "x[1]",
  ],
  ["a.json", '{"variables":{"x":{}},"maximize":"x","subjectTo":{"r":"5 <= x <= 4"}}', "row", "r"],
];

test.each(crossed)("limits that cross make %s infeasible (%#)", async (file, text, kind, name) => {
  const path = folder({ [file]: text })(file);
  for (const flags of [[], ["--method", "barrier"], ["--method", "penaltyMethod"]]) {
    expect(await solved([path, ...flags])).toMatchObject({
      status: "infeasible",
      conflict: [name],
      message: `Infeasible: the ${kind} ${name} must be at least 5 and at most 4.`,
      certificate: { kind: "infeasibility" },
    });
  }
  expect((await inset(["check", path])).prose).toContain(`satisfies the limits of ${name}.`);
});

test("new parameters can make a file's bounds cross, and part again", async () => {
  const text = "parameters: {a: 1}\nvariables: {x: {min: a, max: 4}}\nminimize: x";
  const path = folder({ "a.yaml": text, "b.yaml": text.replace("a: 1", "a: 5") });
  expect((await solved([path("a.yaml"), "--set", "a=5"])).conflict).toEqual(["x"]);
  expect((await solved([path("b.yaml"), "--set", "a=2"])).objective).toBeCloseTo(2);
});

test("AMPL is told that crossed bounds are infeasible", async () => {
  const path = folder({ "a.nl": nl("2 3", "0 5 4"), "a.col": "stock\n" });
  expect((await inset([path("a"), "-AMPL"])).code).toBe(0);
  expect(readFileSync(path("a.sol"), "utf8")).toMatch(/variable stock must.*objno 0 200\n/s);
});

test.each([
  [{ "a.mps": mps("RHS\n one need 3\n two need 9") }, "RHS has 2 sets"],
  [{ "a.nl": nl("2 3", "3"), "a.row": "" }, "a.row:1: expected 1 name"],
  [{ "a.nl": nl("2 3", "3"), "a.col/inside": "" }, "a.col: cannot be read"],
])("solves, and warns on standard error (%#)", async (files, warning) => {
  const { stdout, stderr } = await inset(["solve", folder(files)(Object.keys(files)[0]), "--json"]);
  expect(JSON.parse(stdout).objective).toBeCloseTo(3);
  expect(stderr).toMatch(/^inset: warning: .*\n$/);
  expect(stderr).toContain(warning);
});
