export { intervalBound } from "./bounds/interval-bound.js";
export { type LinearRelaxationOptions, linearRelaxation } from "./bounds/linear-relaxation.js";
export { secondOrderBound } from "./bounds/second-order-bound.js";
export { type BranchAndBoundOptions, branchAndBound } from "./branch-and-bound.js";
export { largestError, widestSide } from "./branching.js";
export { type MultistartOptions, multistart } from "./multistart.js";
