export { type FromSigmaOptions, fromSigma } from "./from-sigma.js";
export * from "./simple.js";
