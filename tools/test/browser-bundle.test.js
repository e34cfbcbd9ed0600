import { join } from "node:path";
import { runInNewContext } from "node:vm";
import { gzipSync } from "node:zlib";
import { build } from "rolldown";
import { expect, test } from "vitest";
import { ROOT } from "../src/workspace.js";

/**
 * Bundles these exports of a package for browsers, as built or from its sources. An import from
 * Node is an error.
 */
async function bundle(name, exports, from = "dist/index.js") {
  const entry = JSON.stringify(join(ROOT, "packages", name, from));
  const { output } = await build({
    input: "entry",
    platform: "browser",
    tsconfig: from.endsWith(".ts") && join(ROOT, "tsconfig.json"),
    write: false,
    plugins: [
      {
        name: "entry",
        resolveId: (id) => (id === "entry" ? id : null),
        load: (id) => (id === "entry" ? `export ${exports} from ${entry};` : null),
      },
    ],
    onLog(level, log) {
      if (log.code === "UNRESOLVED_IMPORT") throw new Error(`${level}: ${log.message}`);
    },
    output: { format: "iife", name: "inset", minify: true },
  });
  const [{ code, modules, imports }] = output;
  expect(imports).toEqual([]);
  const kilobytes = gzipSync(code).length / 1000;
  console.log(`${name}/${from} ${exports}: ${kilobytes.toFixed(1)} kB gzipped`);
  const kept = Object.values(modules).map((module) => module.code);
  return { code, kilobytes, kept: kept.join("\n") };
}

const OPTIONAL = ["realEigenvalues", "function nelderMead", "function huberPenalty"];

test("the default solver is under 140 kB, and leaves out the plugins it does not use", async () => {
  const used = await bundle("solver", "{ model, solve }");
  const all = await bundle("solver", "*");
  expect(used.kilobytes).toBeLessThan(140);
  expect(all.kilobytes - used.kilobytes).toBeLessThan(45);
  for (const part of OPTIONAL) {
    expect(all.kept.includes(part), part).toBe(true);
    expect(used.kept.includes(part), part).toBe(false);
  }
});

test("the global methods stay out of the default solver's bundle", async () => {
  const searches = await bundle("global", "*");
  const used = await bundle("solver", "{ model, solve }");
  for (const part of ["function multistart", "function branchAndBound"]) {
    expect(searches.kept.includes(part), part).toBe(true);
    expect(used.kept.includes(part), part).toBe(false);
  }
});

test.for([
  ["solver", "{ model, solve }"],
  ["solver", "{ model }"],
  ["formats", "{ parseModel }"],
  ["formats", "{ stringifyResult }"],
])("the bundle of %s shakes down to %s as well as its sources", async ([name, exports]) => {
  const built = await bundle(name, exports);
  const sources = await bundle(name, exports, "src/index.ts");
  expect(built.kilobytes - sources.kilobytes).toBeLessThan(2);
});

test("one plugin brings in only itself", async () => {
  const { kilobytes } = await bundle("solver", "{ stronglyConvex }");
  expect(kilobytes).toBeLessThan(2);
});

test("the whole solver runs with none of Node's globals", async () => {
  const { code } = await bundle("solver", "*");
  const disc = { variables: { x: {}, y: {} }, minimize: "x + y", subjectTo: ["x^2 + y^2 <= 2"] };
  const program = `${code}; inset.solve(inset.model(${JSON.stringify(disc)}))`;
  const { status, objective } = runInNewContext(program, { performance, atob });
  expect(status).toBe("solved");
  expect(objective).toBeCloseTo(-2, 5);
});
