export default {
  // An exported signature needs a name for each of its types.
  ignoreExportsUsedInFile: { interface: true, type: true },
  // Tests may import any package of the workspace, through an alias in vitest.config.js.
  ignoreIssues: { "packages/*/test/**": ["unlisted"], "tools/src/inset.ts": ["unlisted"] },
  // Only a Slurm cluster has it.
  ignoreBinaries: ["scontrol"],
  workspaces: {
    // These are for the package that installs from git, which tools/src/assemble.js makes.
    ".": {
      ignoreDependencies: [
        "@observablehq/plot",
        "@types/papaparse",
        "commander",
        "fflate",
        "import-meta-resolve",
        "linkedom",
        "papaparse",
        "piscina",
        "rolldown",
      ],
    },
    "packages/*": {},
    "packages/solver": { entry: ["test/*-types.ts"] },
    // The harness loads studies by their paths, and peers by their names.
    benchmarks: {
      entry: ["src/main.ts", "src/*/*-case.ts", "src/{methods,paper,peers,plugins}/*.ts"],
      ignoreDependencies: ["highs", "nlopt-js", "quadprog"],
    },
    docs: { entry: ["playground/components/PlaygroundApp.vue", "playground/worker.ts"] },
    tools: { entry: ["src/inset.ts", "test/consumer/*.{ts,cts,cjs}"] },
  },
};
