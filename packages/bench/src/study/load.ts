import { createHash } from "node:crypto";
import { existsSync, realpathSync, statSync } from "node:fs";
import { createRequire } from "node:module";
import { resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { InputError } from "@inset/solver";
import { located } from "../errors.js";
import { type StudyDescription, studyShape } from "../records/format.js";
import { folderStudy, starterStudy } from "./built-in.js";
import { codeDigest } from "./code-digest.js";
import { defineStudy } from "./define.js";
import type { Study } from "./types.js";

/** A study that is ready to run. */
export interface LoadedStudy {
  readonly study: Required<Study>;
  /** What records keep of it. */
  readonly description: StudyDescription;
  /** Finds peers in the user's project. */
  readonly fromProject: NodeJS.Require;
}

/** Loads a module's study, the study of a folder of models, or with no path the starter study. */
export async function loadStudy(path: string | undefined): Promise<LoadedStudy> {
  const project = resolve("package.json");
  // This module imports the built-in studies.
  const builtIn = fileURLToPath(import.meta.url);
  if (path === undefined) return prepare(starterStudy(), builtIn, project);
  try {
    if (!existsSync(path)) throw new InputError("there is no such study or folder");
    const file = resolve(path);
    if (statSync(file).isDirectory()) return prepare(folderStudy(file), builtIn, project);
    const module: { default?: Study } = await import(pathToFileURL(file).href);
    if (!module.default) throw new InputError("must export a study as its default");
    return prepare(module.default, realpathSync(file), file);
  } catch (error) {
    throw located(error, { file: path });
  }
}

function prepare(given: Study, module: string, origin: string): LoadedStudy {
  const study = defineStudy(given);
  const data = studyShape({ ...study, fingerprint: "" }, "study");
  // Functions cannot be compared, so the code that defines them stands for them.
  const code = codeDigest(module);
  const fingerprint = createHash("sha256").update(JSON.stringify(data)).update(code).digest("hex");
  return { study, description: { ...data, fingerprint }, fromProject: createRequire(origin) };
}
