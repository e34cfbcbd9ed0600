const free = {};
const positive = { min: 0 };
const xy = { x: free, y: free };

/** `conflict` lists the rows that must be named. */
export const infeasible = {
  "a disc and a half-plane": {
    variables: xy,
    minimize: "x",
    subjectTo: { disc: "x^2 + y^2 <= 1", far: "x + y >= 1.5", idle: "x - y <= 9" },
    conflict: ["disc", "far"],
  },
  "rows that miss by a hair": {
    variables: xy,
    minimize: "x^2 + y^2",
    subjectTo: { a: "3*x + y <= 4", b: "x + 3*y <= 4", c: "x + y >= 2.00000002" },
    conflict: ["a", "b", "c"],
  },
  "discs that miss by a hair": {
    variables: xy,
    minimize: "y",
    subjectTo: { a: "x^2 + y^2 <= 1", b: "(x - 1.4142139)^2 + (y - 1.4142139)^2 <= 1" },
    conflict: ["a", "b"],
  },
  "inconsistent equalities": {
    variables: { ...xy, z: free },
    minimize: "z^2",
    subjectTo: { a: "x + y == 1", b: "y + z == 1", c: "x - z == 1" },
    conflict: ["a", "b", "c"],
  },
  "parallel rows": {
    variables: xy,
    minimize: "x",
    subjectTo: { a: "x + y <= 1", b: "2*x + 2*y >= 3" },
    conflict: ["a", "b"],
  },
  "a row against the bounds": {
    variables: { x: { max: 1 }, y: { max: 1 } },
    minimize: "x",
    subjectTo: { a: "x + y >= 3" },
    conflict: ["a"],
  },
  "fixed variables": {
    variables: { x: { min: 1, max: 1 } },
    minimize: "x",
    subjectTo: { a: "x^2 >= 2" },
    conflict: ["a"],
  },
  "a negative sum of squares": {
    variables: xy,
    minimize: "x",
    subjectTo: { a: "x^2 + y^2 == -1" },
    conflict: ["a"],
  },
  "a kinked row": {
    variables: xy,
    minimize: "x",
    subjectTo: { a: "abs(x - y) + abs(x + y) <= 1", b: "2*x + y >= 4" },
    conflict: ["a", "b"],
  },
};

export const unbounded = {
  "a slope that just outruns a norm": { variables: xy, minimize: "norm(x, y) + 1.001*x" },
  "a free linear objective": { variables: xy, minimize: "x + y^2" },
  "a ray along a row": {
    variables: { x: positive, y: positive },
    maximize: "x + 2*y",
    subjectTo: ["y - x <= 1"],
  },
  "a ray along an equality": {
    variables: { x: positive, y: positive },
    maximize: "x + y",
    subjectTo: ["0.3*x - 0.7*y == 1"],
  },
  "a valley": { variables: xy, minimize: "(x - y)^2 - x" },
  "a parabola": { variables: xy, maximize: "x", subjectTo: ["x^2 <= y"] },
  "a cone": {
    variables: { ...xy, t: free },
    minimize: "t - 2*x",
    subjectTo: ["sqrt(x^2 + y^2) <= t + 1"],
  },
  "a logarithm": {
    variables: { x: { min: 1 }, y: free },
    maximize: "log(x) - y^2",
    subjectTo: ["y <= x"],
  },
  "a square root": { variables: { x: positive }, maximize: "sqrt(x)" },
  "an exponential": { variables: { x: free }, maximize: "exp(x)" },
  "a concave quadratic": { variables: xy, minimize: "x^2 - y^2", subjectTo: ["x + y >= -1"] },
};
