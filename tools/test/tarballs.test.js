import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { checkPackage, createPackageFromTarballData } from "@arethetypeswrong/core";
import { publint } from "publint";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { packages, ROOT } from "../src/workspace.js";
import { testExamples } from "./examples.js";
import { expectCommandToBench, expectCommandToSolve, output, Project } from "./project.js";

const folder = mkdtempSync(join(tmpdir(), "inset-tarballs-"));
const tarballOf = ({ name, manifest }) => join(folder, `inset-${name}-${manifest.version}.tgz`);

beforeAll(() =>
  output(ROOT, "pnpm", "--filter=./packages/*", "pack", "--pack-destination", folder),
);
afterAll(() => rmSync(folder, { recursive: true }));

describe.for(packages)("the tarball of $name", (each) => {
  const read = () => new Uint8Array(readFileSync(tarballOf(each)));

  test("holds a README, the licence and built code, and nothing else", () => {
    const files = createPackageFromTarballData(read())
      .listFiles()
      .map((path) => path.replace(`/node_modules/${each.manifest.name}/`, ""))
      .filter((path) => !/^(dist\/|bin\/|CHANGELOG\.md$)/.test(path));
    expect(files.sort()).toEqual(["LICENSE", "README.md", "package.json"]);
  });

  test("satisfies publint", async () => {
    const { messages } = await publint({ pack: { tarball: read().buffer }, level: "warning" });
    expect(messages).toEqual([]);
  });

  test("has types that resolve from ES modules and bundlers", async () => {
    const { types, problems } = await checkPackage(createPackageFromTarballData(read()));
    const unsupported = ["node10", "node16-cjs"];
    expect(types).toEqual({ kind: "included" });
    expect(problems.filter((fault) => !unsupported.includes(fault.resolutionKind))).toEqual([]);
  });
});

test("a solver composed from a few packages type-checks and runs without the rest", async () => {
  const few = ["core", "minimizers", "penalties", "penalty-method", "sigma-uniform"];
  const needed = [
    ...few,
    "augmented-lagrangian",
    "certify",
    "duality",
    "kit",
    "linalg",
    "margins",
  ].sort();
  const project = new Project();
  onTestFinished(() => project.remove());
  await project.install(...packages.filter(({ name }) => needed.includes(name)).map(tarballOf));
  expect(readdirSync(join(project.folder, "node_modules", "@inset")).sort()).toEqual(needed);

  const { status, x, objective } = await project.compileAndRun("composed");
  expect(status).toBe("solved");
  expect(x[0] * x[0] + x[1] * x[1]).toBeLessThanOrEqual(2);
  expect(objective).toBeLessThan(-2 + 0.01);
});

describe("with all the packages", () => {
  const project = new Project();
  beforeAll(() => project.install(...packages.map(tarballOf), "fast-check@4"));
  afterAll(() => project.remove());

  test("the command solves", () => expectCommandToSolve(project));

  test("the command benchmarks", () => expectCommandToBench(project, "@inset/bench"));

  testExamples(project, ({ inManual }) => !inManual);
});
