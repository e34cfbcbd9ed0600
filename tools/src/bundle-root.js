// The root package's forms for callers that cannot import a module. Both are made from its modules.
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join, relative } from "node:path";
import { build } from "rolldown";
import { filesIn, ROOT, readManifest } from "./workspace.js";

const { exports, dependencies, peerDependencies, version } = readManifest(ROOT);

// The entry has both `parseModel` and `loadModel`, so what the second defers is loaded anyway.
const common = { tsconfig: false, checks: { ineffectiveDynamicImport: false } };

/** Writes each export that has a `require` condition to `dist/cjs`, in the layout of `dist`. */
export async function bundleCommonJs(dist) {
  const dir = join(dist, "cjs");
  // TypeScript takes a declaration for CommonJS by the manifest above it, so these need no edit.
  for (const file of filesIn(dist, ".d.ts")) cpSync(file, join(dir, relative(dist, file)));
  writeFileSync(join(dir, "package.json"), JSON.stringify({ type: "commonjs" }));
  const entries = Object.values(exports)
    .filter((conditions) => conditions.require)
    .map((conditions) => join(ROOT, conditions.default));
  await build({
    input: Object.fromEntries(entries.map((file) => [relative(dist, file).slice(0, -3), file])),
    ...common,
    platform: "node",
    external: Object.keys({ ...dependencies, ...peerDependencies }),
    experimental: { attachDebugInfo: "none" },
    transform: {
      // Jest's jsdom environment hides these two globals.
      inject: {
        TextDecoder: ["node:util", "TextDecoder"],
        TextEncoder: ["node:util", "TextEncoder"],
      },
    },
    output: { dir, format: "cjs", strict: true, minifyInternalExports: false, charset: "ascii" },
  });
}

/** Writes `dist/inset.min.js`. It will be copied alone, so it holds its licences. */
export function bundleScript(dist) {
  const libraries = filesIn(dist, "THIRD-PARTY.txt");
  const licences = [join(ROOT, "LICENSE"), ...libraries].map((file) => readFileSync(file, "utf8"));
  return build({
    input: join(dist, "index.js"),
    ...common,
    platform: "browser",
    output: {
      file: join(dist, "inset.min.js"),
      format: "iife",
      name: "Inset",
      strict: true,
      minify: true,
      // A page need not declare UTF-8.
      charset: "ascii",
      postBanner: `/*! Inset ${version}\n\n${licences.join("\n\n")}*/`,
    },
  });
}
