import { InputError, type Problem } from "@inset/core";
import { type ModelSpecification, model } from "@inset/model";
import type { Unpacked } from "../input/decode.js";
import type { ReadOptions } from "../options.js";
import { parseDocument } from "./parse.js";

/** Reads a YAML or JSON model, in the shape that `model` takes. */
export function readDocument(unpacked: Unpacked, options: ReadOptions): Problem {
  const { value, place } = parseDocument(unpacked, options);
  if (value === null) throw new InputError("the file holds no model", { file: options.name });
  try {
    // `model` checks all of its input.
    return model(value as ModelSpecification) as Problem;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(error.reason, place(error.place), { cause: error });
  }
}
