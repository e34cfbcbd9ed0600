// Fails when a package depends on one that the architecture does not allow, or reaches into
// another by a relative path. Biome checks that every other import is a declared dependency.
import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, sep } from "node:path";

const parts = {
  core: [],
  linalg: [],
  penalties: ["core"],
  barriers: ["core"],
  "sigma-quasiconvex": ["core"],
  "sigma-uniform": ["core"],
  certify: ["core"],
  minimizers: ["core", "linalg"],
  model: ["core", "linalg"],
  "penalty-method": ["core", "certify"],
  "barrier-method": ["core", "certify", "linalg"],
};
const allowed = {
  ...parts,
  solver: Object.keys(parts),
  formats: ["core", "model"],
  testing: ["core"],
  bench: ["solver", "formats"],
  cli: ["solver", "formats", "bench"],
};

function* forbiddenDependencies(name) {
  const manifest = JSON.parse(readFileSync(join("packages", name, "package.json"), "utf8"));
  for (const dependency of Object.keys({
    ...manifest.dependencies,
    ...manifest.peerDependencies,
  })) {
    const [scope, target] = dependency.split("/");
    if (scope === "@inset" && !allowed[name]?.includes(target)) {
      yield `@inset/${name} may not depend on ${dependency}`;
    }
  }
}

function* escapingImports(name) {
  const source = join("packages", name, "src");
  for (const entry of readdirSync(source, { recursive: true })) {
    if (!entry.endsWith(".ts")) continue;
    const file = join(source, entry);
    for (const [, path] of readFileSync(file, "utf8").matchAll(/(?:from |import\()"(\.[^"]*)"/g)) {
      if (!join(dirname(file), path).startsWith(join("packages", name) + sep)) {
        yield `${file} imports ${path}, which is outside its package`;
      }
    }
  }
}

for (const name of readdirSync("packages")) {
  for (const fault of [...forbiddenDependencies(name), ...escapingImports(name)]) {
    console.error(fault);
    process.exitCode = 1;
  }
}
