import type { MatrixLike } from "../input.js";
import type { Label } from "./axes.js";

/** A number or a formula, or those in nested lists and in maps by label. */
export type ModelData =
  | number
  | string
  | ArrayLike<number>
  | MatrixLike
  | readonly ModelData[]
  | ReadonlyMap<Label, ModelData>
  | { readonly [label: string]: ModelData };

/** An object of columns, a list of records, or a table that was read from a file. */
export type TableSpecification = object;
