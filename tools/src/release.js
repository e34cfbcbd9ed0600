// Turns the pending changesets into a version, commits it, and publishes what the registry lacks.
import { execFileSync } from "node:child_process";
import { rmSync } from "node:fs";
import { join } from "node:path";
import { packages, ROOT, readManifest, run } from "./workspace.js";

const isDirty = () => execFileSync("git", ["status", "--porcelain"], { cwd: ROOT }).length > 0;

if (isDirty()) {
  console.error("Commit or stash your changes first: a release is made from a commit.");
  process.exit(1);
}

run("pnpm", "run", "changeset", "version");
const { version } = readManifest(join(ROOT, "packages", "solver"));
run("npm", "pkg", "set", `version=${version}`);
run("pnpm", "exec", "biome", "format", "--write");
if (isDirty()) {
  run("git", "add", "--all");
  run("git", "commit", "--message", `Release ${version}`);
}

// tsc leaves the output of deleted sources behind, and turbo's cache may hold it too.
for (const { folder } of packages) rmSync(join(folder, "dist"), { recursive: true, force: true });
run("pnpm", "run", "build", "--force");
run("pnpm", "run", "changeset", "publish");
