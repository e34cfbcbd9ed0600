/** The contents of a file: its bytes as stored, or its text. */
export type FileContents = Uint8Array | ArrayBuffer | string;

/** The formats of model files. "mps" includes QPS. */
export type ModelFormat = "nl" | "mps" | "yaml" | "json";

/** How to read a file. */
export interface ReadOptions {
  /** The name of the file, for messages. */
  readonly name?: string;
  /** A WHATWG label, such as "windows-1251", for text that is not in a Unicode encoding. */
  readonly encoding?: string;
  /** Told of each point that the file left open, and of how it was settled. Default `console.warn`. */
  onWarning?(message: string): void;
}

/** How to read a model file. */
export interface ParseModelOptions extends ReadOptions {
  /** By default the extension of `name` decides, or else the contents. */
  readonly format?: ModelFormat;
  /** For an .nl file, the contents of its .col file. */
  readonly columnNames?: FileContents;
  /** For an .nl file, the contents of its .row file. */
  readonly rowNames?: FileContents;
  /**
   * The files that the model's `tables` name: by their paths as it writes them, or a function that
   * reads one, such as `filesIn` makes. No other file is read.
   */
  readonly files?: Readonly<Record<string, FileContents>> | ((path: string) => FileContents);
  /** For YAML and JSON, parameters, tables and sets to use in place of the file's own. */
  readonly changes?: Readonly<Record<string, unknown>>;
}

/** How to read a table. What is left out is told from the file. */
export interface ParseTableOptions extends ReadOptions {
  /** The decimal mark, which settles numbers such as `1,234`. */
  readonly decimal?: "." | ",";
  /** The character between the cells. */
  readonly separator?: string;
  /** The row of the headings, counted from 1. */
  readonly header?: number;
}

/** A table read from a file. A column with a bad cell throws an `InputError` when it is asked for. */
export interface ParsedTable {
  /** What a formula calls each column. */
  readonly names: readonly string[];
  /** The number of rows. */
  readonly length: number;
  /** A column as finite numbers. */
  numbers(name: string): readonly number[];
  /** A column as text. */
  labels(name: string): readonly string[];
}
