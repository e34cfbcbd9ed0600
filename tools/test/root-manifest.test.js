import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { packages, ROOT, readManifest } from "../src/workspace.js";

const root = readManifest(ROOT);
const { catalog } = parse(readFileSync(join(ROOT, "pnpm-workspace.yaml"), "utf8"));

// The root repeats these for npm, which knows neither the workspace nor its catalog.
test.for(packages)("the root has the version and the dependencies of $name", (each) => {
  const { version, dependencies = {} } = each.manifest;
  // The command's own dependencies are bundled into it.
  const ofRoot = each.name === "cli" ? root.devDependencies : root.dependencies;
  const thirdParty = Object.entries(dependencies)
    .filter(([name]) => !name.startsWith("@inset/"))
    .map(([name, range]) => [name, range === "catalog:" ? catalog[name] : range]);
  expect(ofRoot).toMatchObject(Object.fromEntries(thirdParty));
  expect(version).toBe(root.version);
});
