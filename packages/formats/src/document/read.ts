import { InputError, type Problem } from "@inset/core";
import { type Model, type ModelSpecification, model } from "@inset/model";
import { allowingCrossedLimits } from "@inset/model/internal";
import type { ReadOptions } from "../options.js";
import type { Document } from "./parse.js";

/** Reads a YAML or JSON model, in the shape that `model` takes. */
export function readDocument({ value, place }: Document, options: ReadOptions): Problem {
  if (value === null) throw new InputError("the file holds no model", { file: options.name });
  try {
    // `model` checks all of its input.
    return fromFile(() => model(value as ModelSpecification)) as Problem;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(error.reason, place(error.place), { cause: error });
  }
}

/** Limits that cross make a file's model infeasible, also when new parameters make them cross. */
function fromFile(build: () => Model<unknown>): Model<unknown> {
  const built = allowingCrossedLimits(build);
  const { withParameters } = built;
  const lenient: typeof withParameters = (changes) => fromFile(() => withParameters(changes));
  return Object.assign(built, { withParameters: lenient });
}
