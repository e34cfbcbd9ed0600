import { digamma, trigamma } from "../graph/gamma.js";
import type { Graph, Op } from "../graph/graph.js";
import { erfSlope, logNormcdfCurvature, logNormcdfSlope, normalDensity } from "../graph/normal.js";
import { power, sigmoid } from "../graph/values.js";

// The cases are literals because only those compile to a jump table. `satisfies` checks each one.
type Code = typeof Op;

/** The derivatives of one operation with respect to its operands a and b. */
export class Partials {
  /** ∂/∂a. */
  a = NaN;
  /** ∂/∂b. */
  b = NaN;
  /** ∂²/∂a². */
  aa = NaN;
  /** ∂²/∂a∂b. */
  ab = NaN;
  /** ∂²/∂b². */
  bb = NaN;
}

/** A product in which zero wins over an infinite or undefined factor. */
export function times(a: number, b: number): number {
  const product = a * b;
  return Number.isNaN(product) && (a === 0 || b === 0) ? 0 : product;
}

/** x·log x has slope −∞ at 0. Its slope here is finite, and a subgradient to within this. */
const nearZero = 1e-300;

/** Writes `a` and `aa` for a unary node other than `log`. At a kink, picks a subgradient. */
export function unaryPartials(
  graph: Graph,
  values: Float64Array,
  node: number,
  out: Partials,
): void {
  const a = values[graph.left[node]];
  const value = values[node];
  out.a = out.aa = 0;
  // biome-ignore format: a table
  switch (graph.ops[node]) {
    case 17 satisfies Code["negate"]: out.a = -1; break;
    case 18 satisfies Code["square"]: out.a = 2 * a; out.aa = 2; break;
    case 19 satisfies Code["sqrt"]: out.a = 0.5 / Math.abs(value); out.aa = -0.5 * out.a / Math.abs(a); break;
    case 20 satisfies Code["exp"]: out.a = value; out.aa = value; break;
    case 22 satisfies Code["log10"]: out.a = Math.LOG10E / a; out.aa = -out.a / a; break;
    case 23 satisfies Code["xlogx"]: out.a = Math.log(a === 0 ? nearZero : a) + 1; out.aa = 1 / Math.abs(a); break;
    case 24 satisfies Code["abs"]: out.a = Math.sign(a); break;
    case 25 satisfies Code["sin"]: out.a = Math.cos(a); out.aa = -value; break;
    case 26 satisfies Code["cos"]: out.a = -Math.sin(a); out.aa = -value; break;
    case 27 satisfies Code["tan"]: out.a = 1 + value * value; out.aa = 2 * value * out.a; break;
    case 28 satisfies Code["asin"]: out.a = 1 / Math.sqrt((1 - a) * (1 + a)); out.aa = a * out.a ** 3; break;
    case 29 satisfies Code["acos"]: out.a = -1 / Math.sqrt((1 - a) * (1 + a)); out.aa = a * out.a ** 3; break;
    case 30 satisfies Code["atan"]: out.a = 1 / (1 + a * a); out.aa = -2 * a * out.a * out.a; break;
    case 31 satisfies Code["sinh"]: out.a = Math.cosh(a); out.aa = value; break;
    case 32 satisfies Code["cosh"]: out.a = Math.sinh(a); out.aa = value; break;
    case 33 satisfies Code["tanh"]: out.a = 1 / Math.cosh(a) ** 2; out.aa = -2 * value * out.a; break;
    case 34 satisfies Code["asinh"]: out.a = 1 / Math.hypot(1, a); out.aa = -a * out.a ** 3; break;
    case 35 satisfies Code["acosh"]: out.a = 1 / Math.sqrt((a - 1) * (a + 1)); out.aa = -a * out.a ** 3; break;
    case 36 satisfies Code["atanh"]: out.a = 1 / ((1 - a) * (1 + a)); out.aa = 2 * a * out.a * out.a; break;
    case 40 satisfies Code["softplus"]: out.a = 1 / (1 + Math.exp(-a)); out.aa = out.a / (1 + Math.exp(a)); break;
    case 41 satisfies Code["sigmoid"]: out.a = value * sigmoid(-a); out.aa = -out.a * Math.tanh(a / 2); break;
    case 42 satisfies Code["log1p"]: out.a = 1 / (1 + a); out.aa = -out.a * out.a; break;
    case 43 satisfies Code["expm1"]: out.a = out.aa = Math.exp(a); break;
    case 44 satisfies Code["erf"]: out.a = erfSlope(a); out.aa = -2 * times(a, out.a); break;
    case 45 satisfies Code["normcdf"]: out.a = normalDensity(a); out.aa = -times(a, out.a); break;
    case 46 satisfies Code["logNormcdf"]: out.a = logNormcdfSlope(a); out.aa = logNormcdfCurvature(a, out.a); break;
    case 47 satisfies Code["lgamma"]: out.a = digamma(a); out.aa = trigamma(a); break;
    case 48 satisfies Code["huber"]: out.a = Math.min(Math.max(a, -1), 1); out.aa = Math.abs(a) <= 1 ? 1 : 0; break;
  }
}

/** Writes the partials of a binary node other than a sum, a difference or a product. */
export function binaryPartials(
  graph: Graph,
  values: Float64Array,
  node: number,
  out: Partials,
): void {
  const a = values[graph.left[node]];
  const b = values[graph.right[node]];
  out.a = out.b = out.aa = out.ab = out.bb = 0;
  // biome-ignore format: a table
  switch (graph.ops[node]) {
    case 5 satisfies Code["divide"]:
      out.a = 1 / b; out.b = -values[node] / b; out.ab = -out.a / b; out.bb = -2 * out.b / b; break;
    case 6 satisfies Code["power"]: powerPartials(graph, values, node, out); break;
    case 7 satisfies Code["min"]: out.a = a <= b ? 1 : 0; out.b = 1 - out.a; break;
    case 8 satisfies Code["max"]: out.a = a >= b ? 1 : 0; out.b = 1 - out.a; break;
    case 9 satisfies Code["atan2"]:
      out.a = b / (a * a + b * b); out.b = -a / (a * a + b * b);
      out.aa = 2 * out.a * out.b; out.ab = out.b * out.b - out.a * out.a; out.bb = -out.aa; break;
    case 10 satisfies Code["remainder"]: out.a = 1; out.b = Math.round((values[node] - a) / b); break;
    case 11 satisfies Code["when"]: out.b = a === 0 ? 0 : 1; break;
    case 49 satisfies Code["logAddExp"]:
      out.a = sigmoid(a - b); out.b = sigmoid(b - a); out.aa = out.bb = out.a * out.b; out.ab = -out.aa; break;
  }
}

function powerPartials(graph: Graph, values: Float64Array, node: number, out: Partials): void {
  const exponent = graph.right[node];
  const a = values[graph.left[node]];
  const b = values[exponent];
  const value = values[node];
  // Dividing saves two calls of pow, but only a value well within range has the digits for it.
  const divisible = Math.abs(value) > 1e-290 && Math.abs(value) < Infinity && a !== 0;
  const lower = divisible ? value / a : power(a, b - 1);
  out.a = times(b, lower);
  out.aa = times(b * (b - 1), divisible ? lower / a : power(a, b - 2));
  if (graph.ops[exponent] === (0 satisfies Code["constant"])) return;
  const logarithm = Math.log(a);
  out.b = times(value, logarithm);
  out.ab = times(lower, 1 + b * logarithm);
  out.bb = times(out.b, logarithm);
}

/** Whether one of the nodes has an infinite slope, which `times` may have hidden behind a zero. */
export function hasInfiniteSlope(graph: Graph, values: Float64Array, nodes: Int32Array): boolean {
  const partials = new Partials();
  return nodes.some((node) => {
    if (graph.right[node] < 0) unaryPartials(graph, values, node, partials);
    else binaryPartials(graph, values, node, partials);
    return Math.abs(partials.a) === Infinity;
  });
}
