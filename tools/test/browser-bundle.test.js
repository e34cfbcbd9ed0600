import { join } from "node:path";
import { runInNewContext } from "node:vm";
import { gzipSync } from "node:zlib";
import { build } from "rolldown";
import { expect, test } from "vitest";
import { ROOT } from "../src/workspace.js";

/** Bundles these exports of a built package for browsers. An import from Node is an error. */
async function bundle(name, exports, external = []) {
  const entry = JSON.stringify(join(ROOT, "packages", name, "dist", "index.js"));
  const { output } = await build({
    input: "entry",
    platform: "browser",
    external,
    tsconfig: false,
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
  expect(imports).toEqual(external);
  const kilobytes = gzipSync(code).length / 1000;
  const without = external.map((id) => ` without ${id}`).join("");
  console.log(`@inset/${name} ${exports}${without}: ${kilobytes.toFixed(1)} kB gzipped`);
  const kept = Object.keys(modules).filter((id) => modules[id].renderedLength > 0);
  return { code, kilobytes, kept: kept.join("\n").replaceAll("\\", "/") };
}

test("the default solver is under 100 kB, and leaves out the plugins it does not use", async () => {
  const { kilobytes, kept } = await bundle("solver", "{ model, solve }");
  expect(kilobytes).toBeLessThan(100);
  expect(kept).toMatch(/minimizers\/dist\/newton/);
  expect(kept).not.toMatch(/ml-matrix|packages\/sigma-|nelder-mead|huber/);
});

test("the parts that the default solver leaves out add under 25 kB", async () => {
  const all = await bundle("solver", "*", ["ml-matrix"]);
  const used = await bundle("solver", "{ model, solve }");
  expect(all.kilobytes - used.kilobytes).toBeLessThan(25);
});

test("one plugin brings in only itself", async () => {
  const { kilobytes } = await bundle("solver", "{ stronglyConvex }");
  expect(kilobytes).toBeLessThan(2);
});

test("the whole solver runs with none of Node's globals", async () => {
  const { code, kept } = await bundle("solver", "*");
  expect(kept).toMatch(/ml-matrix/);
  const disc = { variables: { x: {}, y: {} }, minimize: "x + y", subjectTo: ["x^2 + y^2 <= 2"] };
  const program = `${code}; inset.solve(inset.model(${JSON.stringify(disc)}))`;
  const { status, objective } = runInNewContext(program, { performance, atob });
  expect(status).toBe("solved");
  expect(objective).toBeCloseTo(-2, 5);
});

test("the file formats bundle too", async () => {
  const { kept } = await bundle("formats", "{ parseModel }");
  expect(kept).toMatch(/yaml\/browser/);
});
