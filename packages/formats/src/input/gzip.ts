import { InputError } from "@inset/core";
import { Gunzip } from "fflate/browser";
import { fileLimits } from "../limits.js";
import type { FileContents, ReadOptions } from "../options.js";
import { bytesOf, concatenate } from "./decode.js";

/** Deflate expands at most 1032 times, so one step cannot overshoot the limit by much. */
const step = 16_384;

/** Decompresses every member of a gzip file, and verifies its checksum, which fflate does not. */
export function gunzip(contents: FileContents, { name: file }: ReadOptions): Uint8Array {
  const bytes = bytesOf(contents, file);
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const chunks: Uint8Array[] = [];
  const memberEnds: { input: number; output: number }[] = [];
  let size = 0;
  const stream = new Gunzip((chunk) => {
    size += chunk.length;
    chunks.push(chunk);
  });
  stream.onmember = (input) => memberEnds.push({ input, output: size });
  const damaged = (cause?: unknown) =>
    new InputError("the gzip data is truncated or damaged", { file }, { cause });

  for (let start = 0; start < bytes.length; start += step) {
    try {
      stream.push(bytes.subarray(start, start + step), start + step >= bytes.length);
    } catch (cause) {
      throw damaged(cause);
    }
    const { bytes: largest, gzipRatio } = fileLimits;
    if (size > Math.min(largest, 2 ** 24 + gzipRatio * (start + step))) {
      const limit = size > largest ? `${largest} bytes` : `${gzipRatio} times its size`;
      throw new InputError(`expands to more than the limit of ${limit}`, { file });
    }
  }

  const output = concatenate(chunks);
  const table = crcTable();
  let start = 0;
  for (const end of [...memberEnds, { input: bytes.length, output: size }]) {
    const checksum = crc32(output.subarray(start, end.output), table);
    if (end.input < 18 || checksum !== view.getInt32(end.input - 8, true)) throw damaged();
    start = end.output;
  }
  return output;
}

function crcTable(): Int32Array {
  return Int32Array.from({ length: 256 }, (_, byte) => {
    let remainder = byte;
    for (let bit = 0; bit < 8; bit++)
      remainder = (remainder >>> 1) ^ (-(remainder & 1) & 0xedb88320);
    return remainder;
  });
}

function crc32(bytes: Uint8Array, table: Int32Array): number {
  let crc = -1;
  for (let index = 0; index < bytes.length; index++) {
    crc = table[(crc ^ bytes[index]) & 255] ^ (crc >>> 8);
  }
  return ~crc;
}
