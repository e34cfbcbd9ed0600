// Node takes longer to find and link hundreds of small modules than to solve a small model. So the
// command ships as a few chunks, each loaded when it is first needed, in the form that Node reads
// fastest: minified CommonJS in ASCII. With `node --enable-source-maps`, stack traces are legible.
import { join } from "node:path";
import { build } from "rolldown";
import { licences } from "./licences.js";
import { ROOT } from "./workspace.js";

/** Commander needs this module, which loads all of Node's streams, only for external subcommands. */
const noSubprocesses = {
  name: "no-subprocesses",
  resolveId: (id, importer) =>
    id === "node:child_process" && /[\\/]commander[\\/]/.test(importer) ? "\0empty" : null,
  load: (id) => (id === "\0empty" ? "export {};" : null),
};

/** Bundles the command into `dir`, from where it imports the harness as `bench`. */
export function bundleCommand(dir, bench = "@inset/bench") {
  // The harness starts workers from its own files. Being ESM, it is reached only by `import()`.
  const externalBench = {
    name: "external-bench",
    resolveId: (id) => (id === "@inset/bench" ? { id: bench, external: true } : null),
  };
  return build({
    cwd: ROOT,
    input: "packages/cli/src/index.ts",
    platform: "node",
    // This leads to the libraries' sources, which split more finely than their bundles.
    tsconfig: join(ROOT, "tsconfig.json"),
    plugins: [licences, externalBench, noSubprocesses],
    output: {
      dir,
      cleanDir: true,
      format: "cjs",
      strict: true,
      entryFileNames: "[name].cjs",
      chunkFileNames: "[name]-[hash].cjs",
      minify: true,
      charset: "ascii",
      comments: false,
      sourcemap: true,
      sourcemapExcludeSources: true,
    },
  });
}
