export type { Host, HostProcess, Output } from "./host.js";
export { main } from "./main.js";
