// Shared by Inset's own packages. Any release may change it.
export { suspectedRows } from "./infeasibility.js";
export { clampedTo, linearize } from "./linearization.js";
export { flaw } from "./shape.js";
