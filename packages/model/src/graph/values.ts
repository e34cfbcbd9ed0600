import { lgamma } from "./gamma.js";
import type { Graph, Op } from "./graph.js";
import { erf, logNormcdf, normcdf } from "./normal.js";

// The cases are literals because only those compile to a jump table. `satisfies` checks each one.
type Code = typeof Op;

/** Writes the value of every node at x into `values`, exactly as the graph is written. */
export function evaluateNodes(graph: Graph, x: Float64Array, values: Float64Array): void {
  const { ops, left, right, constants } = graph;
  for (let node = 0; node < ops.length; node++) {
    switch (ops[node]) {
      case 0 satisfies Code["constant"]:
        values[node] = constants[node];
        break;
      case 1 satisfies Code["variable"]:
        values[node] = x[left[node]];
        break;
      case 2 satisfies Code["add"]:
        values[node] = values[left[node]] + values[right[node]];
        break;
      case 3 satisfies Code["subtract"]:
        values[node] = values[left[node]] - values[right[node]];
        break;
      case 4 satisfies Code["multiply"]:
        values[node] = values[left[node]] * values[right[node]];
        break;
      case 5 satisfies Code["divide"]:
        values[node] = values[left[node]] / values[right[node]];
        break;
      case 17 satisfies Code["negate"]:
        values[node] = -values[left[node]];
        break;
      case 18 satisfies Code["square"]:
        values[node] = values[left[node]] * values[left[node]];
        break;
      default:
        values[node] =
          right[node] < 0
            ? unaryValue(ops[node], values[left[node]])
            : binaryValue(ops[node], values[left[node]], values[right[node]]);
    }
  }
}

/** aᵇ. Cubes and fourth powers are common, and far quicker by multiplication. */
export function power(a: number, b: number): number {
  if (b === 2) return a * a;
  if (b === 3) return a * a * a;
  if (b === 4) return a * a * (a * a);
  // JavaScript has NaN⁰ = 1, which would hide a point outside the domain.
  return Number.isNaN(a) ? a : a ** b;
}

/** log(1 + eᵃ), as Mächler (2012) computes it. */
export function softplus(a: number): number {
  return Math.max(a, 0) + Math.log1p(Math.exp(-Math.abs(a)));
}

/** 1/(1 + e⁻ᵃ), with no exponential that could overflow. */
export function sigmoid(a: number): number {
  const small = Math.exp(-Math.abs(a));
  return (a < 0 ? small : 1) / (1 + small);
}

/** The value of a binary operator. */
export function binaryValue(op: number, a: number, b: number): number {
  // biome-ignore format: a table
  switch (op) {
    case 2 satisfies Code["add"]: return a + b;
    case 3 satisfies Code["subtract"]: return a - b;
    case 4 satisfies Code["multiply"]: return a * b;
    case 5 satisfies Code["divide"]: return a / b;
    case 6 satisfies Code["power"]: return power(a, b);
    case 7 satisfies Code["min"]: return Math.min(a, b);
    case 8 satisfies Code["max"]: return Math.max(a, b);
    case 9 satisfies Code["atan2"]: return Math.atan2(a, b);
    case 10 satisfies Code["remainder"]: return a % b;
    case 11 satisfies Code["when"]: return a === 0 ? 0 : Number.isNaN(a) ? a : b;
    case 12 satisfies Code["less"]: return a < b ? 1 : a >= b ? 0 : NaN;
    case 13 satisfies Code["lessOrEqual"]: return a <= b ? 1 : a > b ? 0 : NaN;
    case 14 satisfies Code["equal"]: return a === b ? 1 : 1 - truth(a - b);
    case 15 satisfies Code["and"]: return a === 0 ? 0 : truth(a) * truth(b);
    case 16 satisfies Code["or"]: return a === 0 ? truth(b) : truth(a);
    case 49 satisfies Code["logAddExp"]: return Math.max(a, b) + softplus(a === b ? 0 : -Math.abs(a - b));
    default: return NaN;
  }
}

/** The value of a unary operator. */
export function unaryValue(op: number, a: number): number {
  // biome-ignore format: a table
  switch (op) {
    case 17 satisfies Code["negate"]: return -a;
    case 18 satisfies Code["square"]: return a * a;
    case 19 satisfies Code["sqrt"]: return Math.sqrt(a);
    case 20 satisfies Code["exp"]: return Math.exp(a);
    case 21 satisfies Code["log"]: return Math.log(a);
    case 22 satisfies Code["log10"]: return Math.log10(a);
    case 23 satisfies Code["xlogx"]: return a === 0 ? 0 : a * Math.log(a);
    case 24 satisfies Code["abs"]: return Math.abs(a);
    case 25 satisfies Code["sin"]: return Math.sin(a);
    case 26 satisfies Code["cos"]: return Math.cos(a);
    case 27 satisfies Code["tan"]: return Math.tan(a);
    case 28 satisfies Code["asin"]: return Math.asin(a);
    case 29 satisfies Code["acos"]: return Math.acos(a);
    case 30 satisfies Code["atan"]: return Math.atan(a);
    case 31 satisfies Code["sinh"]: return Math.sinh(a);
    case 32 satisfies Code["cosh"]: return Math.cosh(a);
    case 33 satisfies Code["tanh"]: return Math.tanh(a);
    case 34 satisfies Code["asinh"]: return Math.asinh(a);
    case 35 satisfies Code["acosh"]: return Math.acosh(a);
    case 36 satisfies Code["atanh"]: return Math.atanh(a);
    case 37 satisfies Code["floor"]: return Math.floor(a);
    case 38 satisfies Code["ceil"]: return Math.ceil(a);
    case 39 satisfies Code["not"]: return 1 - truth(a);
    case 40 satisfies Code["softplus"]: return softplus(a);
    case 41 satisfies Code["sigmoid"]: return sigmoid(a);
    case 42 satisfies Code["log1p"]: return Math.log1p(a);
    case 43 satisfies Code["expm1"]: return Math.expm1(a);
    case 44 satisfies Code["erf"]: return erf(a);
    case 45 satisfies Code["normcdf"]: return normcdf(a);
    case 46 satisfies Code["logNormcdf"]: return logNormcdf(a);
    case 47 satisfies Code["lgamma"]: return lgamma(a);
    case 48 satisfies Code["huber"]: return Math.abs(a) <= 1 ? 0.5 * a * a : Math.abs(a) - 0.5;
    default: return NaN;
  }
}

/** 0 or 1, but NaN stays NaN: a condition outside its domain is neither true nor false. */
function truth(a: number): number {
  return Math.abs(Math.sign(a));
}
