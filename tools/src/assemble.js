// Installing from a git URL installs the root package. This compiles all the packages into its
// `dist`, with the imports between them made relative. Only the root's dependencies are at hand.
import { cpSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { basename, dirname, join, relative } from "node:path";
import { bundleCommand } from "./bundle-command.js";
import { bundleLibrary, isLibrary } from "./bundle-library.js";
import { bundleCommonJs, bundleScript } from "./bundle-root.js";
import { filesIn, packages, ROOT, readManifest, run, TSC } from "./workspace.js";

const dist = join(ROOT, "dist");
const cli = join(dist, "cli");

/** Leaves each package's modules in dist/NAME/dist, as its own build would. */
async function compile() {
  run(process.execPath, TSC, "--project", "tools/tsconfig.assemble.json");
  for (const { name, folder, manifest } of packages) {
    const built = join(dist, name, "dist");
    renameSync(join(dist, name, "src"), built);
    if (isLibrary(manifest)) await bundleLibrary(folder, built);
  }
}

function writeEntryPoint() {
  const source = join(ROOT, "tools", "src", "inset.ts");
  for (const file of ["index.js", "index.d.ts"]) cpSync(source, join(dist, file));
}

function pathTo(folder, name, subpath = "index") {
  const path = relative(folder, join(dist, name, "dist", `${subpath}.js`)).replaceAll("\\", "/");
  return path.startsWith(".") ? path : `./${path}`;
}

function makeImportsRelative() {
  const specifier = /(?<=from |import[ (])"@inset\/([\w-]+)(?:\/([\w-]+))?"/g;
  for (const file of filesIn(dist, ".js", ".d.ts")) {
    const rewrite = (_, name, subpath) => `"${pathTo(dirname(file), name, subpath)}"`;
    writeFileSync(file, readFileSync(file, "utf8").replace(specifier, rewrite));
  }
}

function addCommand() {
  const { version, type, sideEffects } = readManifest(ROOT);
  writeFileSync(join(cli, "package.json"), JSON.stringify({ version, type, sideEffects }));
  cpSync(join(ROOT, "packages", "cli", "bin"), join(cli, "bin"), { recursive: true });
  const bundle = join(cli, "dist", "bundle");
  return bundleCommand(bundle, pathTo(bundle, "bench"));
}

// pnpm also runs `prepare` when it installs the workspace, which has no use for the result.
if (!basename(process.env.npm_execpath ?? "").startsWith("pnpm")) {
  rmSync(dist, { recursive: true, force: true });
  await compile();
  writeEntryPoint();
  makeImportsRelative();
  await bundleCommonJs(dist);
  await bundleScript(dist);
  await addCommand();
}
