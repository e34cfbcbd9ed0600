import { InputError } from "@inset/core";
import { suggestion } from "@inset/core/internal";
import { fileLimits } from "../limits.js";

/** The parts of Node's `fs` that {@link filesIn} uses. */
export interface NodeFileSystem {
  /** The absolute path, with every link followed. */
  realpathSync(path: string): string;
  /** The kind and size of a file. */
  statSync(path: string): {
    /** In bytes. */
    readonly size: number;
    /** False for a folder, a pipe or a device. */
    isFile(): boolean;
  };
  /** The names in a folder. */
  readdirSync(path: string): string[];
  /** The bytes of a file. */
  readFileSync(path: string): Uint8Array;
}

/**
 * The `files` of a model that lies in `folder`. They are read from there and below, and from the
 * `allowed` folders. No `..`, absolute path or link leads anywhere else.
 *
 * @example
 * ```ts
 * parseModel(fs.readFileSync("fits/cooling.yaml"), { files: filesIn(fs, "fits") });
 * ```
 */
export function filesIn(
  fs: NodeFileSystem,
  folder: string,
  allowed: readonly string[] = [],
): (path: string) => Uint8Array {
  const realOf = (path: string) => attempt(path, () => fs.realpathSync(path));
  const isInside = (real: string) =>
    [folder, ...allowed].some((root) => `${slashed(real)}/`.startsWith(withSlash(realOf(root))));
  return (path) => {
    const full = /^(?:[a-z]:)?[/\\]/i.test(path) ? path : `${folder}/${path}`;
    const { real, missing } = nearestExisting(fs, full);
    // This comes first, so that a model cannot learn which files exist elsewhere.
    if (real === undefined || !isInside(real)) {
      const advice = "Move it there, or allow its folder (in inset solve, with --allow-folder)";
      throw new InputError(`${path} lies outside the model's folder. ${advice}`);
    }
    return attempt(path, () => {
      const stats = fs.statSync(real);
      if (missing !== undefined) {
        const advice = stats.isFile() ? "" : suggestion(missing, fs.readdirSync(real));
        throw new InputError(`${path} cannot be read: there is no such file${advice}`);
      }
      if (!stats.isFile()) throw new InputError(`${path} cannot be read: it is not a file`);
      if (stats.size <= fileLimits.bytes) return fs.readFileSync(real);
      throw new InputError(`${path} is larger than the limit of ${fileLimits.bytes} bytes`);
    });
  };
}

/** The real path of as much of a path as exists, and the first step that does not. */
function nearestExisting(fs: NodeFileSystem, path: string): { real?: string; missing?: string } {
  const steps = path.split("/");
  let real: string | undefined;
  for (const [index, step] of steps.entries()) {
    try {
      real = fs.realpathSync(steps.slice(0, index + 1).join("/") || "/");
    } catch {
      return { real, missing: step };
    }
  }
  return { real };
}

function slashed(real: string): string {
  // Only on Windows, where real paths begin otherwise, is a backslash a separator.
  return real.startsWith("/") ? real : real.replaceAll("\\", "/");
}

function withSlash(real: string): string {
  return slashed(real).replace(/\/?$/, "/");
}

function attempt<Value>(path: string, work: () => Value): Value {
  try {
    return work();
  } catch (cause) {
    // Under Jest, Node's errors come from another realm, where `instanceof` fails.
    const { code, message }: { code?: string; message?: string } = Object(cause);
    if (code === undefined) throw cause;
    throw new InputError(`${path} cannot be read: ${message}`, {}, { cause });
  }
}
