import { model, solve } from "@inset/solver";
import { expect, test } from "vitest";

const positive = { x: { min: 0 }, y: { min: 0 } };
const gibbs = "x*log(x) + y*log(y) - (x + y)*log(x + y)";
const risk = "sqrt(0.01*x^2 + 0.06*x*y + 0.09*y^2)";

// biome-ignore format: a table
test.each([
  ["a rotated cone", { ...positive, z: {} }, "x + y - z", ["z^2/y <= x", "z >= 1"], 1],
  ["a harmonic mean", positive, "-x*y/(x + y)", ["x + 4*y <= 9"], -1],
  ["a Gibbs energy", positive, gibbs, ["x + y == 2"], -2 * Math.LN2],
  ["a singular form under a root", positive, `${risk} - 0.05*y`, ["x + y == 1"], 0.1],
  ["a kink made by if", { x: {}, y: {} }, "if(x <= 1, 2 - x, x^2) + (y - x)^2", [], 1],
  ["Huber's loss by if", { x: {} }, "sum(if(abs(x - d) <= 1, (x - d)^2, 2*abs(x - d) - 1) for d in [0, 0, 9])", [], 16.5],
])("%s is proved", (_, variables, minimize, subjectTo, optimum) => {
  const { status, certificate } = solve(model({ variables, minimize, subjectTo }));
  expect(status).toBe("solved");
  expect(certificate.bound).toBeLessThanOrEqual(optimum);
  expect(certificate.bound).toBeGreaterThan(optimum - 1e-5);
});
