import { model } from "@inset/model";
import fc from "fast-check";

const numbers = fc.constantFrom(1, 2, 3, 0.5, 0.1, -1, -2, -0.7);
const variable = fc.constantFrom("x", "y", "z");
const exponents = fc.constantFrom(
  "2",
  "2",
  "3",
  "4",
  "0.5",
  "1.5",
  "0.3",
  "(1/3)",
  "-1",
  "-2",
  "-0.5",
);
const usual = fc.constantFrom("sqrt", "exp", "log", "abs", "-");
// biome-ignore format: a list
const rare = fc.constantFrom(
  "log10", "sin", "cos", "tan", "asin", "acos", "atan", "sinh", "cosh", "tanh", "asinh", "acosh",
  "atanh",
);
// biome-ignore format: a list
const special = fc.constantFrom(
  "softplus", "sigmoid", "log1p", "expm1", "erf", "normcdf", "lgamma", "huber",
);
const heights = fc.constantFrom("convex", "concave", "rising", "zigzag");
const parameters = {
  knots: [-1, 0, 0.5, 2],
  convex: [2, 0, -0.25, 1],
  concave: [-3, 0, 1, 1.5],
  rising: [0, 0.1, 0.5, 4],
  zigzag: [0, 1, -1, 2],
  one: 1,
};
const text = (parts, write) => fc.tuple(...parts).map((drawn) => write(...drawn));

/** Random formulas in x, y and z, rich in the forms that the rules of convexity are about. */
export function formulas(depth: number) {
  const leaf = fc.oneof(
    { weight: 3, arbitrary: variable },
    text([numbers, variable, numbers], (a, v, b) => `(${a}*${v} + ${b})`),
    text([variable, variable], (a, b) => `(${a} - ${b})`),
  );
  if (depth === 0) return leaf;
  const inner = fc.oneof(leaf, { weight: 3, arbitrary: formulas(depth - 1) });
  const operand = fc.oneof(
    { weight: 4, arbitrary: inner },
    numbers.map((value) => `(${value})`),
  );
  const sign = fc.constantFrom("+", "+", "+", "-", "*", "*", "/");
  return fc.oneof(
    { weight: 8, arbitrary: text([operand, sign, inner], (a, op, b) => `(${a} ${op} ${b})`) },
    { weight: 4, arbitrary: text([usual, inner], (f, a) => `(${f}(${a}))`) },
    { weight: 4, arbitrary: text([inner, exponents], (a, power) => `(${a}^${power})`) },
    text([rare, inner], (f, a) => `${f}(${a})`),
    text([fc.constantFrom("min", "max"), inner, operand], (f, a, b) => `${f}(${a}, ${b})`),
    text([inner, inner], (a, b) => `sqrt(${a}^2 + ${b}^2)`),
    { weight: 2, arbitrary: text([special, inner], (f, a) => `${f}(${a})`) },
    {
      weight: 2,
      arbitrary: fc.oneof(
        text([inner, operand, inner], (a, b, c) => `logsumexp(${a}, ${b}, ${c})`),
        text([inner, inner], (a, b) => `log(exp(${a}) + 2*exp(${b}))`),
        text(
          [fc.constantFrom("normcdf", "1 - normcdf", "sigmoid"), inner],
          (f, a) => `log(${f}(${a}))`,
        ),
        text([inner], (a) => `huber(${a}, 0.3)`),
        text([inner, heights], (a, ys) => `interp(${a}, knots, ${ys})`),
        text(
          [fc.constantFrom("x <= y", "one < 2", "one > 2"), inner, operand],
          (test, a, b) => `if(${test}, ${a}, ${b})`,
        ),
      ),
    },
    fc.oneof(
      text([inner], (a) => `(${a}*log(${a}))`),
      text([inner, inner], (a, b) => `(${a}*log(${a}/${b}))`),
      text([operand, inner], (a, b) => `(${a}^${b})`),
      text([inner, numbers], (a, b) => `(${a}/${b})`),
    ),
  );
}

// biome-ignore format: a list
const range = fc.constantFrom(
  {}, { min: 0 }, { min: 0 }, { max: 0 }, { min: 0.5 }, { min: 1, max: 3 }, { min: 0, max: 1 },
  { min: -2, max: 2 }, { min: -0.9, max: -0.1 }, { min: 0.2, max: 0.4 }, { min: 2, max: 2 },
);

export const boxes = fc.record({ x: range, y: range, z: range }, { noNullPrototype: true });

/** Points spread over a problem's box, or over the part of it near 0, including its corners. */
export function pointsOf({ variables: { lower, upper } }, count: number) {
  const steps = [Math.SQRT2, Math.sqrt(3), Math.sqrt(5)];
  return Array.from({ length: count }, (_, index) =>
    lower.map((least, j) => {
      const [low, high] = [Math.max(least, -4), Math.min(upper[j], 4)];
      const share = Math.min(Math.max(1.2 * (((index + 1) * steps[j]) % 1) - 0.1, 0), 1);
      return Math.min(low + share * (high - low), high);
    }),
  );
}

/** The objective and the rows. */
export function valuesAt(problem, x) {
  const rows = new Float64Array(problem.constraints.lower.length);
  return { objective: problem.evaluate(x, rows), rows };
}

export function holds({ constraints: { lower, upper } }, rows, slack = 0) {
  return rows.every((value, row) => value >= lower[row] - slack && value <= upper[row] + slack);
}

/** A model, unless some constant in it is undefined. */
export function modelOf(specification) {
  try {
    return model({ parameters, ...specification });
  } catch {
    return fc.pre(false);
  }
}
