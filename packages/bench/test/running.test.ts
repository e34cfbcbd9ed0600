// Workers load compiled files, so these tests use the built package.
import { execFileSync } from "node:child_process";
import { appendFileSync, copyFileSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { caveats, judge, readRecords, runStudy, slurmScript, writeReport } from "../dist/index.js";
import { project } from "./support.js";

const inset = fileURLToPath(new URL("../../cli/bin/inset.js", import.meta.url));
const statusesOf = ({ runs }) => Object.fromEntries(runs.map((run) => [run.solver, run.status]));

test("a study resumes after a torn line, and never mixes with a changed one", async () => {
  const { folder, study, out } = project(
    "problems: hs(12, 21, 35), solvers: [bench.presetSolver()]",
  );
  const file = join(out, "records.jsonl");
  const whole = await runStudy({ study, out, workers: 1 });
  const lines = readFileSync(file, "utf8").split("\n");
  writeFileSync(file, `${lines.slice(0, 3).join("\n")}\n${lines[3].slice(0, 80)}`);

  const progress: number[] = [];
  const resumed = await runStudy({ study, out, workers: 1, onProgress: (n) => progress.push(n) });
  expect(progress).toEqual([1, 2, 3]);
  expect(resumed.runs[0]).toEqual(whole.runs[0]);
  expect(judge(resumed).map(({ exact }) => exact)).toEqual([true, true, true]);
  const contents = readFileSync(file, "utf8");
  expect(contents.match(/"type":"run"/g)).toHaveLength(3);
  await runStudy({ study, out });
  expect(readFileSync(file, "utf8")).toBe(contents);

  const changed = join(folder, "changed.mjs");
  copyFileSync(study, changed);
  appendFileSync(changed, "// Any edit may change what a solver does.");
  await expect(runStudy({ study: changed, out })).rejects.toThrow(/before it changed/);
  expect(readFileSync(file, "utf8")).toBe(contents);
});

test("the tasks of a Slurm script and a merge make the whole study", async () => {
  const { folder, study } = project("problems: hs(12, 21, 35), solvers: [bench.presetSolver()]");
  const out = join(folder, "it's $HOME; `id`");
  const script = await slurmScript({ command: [process.execPath, inset], study, out, shards: 2 });
  expect(script).toContain("#SBATCH --array=1-2");
  const files = ["1", "2"].map((task) => {
    execFileSync("sh", ["-c", script], { env: { ...process.env, SLURM_ARRAY_TASK_ID: task } });
    return join(out, `records-${task}-of-2.jsonl`);
  });
  expect(files.map((file) => readRecords(file).runs.length)).toEqual([2, 1]);
  const printed = execFileSync(process.execPath, [
    inset,
    "bench",
    "--out",
    out,
    "--merge",
    ...files,
  ]);
  expect(printed.toString()).toMatch(/Inset auto +\| +3 \| +3 \|/);
  expect(readFileSync(join(out, "report.html"), "utf8")).toContain("HS35");
});

test("a run that hangs, throws or answers nonsense costs only itself", async () => {
  const { study, out } = project(`problems: hs(21), timeLimit: 0.01, solvers: Object.entries({
    loops() { for (;;); },
    throws() { throw new Error("oops"); },
    declines() { throw new inset.InputError("not for me"); },
    mumbles: () => ({ status: "fine", x: [] }),
    lies: () => ({ status: "solved", x: [0, 0] }),
    answers: () => ({ status: "solved", x: [2, 0] }),
  }).map(([name, solve]) => ({ name, solve }))`);
  const records = await runStudy({ study, out, workers: 1 });
  expect(judge(records)).toMatchObject([
    { status: "hung" },
    { status: "crashed", message: "oops" },
    { status: "declined", message: "not for me" },
    { status: "crashed", message: expect.stringMatching(/answer.status: must be one of/) },
    { falseClaim: "solved, but infeasible" },
    { exact: true },
  ]);
});

test("a run that exhausts memory or kills its process takes no neighbour with it", async () => {
  const { study, out } = project(
    `problems: hs(21), memoryLimit: 128, solvers: Object.entries({
      killer: () => process.kill(process.pid, "SIGKILL") && pause(9000),
      neighbour: () => pause(300).then(() => ({ status: "solved", x: [2, 0] })),
      heap() { for (const all = []; ; ) all.push(new Array(1e5).fill(0.5)); },
      buffer: () => pause(9000, new Uint8Array(3e8).fill(1)),
    }).map(([name, solve]) => ({ name, solve }))`,
    'import { setTimeout as pause } from "node:timers/promises";',
  );
  expect(statusesOf(await runStudy({ study, out, workers: 2 }))).toEqual({
    killer: "crashed",
    neighbour: "solved",
    heap: "out-of-memory",
    buffer: "out-of-memory",
  });
});

test("a study that differs from one load to the next is refused", async () => {
  const { study, out } = project(`solvers: [bench.presetSolver()],
    problems: bench.quadraticFamily({ seeds: [process.pid] })`);
  await expect(runStudy({ study, out, workers: 1 })).rejects.toThrow(/loads differently each time/);
});

test("every kind of solver gets the same problems, and declines what it cannot take", async () => {
  const { study, out } = project(
    `problems: [...hs(14, 35), shifted], solvers: [
      ...["SLSQP", "MMA", "COBYLA"].map(bench.nloptSolver),
      bench.highsSolver(),
      bench.quadprogSolver(),
      bench.amplSolver({ name: "ampl", command: ${JSON.stringify([process.execPath, inset])} }),
      bench.amplSolver({ name: "absent", command: ["./no-such-solver"] }),
      ...bench.crossProduct(
        { penalty: { smooth: inset.powerSum(), kinked: inset.maxPenalty() }, minimizer: { newton: inset.newton() } },
        (parts) => inset.penaltyMethod({ ...parts, margin: inset.adaptiveMargin(), schedule: inset.increasing() }),
      ),
    ]`,
    // A maximum, bounds that exclude 0, a range, constants in rows, and an equality. a = 19/14.
    `const shifted = { name: "shifted", optimum: -803 / 56, convex: true, create: () => inset.model({
      variables: { a: { min: 1 }, b: { min: 2, max: 3 }, c: { max: -1 } },
      maximize: "-a^2 - b^2 - c^2 - a*b/2",
      subjectTo: ["6 <= a + b + 2 <= 9", "a + 2*c + 1 == -1.5"],
    }) };`,
  );
  const records = await runStudy({ study, out, workers: 1 });
  const verdicts = {};
  for (const { solver, reached, status } of judge(records)) {
    verdicts[solver] = `${verdicts[solver] ?? ""} ${reached ? "yes" : status}`.trim();
  }
  expect(verdicts).toEqual({
    "NLopt SLSQP": "yes yes yes",
    "NLopt MMA": "declined yes declined",
    "NLopt COBYLA": "yes yes yes",
    HiGHS: "declined yes yes",
    quadprog: "declined yes yes",
    ampl: "yes yes yes",
    "smooth × newton": "declined yes declined",
    "kinked × newton": "declined declined declined",
  });
  expect(caveats(records)).toEqual([expect.stringMatching(/^absent was skipped: .*ENOENT/)]);
  const cobyla = records.runs.find(({ solver }) => solver === "NLopt COBYLA");
  expect(cobyla).toMatchObject({ gradients: 0, trace: { 0: { evaluations: 1, objective: 1 } } });
});

test("an edit to a plugin, however indirectly it is imported, ends the resuming", async () => {
  const { folder, study, out } = project(
    'problems: hs(21), solvers: [{ name: "mine", solve: () => ({ status: "solved", x }) }]',
    'import { x } from "./plugin.mjs";',
  );
  const write = (name, text) => writeFileSync(join(folder, name), text);
  write("plugin.mjs", 'export { default as x } from "./middle.cjs";');
  write("middle.cjs", 'module.exports = require("./point");');
  write("point.json", "[2, 0]");
  const { runs } = await runStudy({ study, out, workers: 1 });
  write("unused.mjs", "");
  expect((await runStudy({ study, out })).runs).toEqual(runs);
  write("point.json", "[3, 0]");
  await expect(runStudy({ study, out })).rejects.toThrow(/code that it imports/);
});

test.each([
  [3, "1-2", { 1: "1/5 3/5 5/5", 2: "2/5 4/5" }],
  [6, "1-5", { 1: "1/5", 5: "5/5" }],
  [0, undefined, { "": "1/5 2/5 3/5 4/5 5/5" }],
])("with MaxArraySize %i, tasks %s run all five shards", async (maxArraySize, range, tasks) => {
  const script = await slurmScript({ command: ["echo"], out: "out", shards: 5, maxArraySize });
  expect(/--array=(.*)/.exec(script)?.[1]).toBe(range);
  for (const [task, shards] of Object.entries(tasks)) {
    const env = { ...process.env, SLURM_ARRAY_TASK_ID: task };
    const printed = execFileSync("sh", ["-c", script], { env, encoding: "utf8" });
    expect(printed.match(/\d\/5/g).join(" ")).toBe(shards);
  }
});

test("a trace is recorded and drawn, and adds nothing to the counts", async () => {
  const { study, out } = project(`problems: hs(71), solvers: [
    bench.presetSolver(), { ...bench.presetSolver(), name: "untraced", trace: undefined }]`);
  const records = await runStudy({ study, out, workers: 1 });
  const [traced, untraced] = records.runs;
  expect(traced.history).toHaveLength(traced.details.iterations);
  expect(traced.evaluations).toBe(untraced.evaluations);
  expect(untraced.history).toBeUndefined();
  await writeReport(records, out);
  expect(readFileSync(join(out, "residuals.svg"), "utf8")).toMatch(/KKT residual.*HS71/s);
});
