import {
  accessSync,
  constants,
  createReadStream,
  existsSync,
  readdirSync,
  readFileSync,
  realpathSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { basename, dirname, resolve } from "node:path";
import { fileLimits } from "@inset/formats/lazy";
import { InputError } from "@inset/solver";
import { didYouMean } from "./errors.js";

const reasons: Readonly<Record<string, string>> = {
  ENOENT: "there is no such file or folder",
  ENOTDIR: "there is no such file or folder",
  EISDIR: "it is a folder",
  EACCES: "permission is denied",
};

/** The contents of a file, a named pipe or a device. */
export async function readBytes(file: string): Promise<Uint8Array> {
  try {
    const stats = statSync(file);
    if (!stats.isFile()) return await readStream(createReadStream(file), file);
    requireSize(stats.size, file);
    return readFileSync(file);
  } catch (error) {
    if (!isSystemError(error)) throw error;
    const advice = error.code === "ENOENT" && didYouMean(basename(file), siblingsOf(file));
    const reason = `cannot be read: ${reasons[error.code] ?? error.message}`;
    throw new InputError(advice ? `${reason}. ${advice}` : reason, { file });
  }
}

/** All that a stream holds. One without end is refused before it fills the memory. */
export async function readStream(
  stream: AsyncIterable<Uint8Array>,
  file: string,
): Promise<Uint8Array> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of stream) {
    size += chunk.length;
    requireSize(size, file);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

/** Creates or replaces a file. */
export function writeBytes(file: string, contents: Uint8Array | string): void {
  writing(file, () => writeFileSync(file, contents));
}

/** Refuses a path that `writeBytes` would refuse, and leaves what is there untouched. */
export function requireWritable(file: string): void {
  if (file === "") throw new InputError("the name of a file to write is empty");
  writing(file, () => {
    const exists = existsSync(file);
    if (/[/\\]$/.test(file) || (exists && statSync(file).isDirectory())) {
      throw new InputError(`cannot be written: ${reasons.EISDIR}`, { file });
    }
    // With the final slash, a file in the folder's place is an error too.
    accessSync(exists ? file : `${dirname(file)}/`, constants.W_OK);
  });
}

/** Whether two paths lead to one file, which need not exist yet. */
export function isSameFile(first: string, second: string): boolean {
  const [a, b] = [first, second].map((file) =>
    existsSync(file) && statSync(file).isFile() ? realpathSync(file) : resolve(file),
  );
  return a === b;
}

function writing(file: string, work: () => void): void {
  try {
    work();
  } catch (error) {
    if (!isSystemError(error)) throw error;
    throw new InputError(`cannot be written: ${reasons[error.code] ?? error.message}`, { file });
  }
}

function requireSize(size: number, file: string): void {
  if (size <= fileLimits.bytes) return;
  throw new InputError(`is larger than the limit of ${fileLimits.bytes} bytes`, { file });
}

function siblingsOf(file: string): string[] {
  try {
    return readdirSync(dirname(file));
  } catch {
    return [];
  }
}

function isSystemError(error: unknown): error is Error & { code: string } {
  return error instanceof Error && "code" in error && typeof error.code === "string";
}
