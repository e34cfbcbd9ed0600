import type { TraceEntry } from "@inset/solver";

const columns = [
  "iteration",
  "attempt",
  "phase",
  "objective",
  "primalResidual",
  "dualResidual",
  "complementarity",
  "parameter",
  "margin",
  "primalStep",
  "dualStep",
  "regularization",
  "seconds",
] as const satisfies readonly (keyof TraceEntry)[];

/** A trace as CSV, with numbers in full. What a method does not report is left empty. */
export function traceCsv(trace: readonly TraceEntry[]): string {
  const rows = trace.map((entry) => columns.map((column) => fieldOf(entry[column])));
  return [columns, ...rows].map((row) => `${row.join(",")}\n`).join("");
}

function fieldOf(value: string | number | undefined): string {
  if (typeof value !== "string") return String(value ?? "");
  // A plugin names its own phases. Unless one starts as a word, a spreadsheet might run it.
  const text = /^[\p{L}\p{N}]/u.test(value) ? value : `'${value}`;
  return /^[\w-]+$/.test(text) ? text : `"${text.replaceAll('"', '""')}"`;
}
