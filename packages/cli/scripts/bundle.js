// Node takes longer to find and link hundreds of small modules than to solve a small model. So the
// command ships as a few chunks, each loaded when it is first needed, in the form that Node reads
// fastest: minified CommonJS in ASCII. With `node --enable-source-maps`, stack traces are legible.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { build } from "rolldown";

// The package that installs from git has the compiled modules in other places.
const { folder, bench } = parseArgs({
  options: {
    folder: { type: "string", default: fileURLToPath(new URL("..", import.meta.url)) },
    bench: { type: "string", default: "@inset/bench" },
  },
}).values;

/** Ships the licence of each third-party package that the chunks hold code of. */
const licences = {
  name: "licences",
  generateBundle(_, chunks) {
    const roots = Object.values(chunks)
      .flatMap(({ moduleIds = [] }) => moduleIds)
      .map((id) => /^.*node_modules[\\/](?:@[^\\/]+[\\/])?[^\\/]+/.exec(id)?.[0])
      .filter(Boolean);
    const source = [...new Set(roots)].sort().map(licenceOf).join("\n\n");
    this.emitFile({ type: "asset", fileName: "THIRD-PARTY.txt", source });
  },
};

function licenceOf(root) {
  const read = (file) => readFileSync(join(root, file), "utf8");
  const { name, license } = JSON.parse(read("package.json"));
  const texts = readdirSync(root).filter((file) => /^licen[cs]e/i.test(file));
  return [`${name} (${license})`, ...texts.map(read)].join("\n\n");
}

/** Commander needs this module, which loads all of Node's streams, only for external subcommands. */
const noSubprocesses = {
  name: "no-subprocesses",
  resolveId: (id, importer) =>
    id === "node:child_process" && /[\\/]commander[\\/]/.test(importer) ? "\0empty" : null,
  load: (id) => (id === "\0empty" ? "export {};" : null),
};

/** The harness starts workers from its own files. Being ESM, it is reached only by `import()`. */
const externalBench = {
  name: "external-bench",
  resolveId: (id) =>
    /^(@inset|[./]+)\/bench(\/|$)/.test(id) ? { id: bench, external: true } : null,
};

await build({
  cwd: folder,
  input: "dist/index.js",
  platform: "node",
  tsconfig: false,
  plugins: [licences, externalBench, noSubprocesses],
  output: {
    dir: "dist/bundle",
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
