import { existsSync, readFileSync } from "node:fs";
import { writeNl } from "@inset/formats";
import { model } from "@inset/solver";
import { expect, onTestFinished, test } from "vitest";
import { folder, inset, refusal } from "./harness.js";

/** The optimum is (1, 1, 2), where a is at its lower bound and c at its upper. */
function nl(sense = "minimize") {
  const cost = "(a - 1)^4 + (b - 2)^2 + (c - 4)^2 + 4";
  return writeNl(
    model({
      variables: { a: { min: 1, max: 7 }, b: {}, c: { max: 2 } },
      [sense]: sense === "minimize" ? cost : `-(${cost})`,
      subjectTo: ["a + b <= 2"],
    }),
  ).text;
}

/** Works in a new folder, where Ipopt's options file would be looked for. */
function enter(files) {
  const before = process.cwd();
  process.chdir(folder({ "stub.nl": nl(), ...files })("."));
  onTestFinished(() => process.chdir(before));
}

async function call(words, { files, env } = {}) {
  enter(files);
  const run = await inset(["stub", "-AMPL", ...words], { env });
  expect(run.code).toBe(0);
  const [answer, ...blocks] = readFileSync("stub.sol", "utf8").split(/^suffix .*\n/m);
  const suffixes = blocks.map((block) => {
    const [name, ...lines] = block.trim().split("\n");
    return [name, Object.fromEntries(lines.map((line) => line.split(" ").map(Number)))];
  });
  return {
    ...run,
    ...Object.fromEntries(suffixes),
    result: Number(/objno 0 (\d+)/.exec(answer)[1]),
    iterations: Number(/^Number of Iterations: (\d+)$/m.exec(run.stdout)?.[1]),
    rows: run.stdout.match(/^ *\d.*/gm)?.map((line) => line.trim().split(/ +/)) ?? [],
  };
}

const senses = [
  ["minimize", 1],
  ["maximize", -1],
];

test.each(senses)(
  "returns the multipliers of bounds with Ipopt's signs (%s)",
  async (sense, sign) => {
    const [lower, upper] = [expect.closeTo(2 * sign, 5), expect.closeTo(-4 * sign, 5)];
    const { ipopt_zL_out, ipopt_zU_out, rc } = await call([], { files: { "stub.nl": nl(sense) } });
    expect(ipopt_zL_out).toEqual({ 0: lower });
    expect(ipopt_zU_out).toEqual({ 0: 0, 2: upper });
    expect(rc).toEqual({ 0: lower, 1: 0, 2: upper });
  },
);

test.each(senses)("resumes from the caller's multipliers if asked to (%s)", async (sense, sign) => {
  const start = `x3\n0 1\n1 1\n2 2\nd1\n0 ${-2 * sign}\n`;
  const suffixes = `S4 1 ipopt_zL_in\n0 ${2 * sign}\nS4 1 ipopt_zU_in\n2 ${-4 * sign}\n`;
  const files = { "stub.nl": nl(sense) + start + suffixes };
  expect((await call(["max_iter=2", "warm_start_init_point=yes"], { files })).result).toBe(0);
  expect((await call(["max_iter=2"], { files })).result).toBe(400);
});

test("only the start and the iterations begin with a digit, and they have ten columns", async () => {
  const files = { "stub.col": "1st\n2nd\n3rd\n" };
  const { rows, iterations, stdout } = await call(["print_level=6"], { files });
  expect(stdout).toContain("| 2nd");
  expect(stdout).not.toMatch(/ipopt/i);
  expect(rows.map(([count]) => Number(count))).toEqual([...Array(iterations + 1).keys()]);
  expect(rows.map((row) => row.length)).toEqual(rows.map(() => 10));
  expect(rows.flat().filter((cell) => cell !== "-" && Number.isNaN(Number(cell)))).toEqual([]);
  expect([rows[0][1], Number(rows.at(-1)[1])]).toEqual(["2.4000000e+01", expect.closeTo(9, 5)]);
});

test("prints as much as it is asked to", async () => {
  expect((await call(["print_level=0"])).stdout).toBe("");
  expect((await call(["outlev=0"])).stdout).toBe("");
  expect((await call(["print_level=3"])).stdout).toMatch(
    /^Number of .*\nInset 1\.2\.3: Solved.*\n$/,
  );
  const { rows } = await call(["print_frequency_iter=2", "max_iter=3"]);
  expect(rows.map(([count]) => count)).toEqual(["0", "2", "3"]);
});

test.each([
  [0, ["max_iter=0"], {}],
  [1, [], { env: { ipopt_options: 'maxit "1"' } }],
  [2, ["max_iter=2"], { env: { ipopt_options: "max_iter=1" } }],
  [
    1,
    ["max_iter=2"],
    { files: { "ipopt.opt": "\ufeff# it's 3\r\nmax_iter 1 # or 2\r\nmax_iter 3" } },
  ],
  [
    2,
    ['option_file_name="a (b).opt"'],
    { files: { "ipopt.opt": "no", "a (b).opt": "max_iter 2" } },
  ],
  [2, ["max_iter=2", 'option_file_name=""'], { files: { "ipopt.opt": "max_iter 1" } }],
  [2, ["max_iterations=2"], { files: { "ipopt.opt": "max_iter 1" } }],
  [0, ["max_cpu_time=1e-9", "max_wall_time=100"], {}],
])("stops after %d iterations with %j and %j", async (iterations, words, setting) => {
  expect(await call(words, setting)).toMatchObject({ iterations, result: 400 });
});

test("tol is the gap as a share of the objective", async () => {
  const [loose, tight] = [await call(["tol=1e-2"]), await call(["tol=1d-11"])];
  const gapOf = ({ stdout }) => Number(/at most (\S+) worse/.exec(stdout)[1]);
  expect(gapOf(tight)).toBeLessThanOrEqual(9e-11);
  expect(loose.iterations).toBeLessThan(tight.iterations);
});

test("can do without second derivatives", async () => {
  const { result, stdout, stderr } = await call([
    'hessian_approximation="limited-memory"',
    "outlev=1",
  ]);
  expect([result, stderr]).toEqual([0, ""]);
  expect(stdout).toContain("limited-memory");
});

test("names the options that it ignores once, in one line", async () => {
  const words = ["linear_solver=ma57", "mu_init=1", "tol=1e-6", "epsilon=1e-3", "max_iter=99"];
  const { stderr } = await call(words, {
    env: { ipopt_options: words.join(" ") },
    files: { "ipopt.opt": "resto.max_iter 1" },
  });
  expect(stderr).toBe(
    "inset: these options are ignored: linear_solver, mu_init, tol, resto.max_iter\n",
  );
  expect((await call(["linear_solver=sparseLdl"])).stderr).toBe("");
  expect((await call(["option_file_name=lost.opt"])).stderr).toContain("lost.opt does not exist");
});

test.each([
  ["max_itre 5", 'ipopt.opt: unknown keyword "max_itre". Did you mean "max_iter"?'],
  ["ma57_pivtool 5", 'Did you mean "ma57_pivtol"?'],
  ["tol 0", "tol: must be"],
  ["max_iter 1.5", "max_iter: must be"],
  ["warm_start_init_point true", "must be yes or no"],
  ["obj_scaling_factor -1", "Change the objective's sense"],
  ["plugin parts.mjs", "runs code"],
])("refuses %s", async (line, message) => {
  enter({ "ipopt.opt": line });
  expect(await refusal(["stub", "-AMPL"])).toContain(message);
  expect(existsSync("stub.sol")).toBe(false);
});
