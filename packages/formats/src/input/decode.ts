import { InputError } from "@inset/core";
import { fileLimits } from "../limits.js";
import type { FileContents, ReadOptions } from "../options.js";
import { quote, warn } from "./messages.js";

const encoder = /* @__PURE__ */ new TextEncoder();
const decoder = /* @__PURE__ */ new TextDecoder();

/** Contents with no byte-order mark, and with ASCII as single bytes. */
export interface Unpacked {
  /** Either binary data, or text. */
  readonly bytes: Uint8Array;
  /** Whether they are known to be UTF-8. */
  readonly isUtf8: boolean;
}

/** The UTF-8 of a text. */
export function utf8(text: string): Uint8Array {
  return encoder.encode(text);
}

/** The text of a stretch of UTF-8. */
export function textOf(bytes: Uint8Array, start = 0, end = bytes.length): string {
  return decoder.decode(bytes.subarray(start, end));
}

/** The chunks, one after another. */
export function concatenate(chunks: readonly Uint8Array[]): Uint8Array {
  const joined = new Uint8Array(chunks.reduce((size, chunk) => size + chunk.length, 0));
  let offset = 0;
  for (const chunk of chunks) {
    joined.set(chunk, offset);
    offset += chunk.length;
  }
  return joined;
}

/** Whether the contents begin with gzip's magic number. */
export function isGzip(contents: FileContents, options: ReadOptions): boolean {
  if (typeof contents === "string") return false;
  const bytes = bytesOf(contents, options.name);
  return bytes[0] === 0x1f && bytes[1] === 0x8b;
}

/** Undoes byte-order marks and UTF-16. Plain bytes are neither copied nor scanned. */
export function unpack(contents: FileContents, { name: file }: ReadOptions): Unpacked {
  let bytes = bytesOf(contents, file);
  if (bytes.length > fileLimits.bytes) {
    throw new InputError(`is larger than the limit of ${fileLimits.bytes} bytes`, { file });
  }
  const wide = wideEncoding(bytes);
  if (wide === "utf-32") throw new InputError("is in UTF-32: save it as UTF-8", { file });
  if (wide) bytes = utf8(decodeAs(wide, bytes, file));
  while (bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf) bytes = bytes.subarray(3);
  return { bytes, isUtf8: typeof contents === "string" || wide !== undefined };
}

/** Text as UTF-8, whatever its code page. */
export function toUtf8({ bytes, isUtf8 }: Unpacked, options: ReadOptions): Uint8Array {
  if (isUtf8 || isValidUtf8(bytes)) return bytes;
  const { encoding, name: file } = options;
  if (encoding !== undefined) return utf8(decodeAs(encoding, bytes, file));
  const text = decodeAs("windows-1252", bytes, file);
  requireWestern(text, file);
  warn(options, "is not UTF-8, and was read as Windows-1252; the encoding option sets another");
  return utf8(text);
}

/** The text of a file, with every line ended by a line feed alone. */
export function readText(unpacked: Unpacked, options: ReadOptions): string {
  return textOf(toUtf8(unpacked, options)).replace(/\r\n?/g, "\n");
}

/** The contents as bytes. */
export function bytesOf(contents: FileContents, file: string | undefined): Uint8Array {
  if (typeof contents === "string") return utf8(contents);
  // A Node Buffer becomes a plain view, so that the scanners see one kind of array.
  if (ArrayBuffer.isView(contents)) {
    return new Uint8Array(contents.buffer, contents.byteOffset, contents.byteLength);
  }
  // Unlike `instanceof`, the tag also knows a buffer from another realm, such as a frame's.
  if (Object(contents)[Symbol.toStringTag] === "ArrayBuffer") return new Uint8Array(contents);
  throw new InputError("the contents must be a string, a Uint8Array or an ArrayBuffer", { file });
}

/** Every format begins with ASCII, so zero bytes give UTF-16 away even without its mark. */
function wideEncoding(bytes: Uint8Array): "utf-16le" | "utf-16be" | "utf-32" | undefined {
  if (bytes.length < 4) return undefined;
  const first = (bytes[0] << 8) | bytes[1];
  const second = (bytes[2] << 8) | bytes[3];
  if ((first === 0) !== (second === 0)) return "utf-32";
  if (first === 0xfffe || (bytes[0] !== 0 && bytes[1] === 0)) return "utf-16le";
  if (first === 0xfeff || (bytes[0] === 0 && bytes[1] !== 0)) return "utf-16be";
  return undefined;
}

function isValidUtf8(bytes: Uint8Array): boolean {
  return isAscii(bytes) || !decoder.decode(bytes).includes("\ufffd");
}

function isAscii(bytes: Uint8Array): boolean {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let bits = 0;
  let offset = bytes.length % 8;
  for (let index = 0; index < offset; index++) bits |= bytes[index];
  for (; offset < bytes.length; offset += 8)
    bits |= view.getInt32(offset, true) | view.getInt32(offset + 4, true);
  return (bits & 0x80808080) === 0;
}

function decodeAs(encoding: string, bytes: Uint8Array, file: string | undefined): string {
  try {
    const strict = new TextDecoder(encoding, { fatal: true });
    // Unless it streams, Node takes Windows-1252 for ISO 8859-1.
    return strict.decode(bytes, { stream: true }) + strict.decode();
  } catch (cause) {
    const reason =
      cause instanceof RangeError
        ? `the encoding ${quote(encoding)} is unknown`
        : `is truncated, or is not valid ${encoding}`;
    throw new InputError(reason, { file }, { cause });
  }
}

/** Western words have few accents in a row. Other scripts would turn into nonsense names. */
function requireWestern(text: string, file: string | undefined): void {
  const foreign = /^(?!\*)[^#$\r\n]*?[^\0-\x7f\xa0]{3}/m.exec(text);
  if (!foreign) return;
  const line = text.slice(0, foreign.index).split(/\r\n?|\n/).length;
  throw new InputError(
    "this is not UTF-8, and its code page is unknown: save the file as UTF-8, or give its encoding",
    { file, line, column: foreign[0].length - 2 },
  );
}
