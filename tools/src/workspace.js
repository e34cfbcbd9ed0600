import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const TSC = join(ROOT, "node_modules", "typescript", "bin", "tsc");

export function readManifest(folder) {
  return JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
}

/** The published packages. `name` has no scope. */
export const packages = readdirSync(join(ROOT, "packages")).map((name) => {
  const folder = join(ROOT, "packages", name);
  return { name, folder, manifest: readManifest(folder) };
});

/** The files under a folder whose names end so, at any depth. */
export function filesIn(folder, ...endings) {
  return readdirSync(folder, { recursive: true })
    .filter((file) => endings.some((ending) => file.endsWith(ending)))
    .map((file) => join(folder, file));
}

/** Runs a program in the repository's root, and throws if it fails. */
export function run(program, ...args) {
  execFileSync(program, args, { cwd: ROOT, stdio: "inherit" });
}
