/** The mark between the whole and the fractional part of a number. */
export type DecimalMark = "." | ",";

const plain = {
  ".": /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i,
  ",": /^[+-]?(?:\d+(?:,\d*)?|,\d+)(?:e[+-]?\d+)?$/i,
};

/** Thousands are set off by the other mark, a space or an apostrophe. */
const grouped = {
  ".": /^[+-]?[1-9]\d{0,2}([,'’ \u00a0\u2009\u202f])\d{3}(?:\1\d{3})*(?:\.\d*)?$/,
  ",": /^[+-]?[1-9]\d{0,2}([.'’ \u00a0\u2009\u202f])\d{3}(?:\1\d{3})*(?:,\d*)?$/,
};

/** The number that a trimmed cell spells with this decimal mark, or NaN. */
export function numberIn(cell: string, mark: DecimalMark): number {
  if (plain[mark].test(cell)) return Number(mark === "." ? cell : cell.replace(",", "."));
  if (cell.includes("−")) return numberIn(cell.replaceAll("−", "-"), mark);
  const separator = grouped[mark].exec(cell)?.[1];
  return separator ? Number(cell.replaceAll(separator, "").replace(",", ".")) : NaN;
}

/** Whether a trimmed cell is a number with either mark. */
export function isNumber(cell: string): boolean {
  return !(Number.isNaN(numberIn(cell, ".")) && Number.isNaN(numberIn(cell, ",")));
}

/** The first row, if any, that is a number only with a point, only with a comma, or with either. */
export type Evidence = Partial<Record<DecimalMark | "either", number>>;

/** What a column shows of its decimal mark. `2,5` shows it, and `1,234` does not. */
export function evidenceIn(cells: readonly string[]): Evidence {
  const evidence: Evidence = {};
  cells.forEach((cell, row) => {
    // A mark that is already shown to be decimal can add nothing.
    const hasNewPoint = evidence["."] === undefined && cell.includes(".");
    if (!hasNewPoint && !(evidence[","] === undefined && cell.includes(","))) return;
    const byPoint = !Number.isNaN(numberIn(cell, "."));
    const byComma = !Number.isNaN(numberIn(cell, ","));
    if (byPoint || byComma) evidence[byPoint && byComma ? "either" : byPoint ? "." : ","] ??= row;
  });
  return evidence;
}
