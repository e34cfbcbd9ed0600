import { describe, expect, test } from "vitest";
import { fromCallbacks, model, solve } from "../src/index.js";

function expectOptimum(definition, optimum, options = {}) {
  const result = solve(definition.evaluate ? definition : model(definition), options);
  expect(result.status, result.message).toBe("solved");
  expect(Math.abs(result.objective / optimum - 1)).toBeLessThan(1e-6);
  return result;
}

const positive = { min: 0 };

describe("the default ε", () => {
  test("follows an objective that ends far below its start", () => {
    const variables = { x: { min: 0, start: 3 } };
    const result = expectOptimum({ variables, minimize: "(x - 1)^4 + 2e-9*cosh(x - 1)" }, 2e-9);
    expect(result.epsilon).toBeLessThan(1e-14);
  });

  test("keeps the proof of an optimum that is 0 by cancellation", () => {
    const variables = { x: positive, y: positive };
    const result = solve(
      model({ variables, minimize: "x + 2*y - 1000", subjectTo: ["x + y >= 1000"] }),
    );
    expect(result.status).toBe("solved");
    expect(result.objective - result.certificate.bound).toBeLessThanOrEqual(result.epsilon);
  });
});

describe("a domain that no bound guards", () => {
  test("is entered from outside", () => {
    const variables = { x: {}, y: {}, z: {} };
    const maximize = "log(x - 5000) + log(y - x) + log(z - y) + log(5004 - z)";
    expectOptimum({ variables, maximize: `1 + ${maximize}` }, 1);
  });

  test("is entered when it is curved", () => {
    const maximize = "log(4 - (x - 30)^2 - (y + 70)^2)";
    expectOptimum({ variables: { x: {}, y: {} }, maximize }, Math.log(4));
  });

  test("is followed along its edge", () => {
    const variables = { x: { start: 0 }, y: { start: 2 } };
    expectOptimum({ variables, minimize: "(y - x)^1.5 + (x - 2)^2 + y^2" }, 2);
  });

  test("is found in a box for callbacks", () => {
    const problem = fromCallbacks({
      start: [0, 0],
      min: [0, 0],
      max: [100, 100],
      maximize: ([x, y]) => Math.log(x - 70) + Math.log(y - x) + Math.log(100 - y),
    });
    expectOptimum(problem, 3 * Math.log(10));
  });
});

test.each([
  "n*(g + log(n))",
  "n*(g + 2*log(3*n/sum(n)))/2 - n*(log(3) - g/2)",
  "n*(g + log(n) - log(sum(n)))",
])("%s is defined where n is forced to 0", (term) => {
  const subjectTo = ["n[0] + n[1] == 1", "n[2] == 0"];
  const definition = {
    variables: { n: { size: 3, min: 0 } },
    parameters: { g: [1, 1, -5] },
    subjectTo,
  };
  expectOptimum({ ...definition, minimize: `sum(${term})` }, 1 - Math.LN2);
});

test.each([
  "log(1 + exp(x)) + log(exp(-x) + 1)",
  "-log(1/(1 + exp(-x))) - log(1 - 1/(1 + exp(-x)))",
])("%s does not overflow", (minimize) => {
  const variables = { x: { start: 5000, min: -1e4, max: 1e4 } };
  const { certificate } = expectOptimum({ variables, minimize }, 2 * Math.LN2);
  expect(certificate.bound).toBeCloseTo(2 * Math.LN2, 6);
  expect(certificate.bound).toBeLessThanOrEqual(2 * Math.LN2);
});

test("circles that all start in one place are packed", () => {
  const apart = ([i, j]) => `(x[${i}] - x[${j}])^2 + (y[${i}] - y[${j}])^2 >= 400`;
  const subjectTo = [
    "sqrt(x^2 + y^2) + 10 <= R",
    ...[
      [0, 1],
      [0, 2],
      [1, 2],
    ].map(apart),
  ];
  const variables = { x: { size: 3 }, y: { size: 3 }, R: positive };
  expectOptimum({ variables, minimize: "R", subjectTo }, 10 + 20 / Math.sqrt(3));
});

test("a ratio that is undefined at the start takes few iterations", () => {
  const definition = {
    variables: { w: { size: 3 } },
    parameters: { excess: [0.03, 0.08, 0.24], risk: [0.1, 0.2, 0.2] },
    maximize: "dot(excess, w)/sqrt(sum((risk*w)^2))",
    subjectTo: ["sum(w) == 1"],
  };
  expect(expectOptimum(definition, 1.3).counts.iterations).toBeLessThan(50);
});

test("a geometric program is solved in raw units", () => {
  const variables = { a: positive, b: positive, c: positive };
  const subjectTo = ["a*b >= 4e-3*sqrt(c)", "c >= 1e14*(1e-3/b)^2", "1e-3/b + 1e-9*a <= 1"];
  // With c at its least, a = 40/b², and the optimum has b = 2e-3.
  const { counts } = expectOptimum({ variables, minimize: "1e-7*a + 1e3*b", subjectTo }, 3);
  expect(counts.iterations).toBeLessThan(100);
});
