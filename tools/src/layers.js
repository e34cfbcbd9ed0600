// Fails when a package depends on one that the architecture does not allow, reaches into another
// past its `exports`, or has a cycle of imports, be they of types or dynamic. Biome checks that
// every other import is a declared dependency.
import { readFileSync } from "node:fs";
import { dirname, join, relative, sep } from "node:path";
import { cyclesOf } from "./cycles.js";
import { filesIn, packages, ROOT } from "./workspace.js";

const parts = {
  core: [],
  linalg: [],
  penalties: ["core"],
  barriers: ["core"],
  "sigma-quasiconvex": ["core"],
  "sigma-uniform": ["core"],
  margins: ["core"],
  duality: ["core", "linalg"],
  kit: ["core", "linalg", "duality"],
  certify: ["core", "linalg", "duality", "margins", "kit"],
  minimizers: ["core", "linalg"],
  model: ["core", "linalg"],
  "interior-point": ["core", "linalg", "kit", "barriers", "margins"],
  "augmented-lagrangian": ["core", "linalg", "kit", "penalties", "margins", "minimizers"],
  "least-squares": ["core", "linalg", "kit"],
  "penalty-method": ["core", "kit", "augmented-lagrangian"],
  "barrier-method": ["core", "kit", "interior-point"],
};
const allowed = {
  ...parts,
  solver: Object.keys(parts),
  global: ["core", "linalg", "duality", "kit", "model", "solver"],
  formats: ["core", "model"],
  testing: ["core"],
  bench: ["solver", "global", "formats"],
  cli: ["solver", "global", "formats", "bench"],
};

const exported = new Set(
  packages.flatMap(({ manifest }) =>
    Object.keys(manifest.exports).map((subpath) => manifest.name + subpath.slice(1)),
  ),
);

function* forbiddenDependencies({ name, manifest }) {
  const { dependencies, peerDependencies } = manifest;
  for (const dependency of Object.keys({ ...dependencies, ...peerDependencies })) {
    const [scope, target] = dependency.split("/");
    if (scope === "@inset" && !allowed[name]?.includes(target)) {
      yield `${manifest.name} may not depend on ${dependency}`;
    }
  }
}

/** What each source file of a package imports, as written. */
function importsOf({ folder }) {
  return filesIn(join(folder, "src"), ".ts").map((file) => {
    const matches = readFileSync(file, "utf8").matchAll(/(?:from |import |import\()"([^"]*)"/g);
    return { file, paths: [...matches].map(([, path]) => path) };
  });
}

/** These show that the public API suffices for a method. */
const PUBLIC_ONLY = ["global"];

function* forbiddenImports({ name, folder }, imports) {
  for (const { file, paths } of imports) {
    for (const path of paths) {
      const escapes = path.startsWith(".") && !join(dirname(file), path).startsWith(folder + sep);
      if (escapes || (path.startsWith("@inset/") && !exported.has(path))) {
        yield `${relative(ROOT, file)} imports ${path}, which no package exports`;
      } else if (PUBLIC_ONLY.includes(name) && path.endsWith("/internal")) {
        yield `${relative(ROOT, file)} imports ${path}, which is not public`;
      }
    }
  }
}

function importCycles(imports) {
  const graph = imports.map(({ file, paths }) => [
    file,
    paths
      .filter((path) => path.startsWith("."))
      .map((path) => join(dirname(file), path.replace(/\.js$/, ".ts"))),
  ]);
  return cyclesOf(new Map(graph)).map(
    (cycle) => `A cycle of imports: ${cycle.map((file) => relative(ROOT, file)).join(" → ")}`,
  );
}

for (const each of packages) {
  const imports = importsOf(each);
  for (const fault of [
    ...forbiddenDependencies(each),
    ...forbiddenImports(each, imports),
    ...importCycles(imports),
  ]) {
    console.error(fault);
    process.exitCode = 1;
  }
}
