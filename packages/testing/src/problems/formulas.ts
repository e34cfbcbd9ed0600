import type { Box, ExpressionNode, SearchProblem } from "@inset/core";
import fc from "fast-check";
import { magnitude, uniform, vector } from "../numbers.js";

/** The number of variables. */
export const SIZE = 3;
/** Each variable lies within this of 0. */
const EXTENT = 3;
/** Values beyond this would have rounding errors that a law could take for faults. */
const LARGEST = 1e3;
/** Far above the rounding errors of such values. */
const CLEARANCE = 1e-9;

// biome-ignore format: a table
const unary = {
  square: (a: number) => a * a, exp: Math.exp, log: Math.log, sqrt: Math.sqrt, abs: Math.abs,
  sin: Math.sin, tanh: Math.tanh,
};
// biome-ignore format: a table
const binary = {
  add: (a: number, b: number) => a + b, subtract: (a: number, b: number) => a - b,
  multiply: (a: number, b: number) => a * b, divide: (a: number, b: number) => a / b, max: Math.max,
};
const operators = [...Object.keys(unary), ...Object.keys(binary), "add", "multiply", "multiply"];
const isUnary = (operator: string): operator is keyof typeof unary => operator in unary;

/** A nonconvex problem with one of its feasible points. */
export interface PointedProblem {
  readonly problem: SearchProblem;
  readonly x: Float64Array;
  /** f(x). */
  readonly objective: number;
}

/** Random formulas, with limits on their rows that a random point meets. */
export function pointedProblems(): fc.Arbitrary<PointedProblem> {
  const step = fc.tuple(fc.constantFrom(...operators), uniform(0, 0.999), uniform(0, 0.999));
  const slack = fc.oneof(fc.constant(CLEARANCE), magnitude(1e-6, 10), fc.constant(Infinity));
  const draws = fc.record({
    x: vector(uniform(-EXTENT + 0.1, EXTENT - 0.1), SIZE),
    constants: vector(uniform(-2, 2), 2),
    steps: fc.array(step, { minLength: 4, maxLength: 12 }),
    slacks: fc.array(fc.tuple(slack, slack), { maxLength: 3 }),
  });
  return draws.map(({ x, constants, steps, slacks }) => {
    const values = [...constants, ...x];
    const nodes = values.map((value, place): ExpressionNode => {
      const index = place - constants.length;
      return index < 0 ? { kind: "constant", value } : { kind: "variable", index };
    });
    for (const [name, ...shares] of steps) {
      // Later nodes are likelier, for depth. The first operand is never a constant.
      const [left, right] = shares.map((share, k) => {
        const first = k === 0 ? constants.length : 0;
        return first + Math.floor(Math.sqrt(share) * (nodes.length - first));
      });
      const operator = name as keyof typeof unary | keyof typeof binary;
      const [a, b] = [values[left], values[right]];
      const value = isUnary(operator) ? unary[operator](a) : binary[operator](a, b);
      if (!(Math.abs(value) < LARGEST && Math.abs(value) > 1 / LARGEST)) continue;
      values.push(value);
      nodes.push(
        isUnary(operator)
          ? { kind: "unary", operator, operand: left }
          : { kind: "binary", operator, left, right },
      );
    }
    const objective = nodes.length - 1;
    const rows = slacks.map((_, row) => objective - 1 - row);
    const constraints = {
      lower: Float64Array.from(rows, (node, row) => values[node] - slacks[row][0]),
      upper: Float64Array.from(rows, (node, row) => values[node] + slacks[row][1]),
    };
    const variables = { lower: x.map(() => -EXTENT), upper: x.map(() => EXTENT) };
    const problem = { graph: { nodes, objective, rows }, variables, constraints };
    return { problem, x, objective: values[objective] };
  });
}

/** The part of the problem's box within these distances below and above its point. */
export function boxAround({ x }: PointedProblem, reach: Float64Array): Box {
  return {
    lower: x.map((value, j) => Math.max(-EXTENT, value - reach[j])),
    upper: x.map((value, j) => Math.min(EXTENT, value + reach[SIZE + j])),
  };
}
