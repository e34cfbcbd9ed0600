// These run what `pnpm run build` made, for what only a real process shows.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { example, folder } from "./harness.js";

const binary = fileURLToPath(new URL("../bin/inset.js", import.meta.url));
const library = new URL("../../solver/dist/index.js", import.meta.url);

async function run(words, { node = [], watch } = {}) {
  const child = spawn(process.execPath, [...node, binary, ...words], { timeout: 60_000 });
  const printed = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"]) {
    child[name].setEncoding("utf8").on("data", (text) => {
      printed[name] += text;
    });
  }
  watch?.(child);
  const [code] = await once(child, "close");
  return { code, ...printed };
}

test("a large result passes whole through a pipe, and a closed pipe is no error", async () => {
  const text = "variables: {x: {size: 20000, start: 0.123456789}}\nminimize: dot(x, x)";
  const words = ["solve", folder({ "wide.yaml": text })("wide.yaml"), "--json", "--time-limit=0"];
  const whole = await run(words);
  expect(JSON.parse(whole.stdout).x).toHaveLength(20_000);
  const cut = await run(words, { watch: ({ stdout }) => stdout.destroy() });
  expect([whole.code, cut.code, cut.stderr]).toEqual([1, 1, ""]);
});

test.skipIf(process.platform === "win32")("SIGINT prints the best point so far", async () => {
  const endless = `export const endless = { name: "endless", *run() {
    for (;;) yield { x: Float64Array.of(-0.5, -1), multipliers: Float64Array.of(0), weight: 1, margin: 0 };
  } };`;
  const plugin = folder({ "endless.mjs": endless })("endless.mjs");
  const flags = ["--plugin", plugin, "--method=endless", "--json", "--progress"];
  const watch = (child) => child.stderr.once("data", () => child.kill("SIGINT"));
  const { code, stdout } = await run(["solve", example("disc"), ...flags], { watch });
  expect(code).toBe(1);
  expect(JSON.parse(stdout)).toMatchObject({ status: "stopped", x: [-0.5, -1] });
});

test("modules can use their own copy of the library", async () => {
  const path = folder({
    "model.mjs": `import { model } from "${library}";
      export default model({ variables: { x: {} }, minimize: "abs(x - 2)", subjectTo: ["x^2 <= 1"] });`,
    "parts.mjs": `import { lbfgs } from "${library}";
      export const forgetful = () => lbfgs({ memory: 0 });`,
  });
  const [good, bad] = await Promise.all([
    run(["solve", path("model.mjs"), "--json"]),
    run(["solve", example("disc"), "--plugin", path("parts.mjs"), "--minimizer=forgetful"]),
  ]);
  expect(JSON.parse(good.stdout).certificate.bound).toBeCloseTo(1, 6);
  expect(bad.code).toBe(2);
  expect(bad.stderr).toMatch(/^inset: .*parts\.mjs:2:\d+: .*lbfgs\.memory: must be .*\n$/);
});

test("a module that never finishes loading is bad input", async () => {
  const path = folder({ "stalls.mjs": "await new Promise(() => {});" });
  const { code, stderr } = await run(["solve", path("stalls.mjs")]);
  expect([code, stderr]).toEqual([2, expect.stringContaining("never settles")]);
});

test("solving an MPS file loads none of the heavy libraries", async () => {
  const path = folder({
    "tiny.mps": "NAME\nROWS\n N cost\nCOLUMNS\n x cost 1\nENDATA\n",
    "spy.cjs": 'process.on("exit", () => console.error(Object.keys(require.cache).join("\\n")));',
  });
  const { code, stderr } = await run(["solve", path("tiny.mps")], {
    node: ["-r", path("spy.cjs")],
  });
  const libraries = stderr
    .split("\n")
    .filter((file) => existsSync(`${file}.map`))
    .flatMap((file) => JSON.parse(readFileSync(`${file}.map`, "utf8")).sources)
    .flatMap((source) => /.*node_modules\/([^/]+)/.exec(source)?.[1] ?? []);
  expect(code).toBe(0);
  expect(new Set(libraries)).toEqual(new Set(["commander"]));
});
