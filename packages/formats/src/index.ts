export { fileLimits } from "./limits.js";
export type * from "./options.js";
export { parseModel } from "./parse-model.js";
