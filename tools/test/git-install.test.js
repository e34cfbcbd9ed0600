import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import { checkPackage, createPackageFromTarballData } from "@arethetypeswrong/core";
import { publint } from "publint";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { launchChromium } from "../../docs/browser/chromium.js";
import { codeBlocks } from "../../docs/test/code-blocks.js";
import { ROOT, readManifest } from "../src/workspace.js";
import { testExamples } from "./examples.js";
import { expectCommandToBench, expectCommandToSolve, output, Project } from "./project.js";

const project = new Project();

// npm clones the repository, so this tests the last commit and not the working files.
beforeAll(async () => {
  const commit = (await output(ROOT, "git", "rev-parse", "HEAD")).trim();
  await project.install(`git+${pathToFileURL(ROOT)}#${commit}`, "fast-check@4");
});
afterAll(() => project.remove());

test('"inset" is typed, and has the solver, the formats and the laws', async () => {
  const { x, objective } = await project.compileAndRun("whole");
  expect(x).toBeCloseTo(-1, 3);
  expect(objective).toBeCloseTo(-2, 5);
});

test("the command knows its version", async () => {
  expect(await project.inset("--version")).toContain(readManifest(ROOT).version);
});

test("the command solves", () => expectCommandToSolve(project));

test("the command benchmarks", () => expectCommandToBench(project, "inset/bench"));

describe("the manual", () => testExamples(project, ({ inManual }) => inManual));

test("publint and attw find only that the harness cannot be required", async () => {
  await project.shell("tar -czf inset.tgz -C node_modules --exclude inset/node_modules inset");
  const tarball = new Uint8Array(readFileSync(join(project.folder, "inset.tgz")));
  const { messages } = await publint({ pack: { tarball: tarball.buffer }, level: "warning" });
  expect(messages).toEqual([]);
  const { problems } = await checkPackage(createPackageFromTarballData(tarball));
  expect(problems).toEqual([
    { kind: "CJSResolvesToESM", entrypoint: "./bench", resolutionKind: "node16-cjs" },
  ]);
});

describe("require", () => {
  const run = async (...flags) => JSON.parse(await project.node(...flags, "required.cjs"));
  const solved = { status: "solved", proof: "duality" };
  beforeAll(() => project.compile("required.cts"));

  test("shares one copy with import, where Node can require a module", async () => {
    expect(await run()).toEqual({ ...solved, isOneCopy: true });
  });

  test("elsewhere gives a second copy, whose problems the first can solve", async () => {
    expect(await run("--no-experimental-require-module")).toEqual({ ...solved, isOneCopy: false });
  });
});

test("the manual's page with a script tag solves its model, and gains one global", async () => {
  const [{ code, output: shown }] = codeBlocks("html");
  project.write("page.html", code);
  const browser = await launchChromium();
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  const globals = () => page.evaluate(() => Object.keys(globalThis));
  project.write("empty.html", "");
  await page.goto(`${pathToFileURL(project.folder)}/empty.html`);
  const before = await globals();
  await page.goto(`${pathToFileURL(project.folder)}/page.html`);
  expect(`${await page.innerText("body")}\n`).toBe(shown);
  expect((await globals()).filter((name) => !before.includes(name))).toEqual(["Inset"]);

  const objective = await page.evaluate(
    async (text) => (await Inset.solveAsync(await Inset.loadModel(text))).objective,
    readFileSync(join(project.folder, "models", "disc.yaml"), "utf8"),
  );
  expect(objective).toBeCloseTo(-2, 5);
});

test("the file for a script tag is under 300 kB gzipped, and holds its licences", () => {
  const script = readFileSync(join(project.folder, "node_modules/inset/dist/inset.min.js"), "utf8");
  const kilobytes = gzipSync(script).length / 1000;
  console.log(`inset.min.js: ${kilobytes.toFixed(1)} kB gzipped`);
  expect(kilobytes).toBeLessThan(300);
  for (const name of ["fflate", "ml-matrix", "papaparse", "yaml"]) {
    expect(script).toMatch(new RegExp(`^${name} \\(`, "m"));
  }
});

// Last, so that Jest's dependencies cannot stand in for one that Inset forgot.
describe("Jest at its defaults", () => {
  beforeAll(() => project.install("jest@30", "jest-environment-jsdom@30"));

  test.for(["node", "jsdom"])("runs Inset in the %s environment", async (environment) => {
    const report = await project.shell(`jest --json --env ${environment}`);
    expect(JSON.parse(report)).toMatchObject({ numPassedTests: 4, numFailedTests: 0 });
  });
});
