const free = {};
const positive = { min: 0 };
const xy = { x: free, y: free };

/** Each has one difficulty. `optimum` is derived in closed form. */
export const solvable = {
  "a start at the tip of a cone": {
    variables: xy,
    maximize: "x",
    subjectTo: ["3*norm(x, x + 10*y) <= 1"],
    optimum: 1 / 3,
  },
  "a start at the tip of a norm beside another term": {
    variables: { x: { max: 5 }, y: { min: -2, max: 3 } },
    minimize: "exp(2*y - x)",
    subjectTo: ["norm(4*x, x) <= 2"],
    optimum: Math.exp(-4 - 2 / Math.sqrt(17)),
  },
  "an unused variable and a start on a row's limit": {
    variables: { ...xy, unused: free },
    minimize: "10*norm(x + 0.5, y - 0.5) + 1.001*x",
    subjectTo: ["x/2 <= 3"],
    optimum: -0.5005,
  },
  "a steep kink": {
    variables: { x: { min: -2, max: 3 }, y: { max: 5 } },
    minimize: "10*abs(2*x - y + 3)",
    optimum: 0,
  },
  "a saddle that falls only along a parabola": {
    variables: { x: { min: -1, max: 1 }, y: free },
    minimize: "(y - x^2)*(y - 2*x^2)",
    optimum: -0.25,
  },
  "a steep inflection": {
    variables: { x: { min: -2, max: 3 } },
    minimize: "3*(11*x + 0.1)^3",
    optimum: -3 * 21.9 ** 3,
  },
  "an inflection beside an idle variable": {
    variables: { x: { min: -1, max: 1, start: 0.5 }, idle: free },
    minimize: "x^3",
    optimum: -1,
  },
  "a corner where no multipliers exist": {
    variables: { x: positive, y: positive },
    minimize: "(x - 1)^2 + (y - 1)^2",
    subjectTo: ["x*y == 0"],
    optimum: 1,
  },
  "a logarithm undefined at the start": {
    variables: xy,
    minimize: "x + y - log(x) - log(y - 3)",
    optimum: 5,
  },
  "a division by zero at the start": {
    variables: { x: positive },
    minimize: "x + 4/x",
    optimum: 4,
  },
  "an infinite slope at the optimum": {
    variables: { x: { min: 0, max: 4, start: 1 } },
    minimize: "sqrt(x) + x",
    optimum: 0,
  },
  "an infinite slope at the start": {
    variables: { x: positive, y: positive },
    maximize: "3*sqrt(x) + 4*sqrt(y)",
    subjectTo: ["x + y <= 1"],
    optimum: 5,
  },
  "an infinite curvature at the optimum": {
    variables: { x: positive, y: free },
    minimize: "x^1.5 + (y - 1)^2",
    subjectTo: ["y <= x + 5"],
    optimum: 0,
  },
  "a huge objective": {
    variables: xy,
    minimize: "1e14*((x - 3)^2 + (y - 4)^2)",
    subjectTo: ["x^2 + y^2 <= 1"],
    optimum: 16e14,
  },
  "a huge constant": {
    variables: xy,
    minimize: "1e9 + x + y",
    subjectTo: ["x^2 + y^2 <= 2"],
    optimum: 1e9 - 2,
  },
  "a tiny row": {
    variables: xy,
    minimize: "x + y",
    subjectTo: ["1e-12*(x^2 + y^2) <= 2e-12"],
    optimum: -2,
  },
  "a tiny equality": {
    variables: xy,
    minimize: "x^2 + y^2",
    subjectTo: ["1e-11*x + 1e-11*y == 2e-11"],
    optimum: 2,
  },
  "a remote optimum": {
    variables: xy,
    minimize: "(x/1e9 - 3)^2 + (y/1e9 - 4)^2",
    subjectTo: ["x + y <= 5e9"],
    optimum: 2,
  },
  "a remote feasible set": {
    variables: xy,
    minimize: "x - 1e6",
    subjectTo: ["(x - 1e6)^2 + (y + 1e6)^2 <= 4"],
    optimum: -2,
  },
  "a remote bound": { variables: { x: { max: 1e25 } }, maximize: "x", optimum: 1e25 },
  "a logarithm that turns late": {
    variables: { x: { min: 1 } },
    minimize: "1e-18*x - log(x)",
    optimum: 1 - 18 * Math.LN10,
  },
  "an exponential that is bounded late": {
    variables: { x: { max: 200 } },
    maximize: "exp(x)",
    optimum: Math.exp(200),
  },
  "bounds that stand for infinity": {
    variables: { x: { min: -1e20, max: 1e20 }, y: { min: 0, max: 1e30 } },
    minimize: "(x - 2)^2 + y",
    subjectTo: ["x - y <= 1"],
    optimum: 0.75,
  },
  "a start far outside an exponential row": {
    variables: { x: { start: 40 }, y: { start: 30 } },
    maximize: "x + y",
    subjectTo: ["exp(x) + exp(y) <= 2*exp(1)"],
    optimum: 2,
  },
  "a start far up an exponential": {
    variables: { x: { start: 80 } },
    minimize: "exp(x) - x",
    optimum: 1,
  },
  "a flat minimum": { variables: xy, minimize: "(x - 1)^8 + (y + 2)^4", optimum: 0 },
  "an infimum that is not attained": {
    variables: { x: { min: 1 } },
    minimize: "1 + 1/x",
    optimum: 1,
  },
  "a nearly linear function": {
    variables: { x: { start: 30 }, y: { start: -20 } },
    minimize: "log(exp(x) + exp(-x)) + sqrt(1 + y^2)",
    optimum: 1 + Math.LN2,
  },
  "a line of optima": {
    variables: { x: positive, y: positive, z: positive },
    minimize: "x - y + (z - 1)^2",
    subjectTo: ["x - y >= 2"],
    optimum: 2,
  },
  "a thin slab": {
    variables: xy,
    minimize: "x^2 + y^2",
    subjectTo: ["2 <= x + y <= 2.000000001"],
    optimum: 2,
  },
  "a thin interval": {
    variables: { x: { min: 1, max: 1 + 1e-12 }, y: free },
    minimize: "(x - y)^2 + y",
    optimum: 0.75,
  },
  "opposing rows": {
    variables: xy,
    minimize: "x^2 + 2*y^2",
    subjectTo: ["x + y <= 3", "-2*x - 2*y <= -6"],
    optimum: 6,
  },
  "opposing rows with awkward numbers": {
    variables: xy,
    minimize: "x^2 + y^2",
    subjectTo: ["0.3*x + 0.7*y <= 1.1", "0.3*x + 0.7*y >= 1.1"],
    optimum: 1.21 / 0.58,
  },
  "a forcing row": {
    variables: { x: positive, y: positive, z: free },
    minimize: "(z - 1)^2 - x - y",
    subjectTo: ["x + 2*y <= 0", "z + x <= 0.5"],
    optimum: 0.25,
  },
  "nothing left to choose": {
    variables: { x: { min: 2, max: 2 }, y: free },
    minimize: "x*y",
    subjectTo: ["x + y == 5", "x*y <= 7"],
    optimum: 6,
  },
  "no objective": {
    variables: xy,
    minimize: "0",
    subjectTo: ["x^2 + y^2 == 5", "x*y == 2", "x >= 1.5"],
    optimum: 0,
  },
  "dependent equalities": {
    variables: { ...xy, z: free },
    minimize: "x^2 + y^2 + z^2",
    subjectTo: ["x + y == 2", "y + z == 2", "x + 2*y + z == 4", "x == z"],
    optimum: 8 / 3,
  },
  "an equality with no gradient at the start": {
    variables: xy,
    minimize: "(x - 3)^2 + (y - 4)^2",
    subjectTo: ["x^2 + y^2 == 1"],
    optimum: 16,
  },
  "an equality with no gradient at the solution": {
    variables: { x: { start: 3 }, y: free },
    minimize: "x^2 + (y - 2)^2",
    subjectTo: ["(x - y)^2 == 0"],
    optimum: 2,
  },
  "a product with no gradient at the start": {
    variables: xy,
    minimize: "x^2 + y^2",
    subjectTo: ["x*y >= 1"],
    optimum: 2,
  },
  "a linearisation that jams on the bounds": {
    variables: { x: { start: -2 }, s: { min: 0, start: 1 }, t: { min: 0, start: 1 } },
    minimize: "x",
    subjectTo: ["x^2 - s == 1", "x - t == 0.5"],
    optimum: 1,
  },
  complementarity: {
    variables: { x: { min: 0, start: 2 }, y: positive },
    minimize: "(x - 1)^2 + (y - 1)^2",
    subjectTo: ["x*y == 0"],
    optimum: 1,
  },
  "a start at a maximum": {
    variables: { x: { min: -2, max: 2 }, y: { min: -2, max: 2 } },
    minimize: "-x^2 - y^2",
    optimum: -8,
  },
  "a start at a saddle": { variables: xy, minimize: "x^2 + (y^2 - 1)^2", optimum: 0 },
  "a path that leads to a saddle": {
    variables: { x: { start: 3 }, y: free },
    minimize: "x^2 - y^2 + y^4/2",
    optimum: -0.5,
  },
  "a saddle along an equality": {
    variables: { x: { start: 1 }, y: free },
    minimize: "x",
    subjectTo: ["x^2 + y^2 == 1"],
    optimum: -1,
  },
  "an inflection": {
    variables: { x: { min: -1, max: 1 }, y: { start: 1 } },
    minimize: "x^3 + y^2",
    optimum: -1,
  },
  "a maximum with no curvature": {
    variables: { x: { min: -1, max: 1 } },
    minimize: "-x^4",
    optimum: -1,
  },
  "a saddle of third order": {
    variables: { ...xy, z: free },
    maximize: "x*y*z",
    subjectTo: ["x^2 + y^2 + z^2 <= 3"],
    optimum: 1,
  },
  "a kink of a maximum": { variables: xy, minimize: "max(x + y, 1 - x, 1 - y)", optimum: 2 / 3 },
  "the tip of a norm": {
    variables: xy,
    minimize: "2*sqrt((x - 3)^2 + (y - 4)^2) + sqrt(x^2 + y^2)",
    optimum: 5,
  },
  "a concave minimum of rows": {
    variables: xy,
    maximize: "min(x, 2*y)",
    subjectTo: ["abs(x) + abs(y) <= 3"],
    optimum: 2,
  },
  "a kink in a nonconvex model": {
    variables: { x: { start: 2 }, y: { start: 2 } },
    minimize: "abs(x^2 - y) + (x - 1)^2",
    optimum: 0,
  },
  "a nonconvex kink that is not active": {
    variables: { x: { start: 0.3 }, y: free },
    minimize: "x^2 + y^2",
    subjectTo: ["abs(x) >= 1"],
    optimum: 1,
  },
  "entropy that vanishes": {
    variables: { p: positive, q: positive },
    minimize: "p*log(p) + q*log(q) + 60*q",
    subjectTo: ["p + q == 1"],
    optimum: 0,
  },
};

/** No point is strictly feasible, so rounding decides between `solved` and `almost-solved`. */
export const withoutInterior = {
  "a ball of radius 0": {
    variables: xy,
    minimize: "(x - 1)^2 + y",
    subjectTo: ["norm(x, y) <= 0"],
    optimum: 1,
  },
  "discs that touch": {
    variables: xy,
    minimize: "x + y",
    subjectTo: ["x^2 + y^2 <= 1", "(x - 2)^2 + y^2 <= 1"],
    optimum: 1,
  },
  "a square that must vanish": {
    variables: { x: { start: 2 }, y: free },
    minimize: "x + (y - 1)^2",
    subjectTo: ["(x - 1)^2 <= 0"],
    optimum: 1,
  },
  "a circle as two inequalities": {
    variables: { x: { start: 1 }, y: free },
    minimize: "3*x + 4*y",
    subjectTo: ["x^2 + y^2 <= 1", "x^2 + y^2 >= 1"],
    optimum: -5,
  },
  "a cycle of inequalities": {
    variables: { ...xy, z: free },
    minimize: "x^2 + (y - 1)^2 + (z - 5)^2",
    subjectTo: ["x <= y", "y <= z", "z <= x"],
    optimum: 14,
  },
  "a cusp": {
    variables: { x: { start: -1 }, y: { min: 0, start: 1 } },
    minimize: "(x - 2)^2 + y^2",
    subjectTo: ["y <= (1 - x)^3"],
    optimum: 1,
  },
};
