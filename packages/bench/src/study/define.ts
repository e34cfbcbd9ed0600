import { InputError } from "@inset/solver";
import {
  callable,
  closedObject,
  flag,
  list,
  number,
  object,
  optional,
  type Shape,
  type Shapes,
  text,
} from "../shapes.js";
import type { Reference, Study } from "./types.js";

/** The members of a reference, wherever it is written. */
export const referenceShapes: Shapes<Reference> = {
  optimum: optional(number()),
  precision: optional(number({ atLeast: 0 })),
  convex: optional(flag),
};

/** A list with at least one entry, and no two that have the same key. */
function distinct<Value>(shape: Shape<Value>, keyOf: (value: Value) => unknown): Shape<Value[]> {
  return (value, path) => {
    const entries = list(shape)(value, path);
    if (entries.length === 0) throw new InputError("must not be empty", { path });
    const seen = new Set();
    for (const key of entries.map(keyOf)) {
      if (seen.has(key)) throw new InputError(`has ${JSON.stringify(key)} twice`, { path });
      seen.add(key);
    }
    return entries;
  };
}

const checkStudy = closedObject({
  name: text,
  problems: distinct(
    object({ name: text, source: optional(text), create: callable, ...referenceShapes }),
    ({ name }) => name,
  ),
  solvers: distinct(
    object({
      name: text,
      settings: optional(text),
      solve: callable,
      trace: optional(callable),
      version: optional(callable),
    }),
    ({ name }) => name,
  ),
  epsilons: optional(distinct(number({ above: 0 }), (epsilon) => epsilon)),
  tolerance: optional(number({ above: 0 })),
  timeLimit: optional(number({ above: 0, atMost: 1e6 })),
  memoryLimit: optional(number({ atLeast: 128, integer: true })),
  repeatFor: optional(number({ atLeast: 0 })),
});

/** Checks a study and fills in its defaults. A study's module exports the result as its default. */
export function defineStudy(study: Study): Required<Study> {
  checkStudy(study, "study");
  const {
    epsilons = [1e-6],
    tolerance = 1e-6,
    timeLimit = 10,
    memoryLimit = 2048,
    repeatFor = 0.1,
  } = study;
  return { ...study, epsilons, tolerance, timeLimit, memoryLimit, repeatFor };
}
