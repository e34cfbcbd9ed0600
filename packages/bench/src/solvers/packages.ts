import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

/** The name and version of a package that the project has installed. */
export function installedVersion(fromProject: NodeJS.Require, name: string): string {
  try {
    return packageAround(fromProject.resolve(name));
  } catch (cause) {
    throw new Error(`the package ${name} is not installed`, { cause });
  }
}

/** The name and version of the package that holds Inset's solver. */
export function insetVersion(): string {
  try {
    return installedVersion(createRequire(import.meta.url), "@inset/solver");
  } catch {
    // Installed from git, the solver and this file are in one package.
    return packageAround(fileURLToPath(import.meta.url));
  }
}

/** Looks for the manifest, since many packages do not export theirs. */
function packageAround(path: string): string {
  const folder = dirname(path);
  if (folder === path) throw new Error("there is no package.json");
  const manifest = join(folder, "package.json");
  const { name, version } = existsSync(manifest) && JSON.parse(readFileSync(manifest, "utf8"));
  return name && version ? `${name} ${version}` : packageAround(folder);
}
