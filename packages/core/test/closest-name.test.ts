import { expect, test } from "vitest";
import { closestName } from "../src/index.js";

const known = ["tan", "min", "exp", "sqrt", "y", "x1", "timeLimit", "maxIterations", "maximize"];

test.each([
  ["epx", "exp"],
  ["sqr", "sqrt"],
  ["Y", "y"],
  ["TIME_LIMIT", "timeLimit"],
  ["tmieLimt", "timeLimit"],
  ["maxIter", "maxIterations"],
  ["mean", undefined],
  ["erf", undefined],
  ["z", undefined],
  ["x2", undefined],
  ["maxi", undefined],
  ["", undefined],
])("the name closest to %j is %j", (word, name) => {
  expect(closestName(word, known)).toBe(name);
});
