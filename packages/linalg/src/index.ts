export { sparseLdl } from "./sparse-ldl.js";
