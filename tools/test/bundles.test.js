import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { build } from "rolldown";
import { expect, test } from "vitest";
import { isLibrary } from "../src/bundle-library.js";
import { filesIn, packages, ROOT } from "../src/workspace.js";
import { output } from "./project.js";

const built = (name, file = "index.js") => join(ROOT, "packages", name, "dist", file);

test("importing the solver and the formats loads under 40 files, all Inset's own", async () => {
  const input = [built("solver"), built("formats")];
  const loaded = [];
  const plugins = [{ name: "list", load: (id) => void loaded.push(id) }];
  await build({ input, platform: "node", tsconfig: false, write: false, plugins });
  expect(loaded).toEqual(expect.arrayContaining(input));
  expect(loaded.length).toBeLessThan(40);
  expect(loaded.filter((file) => file.includes("node_modules"))).toEqual([]);
});

test("each module ships once, so no class or state has two copies", () => {
  const sources = packages
    .filter(({ manifest }) => isLibrary(manifest))
    .flatMap(({ folder }) => filesIn(join(folder, "dist"), ".js.map"))
    .flatMap((map) =>
      JSON.parse(readFileSync(map, "utf8")).sources.map((path) => join(dirname(map), path)),
    );
  expect(sources).toContain(join(ROOT, "packages", "solver", "src", "solve.ts"));
  expect(sources.filter((path, index) => sources.indexOf(path) !== index)).toEqual([]);
});

test("source maps lead a stack trace to the TypeScript", async () => {
  const program = `const { solve } = await import("@inset/solver");
    try { solve(); } catch (error) { console.log(error.stack); }`;
  const flags = ["--enable-source-maps", "--input-type=module", "--eval", program];
  const stack = await output(join(ROOT, "packages", "cli"), process.execPath, ...flags);
  expect(stack).toMatch(/solver.src.solve\.ts:\d+/);
});

test.for([
  ["formats", ["fflate", "papaparse", "yaml"]],
  ["sigma-uniform", ["ml-matrix"]],
])("%s ships the licences of the libraries that it holds", ([name, libraries]) => {
  const text = readFileSync(built(name, "THIRD-PARTY.txt"), "utf8");
  for (const library of libraries) expect(text).toMatch(new RegExp(`^${library} \\(`, "m"));
});
