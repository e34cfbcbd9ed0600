import { pathToFileURL } from "node:url";
import { afterAll, beforeAll, expect, test } from "vitest";
import { ROOT, readManifest } from "../src/workspace.js";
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
