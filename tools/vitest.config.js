import { defineConfig } from "vitest/config";

// These tests see the packages as built, and wait on a registry for third-party dependencies.
export default defineConfig({
  test: {
    include: ["test/*.test.js"],
    maxWorkers: "100%",
    testTimeout: 900_000,
    hookTimeout: 900_000,
  },
});
