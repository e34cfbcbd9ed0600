import { model } from "@inset/model";
import fc from "fast-check";
import { expect, test } from "vitest";
import { modelOf, pointsOf, valuesAt } from "./formulas.js";

const free = { x: {}, y: {}, z: {} };
const positive = { x: { min: 0 }, y: { min: 0 }, z: { min: 0 } };
const mixed = { ...positive, z: {} };
const shapeOf = ({ analysis, variables }) => analysis.curvatures(variables).objective;
const problemOf = (minimize, variables) =>
  model({ parameters: { a: 0.3, on: 1 }, variables, minimize });

test.each([
  ["log(1 - exp(x)/(1 + exp(x)))", free, "concave"],
  ["log(on*(1 + exp(-x))^-1 + (1 - on)*(1 - (1 + exp(-x))^-1))", free, "concave"],
  ["log(sigmoid(x)^(1 - on)*(1 - sigmoid(x))^on)", free, "concave"],
  ["max(x, 0) - x*on + log(1 + exp(-abs(x)))", free, "convex"],
  ["if(x > y, x, y) - if(x <= z, x, z)", free, "convex"],
  ["max(abs(x) - 0.5, min(x^2/2, 0.5))", free, "convex"],
  ["log(cosh(x - y))", free, "convex"],
  ["if(abs(x - y) <= a, (x - y)^2/2, a*abs(x - y) - a^2/2)", free, "convex"],
  ["x^2 + y^2 - max(abs(x) - a, 0)^2", free, "convex"],
  ["min(abs(x), 1.345)*(2*abs(x) - min(abs(x), 1.345))", free, "convex"],
  ["if(x < 1, 3*x, 2 + x)", free, "concave"],
  ["z*(z/y) + z^2*x^-1", mixed, "convex"],
  ["y*(3/y)^3 + x*sqrt(x)", positive, "convex"],
  ["2*y*log(1 + (x + z)/(3*y))", positive, "concave"],
  ["y*log(exp(x/y) + exp(z/y))", mixed, "convex"],
  ["3/(1/x + 2/y + z^-1)", positive, "concave"],
  ["-2*x*y/(x + 3*y)", positive, "convex"],
  ["exp((log(x) + log(y) + log(z))/3)", positive, "concave"],
  ["x^a*y^(1 - a)", positive, "concave"],
  ["(x^a + y^a)^(1/a) + (x^-2 + z^-2)^-0.5", positive, "concave"],
  ["x*log(x) + y*log(y) - (x + y + 1)*log(x + y + 1)", positive, "convex"],
  ["a*x*(log(x) - log(y))", positive, "convex"],
])("%s is recognised", (formula, variables, shape) => {
  const problem = problemOf(formula, variables);
  expect(shapeOf(problem)).toBe(shape);
  for (const x of [0.2, 3]) {
    expect(problem.analysis.rounding(Float64Array.of(x, 0.4, 0.7)).objective).toBeLessThan(1e-11);
  }
});

test.each([
  ["log(1 - exp(x)/(2 + exp(y)))", free],
  ["if(abs(x) <= 1, x^2/2, abs(x) - 0.500000001)", free],
  ["if(abs(x) <= 1, x^2, abs(x))", free],
  ["if(x < 1, 1 - x, if(x > 1, x - 1, 5))", free],
  ["if(x <= 1e9, (x - 1e9)^2, 50 + (x - 1e9)^2)", free],
  ["if((x - 1e9)^2 < 4, 0, 1) + x^2", free],
  ["if(x <= 1, 2 - x, y^2)", free],
  ["0.9*max(x, 0) + log(1 + exp(-abs(x)))", free],
  ["min(x^2, 1)", free],
  ["z^2/y", free],
  ["z^3/y^2", mixed],
  ["x^2/y^1.1", positive],
  ["x*log(1 + z/y)", positive],
  ["y*(log(1 + x/y) + z)", positive],
  ["1/(1/x + 1/y)", free],
  ["1/(1/x^2 + 1/y)", positive],
  ["x*y/(x + z)", positive],
  ["x*y/(x - y)", positive],
  ["(x^a + y^a)^(1.01/a)", positive],
  ["exp(0.6*log(x) + 0.5*log(y))", positive],
  ["x*log(x) + y*log(y) - 1.01*(x + y)*log(x + y)", positive],
  ["x*log(x) - x*log(y) - x*log(z)", positive],
  ["x*log(x) - (x + y)*log(x + y)", positive],
])("%s, which is neither convex nor concave, gets no shape", (formula, variables) => {
  expect(shapeOf(problemOf(formula, variables))).toBe("unknown");
});

const pick = fc.constantFrom;
const text = (parts, write) => fc.tuple(...parts).map((drawn) => write(...drawn));
const c = pick("1", "1", "2", "0.5", "(-1)");
const v = pick("x", "y", "y", "z", "(x + y)", "(2*y)", "(1 - x)");
const e = pick("1", "1", "2", "3", "0.5", "(-1)", "(-1)", "(-2)", "(1/3)", "(-0.5)");
const power = text([v, e], (base, exponent) => `${base}^${exponent}`);
const monomial = text(
  [c, power, pick("*", "/"), power],
  (...parts) => `${parts[0]}*${parts.slice(1).join("")}`,
);
const part = fc.oneof(v, power, monomial, c);
const entropy = text([c, v, v, fc.boolean()], (k, a, b, same) => `${k}*${a}*log(${same ? a : b})`);
const branch = pick(
  "x",
  "-x",
  "x^2",
  "1",
  "0",
  "2*x - 1",
  "abs(x)",
  "2*abs(x) - 1",
  "2 - x",
  "x^2 + y",
);
const condition = pick("x <= 1", "x > 0", "abs(x) < 1", "x^2 >= 1", "x > -1 and x < 1");
const clipped = text([pick("min", "max"), branch, branch], (f, a, b) => `${f}(${a}, ${b})`);
const piecewise = fc.oneof(
  text([condition, branch, branch], (...parts) => `if(${parts.join(", ")})`),
  text([clipped], (a) => `${a}^2`),
  text([clipped, branch], (a, b) => `${a}*(${b})`),
);
const families = {
  quotients: text([monomial, part, part], (a, b, d) => `${a}/(${b} + ${d})`),
  means: text([part, part, e, part], (a, b, k, d) => `(${a} + ${b})^${k}*${d}`),
  perspectives: text(
    [v, pick("log", "exp", "sqrt", "huber", "-softplus"), c, v, v, v],
    (t, f, k, a, b, s) => `${t}*(${f}(${k} + ${a}/${t}) + ${b}/${s})`,
  ),
  entropies: text([entropy, entropy, entropy], (a, b, d) => `${a} + ${b} - ${d}`),
  pieces: text(
    [c, piecewise, c, fc.oneof(branch, piecewise)],
    (k, a, l, b) => `${k}*${a} + ${l}*(${b})`,
  ),
};

test.each(Object.keys(families))("%s that get a shape obey Jensen's inequality", (family) => {
  let shaped = 0;
  // At a pole, floating point can give a finite value outside the domain.
  const above = { x: { min: 0.01 }, y: { min: 0.01 }, z: { min: 0.01 } };
  const boxes = pick(above, above, { ...above, z: {} }, { ...above, x: { min: -3, max: 0.99 } });
  const property = fc.property(families[family], boxes, (minimize, variables) => {
    const problem = modelOf({ variables, minimize });
    const shape = shapeOf(problem);
    if (shape === "unknown") return;
    shaped++;
    const points = pointsOf(problem, 30);
    const f = (x) => valuesAt(problem, x).objective;
    for (const [index, a] of points.entries()) {
      const b = points[(7 * index + 3) % points.length];
      const sag = (f(a) + f(b)) / 2 - f(a.map((value, j) => (value + b[j]) / 2));
      if (!Number.isFinite(f(a) + f(b))) continue;
      const noise = 1e-9 * (1 + Math.abs(f(a)) + Math.abs(f(b)));
      if (shape !== "concave") expect(sag).toBeGreaterThanOrEqual(-noise);
      if (shape !== "convex") expect(sag).toBeLessThanOrEqual(noise);
      // The analysis is of a restatement, which must be the same function.
      if (family === "pieces") expect(problem.analysis.rounding(a).objective).toBeLessThan(noise);
    }
  });
  fc.assert(property, { seed: 16, numRuns: 400 });
  expect(shaped).toBeGreaterThan(10);
});
