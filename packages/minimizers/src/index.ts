export { type BacktrackingOptions, backtracking } from "./backtracking.js";
export { type NewtonOptions, newton } from "./newton.js";
export { type StrongWolfeOptions, strongWolfe } from "./strong-wolfe.js";
