/**
 * The entry for programs that must start quickly. It imports no YAML or gzip library up front.
 *
 * @module
 */
export { loadModel } from "./load-model.js";
export type * from "./options.js";
export { parseResult, stringifyResult } from "./result-json.js";
export { type SolOptions, writeSol } from "./sol/write.js";
