// Shared by Inset's own packages. Any release may change it.
export { areEqual, bytes, filledFrom, floats, ints } from "./arrays.js";
export { weakestBasis } from "./declare-sigma.js";
export { normFold } from "./folds.js";
export { requireConvexInequalities } from "./slater.js";
