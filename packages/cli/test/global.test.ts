import { expect, test } from "vitest";
import { folder, inset, solved } from "./harness.js";

const wells = {
  variables: { x: { min: -2, max: 2, start: 1.5 }, y: { min: -2, max: 2 } },
  minimize: "(x^2 - 1)^2 + 0.3*x + (y - x*y - 0.1)^2 + y^2",
};
const stdin = JSON.stringify(wells);

test("a multistart lists its optima in place of its attempts", async () => {
  const { prose } = await inset(["solve", "--method", "multistart(20, method=barrier)"], { stdin });
  expect(prose).toMatch(/Local optimum Objective Starts x y 1 -0\.3\S+ \d+ -1\.0\S+ \S+ 2 0\.3/);
  expect(prose).not.toContain("Attempt");
});

test("a branch and bound shows its nodes, incumbent, bound and gap", async () => {
  const { stderr, prose } = await inset(["solve", "--method", "global", "--progress"], { stdin });
  expect(stderr.match(/Nodes +Open +Incumbent +Bound +Gap +Seconds/g)).toHaveLength(1);
  expect(stderr).toMatch(/\d+ +\d+ +-3\.0\d+e-1 +-3\.0\d+e-1 +\S+ +\S+\n\n$/);
  expect(prose).toMatch(/Optimum at least -0\.3\S+ Method branch and bound \(\d+ nodes/);
});

test("a branch and bound that is stopped at once has a bound, and no rounding is a violation", async () => {
  const model = JSON.stringify({ ...wells, subjectTo: ["0.1*x + 0.7*y == 0.3"] });
  for (const limit of ["--max-iterations=3", "--max-iterations=4"]) {
    const { prose } = await inset(["solve", "--method=global", limit], { stdin: model });
    expect(prose).toMatch(/satisfies every constraint.*Optimum at least -0\.6.*Stopped/);
  }
});

test.for([
  ["multistart", "local"],
  ["global", "branch-and-bound"],
])("a config file can ask for %s", async ([method, kind]) => {
  const path = folder({ "wells.json": stdin, "config.yaml": `method: ${method}` });
  const { x, certificate } = await solved([path("wells.json"), "--config", path("config.yaml")]);
  expect([Math.round(x[0]), certificate.kind]).toEqual([-1, kind]);
});
