/**
 * The entry for programs that must start quickly. It imports no YAML, CSV or gzip library up front.
 *
 * @module
 */
export { fileLimits } from "./limits.js";
export { loadDocument, loadModel, loadTable, loadWarmStart } from "./load.js";
export type * from "./options.js";
export { parseResult, stringifyResult } from "./result-json.js";
export { type WriteSolOptions, writeSol } from "./sol/write.js";
export { filesIn, type NodeFileSystem } from "./tables/folder.js";
