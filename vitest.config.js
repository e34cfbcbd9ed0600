import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const packages = fileURLToPath(new URL("packages", import.meta.url));

export default defineConfig({
  resolve: {
    alias: [
      { find: /^@inset\/([\w-]+)\/([\w-]+)$/, replacement: `${packages}/$1/src/$2.ts` },
      { find: /^@inset\/([\w-]+)$/, replacement: `${packages}/$1/src/index.ts` },
      { find: "inset/intervals", replacement: `${packages}/model/src/intervals.ts` },
      { find: /^inset\/([\w-]+)$/, replacement: `${packages}/$1/src/index.ts` },
      { find: /^inset$/, replacement: `${packages}/../tools/src/inset.ts` },
    ],
  },
  test: {
    include: ["packages/*/test/**/*.test.ts", "docs/test/*.test.ts"],
    // Plugins keep no state between runs, so test files can share their loaded modules.
    isolate: false,
    // The default spares a core, which halves the speed of a machine with two.
    maxWorkers: "100%",
    testTimeout: 120_000,
  },
});
