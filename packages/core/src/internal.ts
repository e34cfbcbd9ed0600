// Shared by Inset's own packages. Any release may change it.
export { arrange, lengthOf } from "./arrange.js";
export { areEqual, bytes, filledFrom, floats, ints } from "./arrays.js";
export { optionAdvice, requireOptionsObject, requirePart } from "./check-options.js";
export { suggestion } from "./closest-name.js";
export { weakestBasis } from "./declare-sigma.js";
export { normFold } from "./folds.js";
export { requireConvexInequalities } from "./slater.js";
export { EQUALITY_TOLERANCE } from "./tolerance.js";
export { warnOnce } from "./warn-once.js";
