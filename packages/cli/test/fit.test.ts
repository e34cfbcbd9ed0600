import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { inset } from "./harness.js";

const example = (name) => fileURLToPath(new URL(`../../../docs/examples/${name}`, import.meta.url));

test("--standard-errors prints a table, or adds to the JSON", async () => {
  const command = ["solve", example("decay.yaml"), "--standard-errors"];
  expect((await inset(command)).stdout).toMatch(/^k +0\.3669\d+ +0\.0212$/m);
  const { fit } = JSON.parse((await inset([...command, "--json"])).stdout);
  expect(fit.degreesOfFreedom).toBe(7);
});

test("--standard-errors refuses a model that is no fit", async () => {
  const { stderr } = await inset(["solve", example("disc.yaml"), "--standard-errors"]);
  expect(stderr).toContain("needs a sum of squares");
});
