import { InputError } from "@inset/core";
import Papa from "papaparse";
import { isNumber } from "./numbers.js";

/** The cells of one row, as written. */
export type Row = readonly string[];

/** A text, cut into cells. */
export interface Grid {
  /** Blank ones too, so that they count as a spreadsheet counts them. */
  readonly rows: readonly Row[];
  /** What stands between the cells. */
  readonly separator: string;
  /** The index of the row of headings. */
  readonly header: number;
}

/** What the user has said of a grid. */
export interface GridOptions {
  /** What stands between the cells. */
  readonly separator?: string;
  /** The row of headings, counted from 1. */
  readonly header?: number;
}

/** The comma is last, since files with the others may have one in every number. */
const SEPARATORS = ["\t", ";", "|", ","];
/** ASCII's unit separator, which no saved table holds, leaves each line whole. */
const NO_SEPARATOR = "\x1f";
/** The rows from which the separator and the headings are told. Titles are far shorter. */
const SAMPLE_ROWS = 200;

/** Cuts a text with line feeds alone. `title` names it in errors. */
export function readGrid(title: string, whole: string, options: GridOptions): Grid {
  if (whole.trimStart().startsWith("```")) {
    throw new InputError(`${title}: remove the Markdown fence around the text`);
  }
  const hint = /^"?sep=(.)"?[,;\t]*\n/i.exec(whole);
  const text = whole.slice(hint?.[0].length);
  const separator = options.separator ?? hint?.[1] ?? separatorOf(text);
  const { data: rows, errors } = split(text, separator);
  if (errors.length > 0) {
    const [{ code, row = 0 }] = errors;
    const cause =
      code === "MissingQuotes"
        ? "a quote is never closed"
        : 'a quoted cell goes on after its closing quote. Inside quotes, write " as ""';
    throw new InputError(`${title}, row ${row + 1}: ${cause}`);
  }
  const header = options.header ? options.header - 1 : headerOf(rows.slice(0, SAMPLE_ROWS));
  return { rows, separator, header };
}

/** A cell without the space around it, or the quotes that such space hid from the parser. */
export function cleaned(cell = ""): string {
  const text = cell.trim();
  const hidden = text !== cell && /^"[^"]*"$/.test(text);
  return hidden ? text.slice(1, -1).trim() : text;
}

/** Whether a row has nothing but separators and space. */
export function isBlank(row: Row): boolean {
  return row.every((cell) => cell.trim() === "");
}

function split(text: string, delimiter: string, preview = 0) {
  // The fast mode cuts every line first, even for a preview.
  const fastMode = preview > 0 ? false : undefined;
  return Papa.parse<string[]>(text, { delimiter, newline: "\n", preview, fastMode });
}

/** The first that sets numbers apart in most rows, or else the one that cuts the most rows. */
function separatorOf(text: string): string {
  const trials = SEPARATORS.map((separator) => {
    const rows = split(text, separator, SAMPLE_ROWS).data.filter((row) => !isBlank(row));
    const cut = rows.filter((row) => row.length > 1);
    return { separator, rows, cut: cut.length, numeric: cut.filter(hasNumber).length };
  });
  const { separator, rows, cut } =
    trials.find(({ rows, numeric }) => 2 * numeric >= rows.length) ??
    trials.reduce((best, trial) => (trial.cut > best.cut ? trial : best));
  // Under a single heading, a comma is a part of a number.
  const first = rows.findIndex((row) => isNumber(row.join(separator).trim()));
  const isOneColumn = separator === "," && first > 0 && rows[first - 1].length === 1;
  const isWhole = rows
    .slice(first)
    .every((row) => row.length === 1 || isNumber(row.join(separator).trim()));
  return cut === 0 || (isOneColumn && isWhole) ? NO_SEPARATOR : separator;
}

/**
 * The first row that is as full as the data, but for a title that a blank row sets apart, or that
 * has a comma as prose does. A wrong choice loses no data unseen, since no formula finds its column.
 */
function headerOf(rows: readonly Row[]): number {
  const filled = (row: Row) => row.filter((cell) => cell.trim() !== "").length;
  const counts = rows.map(filled).filter((count) => count > 0);
  const usual = counts.sort((a, b) => a - b)[counts.length >> 1];
  // The corner above a column of labels is often left blank.
  const isFull = (row: Row) => !isBlank(row) && filled(row) + Number(row[0].trim() === "") >= usual;
  const isWide = (row: Row) => filled(row) > 1;
  const data = rows.findIndex((row) => isFull(row) && hasNumber(row));
  const above = [...rows.keys()].slice(0, Math.max(data, 0));
  const isSpaced = (row: Row) => row.slice(1).some((cell) => /^ \S/.test(cell));
  const isProse = (row: Row) => row[0].startsWith("#") || (isSpaced(row) && !isSpaced(rows[data]));
  const full = above.filter((index) => isFull(rows[index]));
  const candidates = full.length > 0 ? full : above.filter((index) => isWide(rows[index]));
  const last = candidates.at(-1);
  if (last === undefined) return rows.findIndex(isFull);
  const isTitle = (index: number) =>
    isProse(rows[index]) ||
    filled(rows[index]) < filled(rows[last]) ||
    rows.slice(index, last).some(isBlank);
  return candidates.find((index) => !isTitle(index)) ?? last;
}

function hasNumber(row: Row): boolean {
  return row.some((cell) => isNumber(cleaned(cell)));
}
