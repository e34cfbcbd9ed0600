export { describeMachine } from "./machine.js";
export { type Cell, formatTable, type Table } from "./report/table.js";
