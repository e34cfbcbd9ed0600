// Node takes longer to find and link hundreds of small modules than to solve a small model. So a
// library ships as a file or a few. It imports its dependencies, which keeps one copy of each of
// Inset's classes, and holds what it uses of its devDependencies.
import { rmSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { build } from "rolldown";
import { licences } from "./licences.js";
import { filesIn, readManifest } from "./workspace.js";

/** The entry of ml-matrix is CommonJS, of which nothing can be left out. Its sources are modules. */
const matrixSources = {
  name: "matrix-sources",
  resolveId: {
    filter: { id: /^ml-matrix$/ },
    async handler(id, importer) {
      const entry = await this.resolve(id, importer);
      return { id: join(dirname(entry.id), "src", "index.js"), moduleSideEffects: false };
    },
  },
};

/**
 * Files that bundlers can drop whole, for they cannot tell that the start-up code of third parties
 * has no effect. Without the first group, the lazy entry of the formats would leave many small files.
 */
const groups = [
  {
    name: "readers",
    test: /formats.src.(?:(?:nl|mps|sol)\W|result-json|tables.folder|input.(?!gzip))/,
  },
  { name: "documents", test: /formats.src.document\W/ },
  { name: "ml-matrix", test: /node_modules.ml-matrix\W/ },
];

/** The command has a bundle of its own kind. The harness's workers and fingerprints need its modules. */
export const isLibrary = ({ name }) => name !== "@inset/cli" && name !== "@inset/bench";

/** Bundles the package in `folder` into `dir`, in place of any code that is there. */
export async function bundleLibrary(folder, dir) {
  const { exports, dependencies, peerDependencies } = readManifest(folder);
  const imported = Object.keys({ ...dependencies, ...peerDependencies });
  const entries = Object.values(exports).map((files) => basename(files.default, ".js"));
  for (const file of filesIn(dir, ".js", ".js.map")) rmSync(file);
  await build({
    cwd: folder,
    input: Object.fromEntries(entries.map((name) => [name, `src/${name}.ts`])),
    platform: "browser",
    tsconfig: join(folder, "tsconfig.json"),
    external: (id) => imported.some((name) => id === name || id.startsWith(`${name}/`)),
    treeshake: { moduleSideEffects: "no-external" },
    experimental: { attachDebugInfo: "none" },
    plugins: [matrixSources, licences],
    // Not minified, so that stack traces are legible without the maps. Node decodes ASCII fastest.
    output: {
      dir,
      entryFileNames: "[name].js",
      chunkFileNames: "[name].js",
      minifyInternalExports: false,
      charset: "ascii",
      comments: { annotation: true, jsdoc: false, legal: false },
      sourcemap: true,
      codeSplitting: { groups },
    },
  });
}
