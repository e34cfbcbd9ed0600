export { type MultistartOptions, multistart } from "./multistart.js";
