export { fileLimits } from "./limits.js";
export { type NlFile, writeNl } from "./nl/write.js";
export type * from "./options.js";
export { parseModel } from "./parse-model.js";
export { parseResult, stringifyResult } from "./result-json.js";
export { type ParseSolOptions, parseSol, type Sol } from "./sol/read.js";
export { type WriteSolOptions, writeSol } from "./sol/write.js";
export { filesIn, type NodeFileSystem } from "./tables/folder.js";
export { parseTable } from "./tables/parse-table.js";
