// The types that follow from a model's declarations.
import type { Shaped } from "@inset/core";
import type { AnyShape, ByLabel, ExpressionFor } from "../code/operand-types.js";
import type { Matrix, Scalar, Tensor, Vector } from "../code/shapes.js";
import type { MatrixLike } from "../input.js";
import type { Label } from "./axes.js";
import type { NumberData, TableSpecification } from "./specification.js";

/** No names at all. */
export type None = Record<never, never>;

/** The names of a model, as functions in code get them. */
export type ModelSymbols<Variables, Parameters, Sets = None, Tables = None, Expressions = None> = {
  readonly [Name in keyof Variables]: VariableSymbol<SizeOf<Variables[Name]>>;
} & {
  readonly [Name in keyof Parameters]: ExpressionFor<Parameters[Name]>;
} & {
  readonly [Name in keyof Sets]: readonly LabelOf<Sets[Name]>[];
} & {
  readonly [Name in keyof Tables]: Columns<Tables[Name]>;
} & {
  readonly [Name in keyof Known<Expressions>]: ExpressionFor<Expressions[Name & keyof Expressions]>;
};

/** A point, by the names of the variables: an object by label along a set, and else an array. */
export type ModelValues<Variables, Sets = None> = {
  -readonly [Name in keyof Variables]: ValueOf<SizeOf<Variables[Name]>, Sets>;
};

/** New values for some parameters. Each keeps its shape and its labels. */
export type ParameterChanges<Parameters> = {
  readonly [Name in keyof Parameters]?: Replacement<Parameters[Name]>;
};

/** New tables for some of the old. Each keeps its number of rows. */
export type TableChanges<Tables> = { readonly [Name in keyof Known<Tables>]?: TableSpecification };

/** Names that are not spelled out would hide the types of all the others. */
type Known<Named> = string extends keyof Named ? None : Named;

/** The size of each axis. */
type SizeOf<Variable> =
  Variable extends Record<"size", infer Size extends NonNullable<unknown>>
    ? Size extends readonly unknown[]
      ? Size
      : [Size]
    : [];

type VariableSymbol<Sizes> = Sizes extends readonly []
  ? Scalar
  : Sizes extends readonly [unknown]
    ? Vector
    : Sizes extends readonly [unknown, unknown]
      ? Matrix
      : Sizes extends readonly [unknown, ...unknown[]]
        ? Tensor
        : AnyShape;

type ValueOf<Sizes, Sets> = Sizes extends readonly []
  ? number
  : Sizes extends readonly [infer First, ...infer Rest]
    ? Along<First, Sets, ValueOf<Rest, Sets>>
    : Shaped;

/** A string that the compiler cannot read may name any set, or be a formula. */
type Along<Size, Sets, Entry> = Size extends keyof Known<Sets> & keyof Sets & string
  ? { -readonly [Key in LabelOf<Sets[Size]>]: Entry }
  : [Size & keyof Sets & string] extends [never]
    ? Entry[]
    : Entry[] | Record<string, Entry>;

type LabelOf<Set> = Set extends readonly (infer Member extends Label)[] ? Member : string;

type Columns<Table> = Table extends readonly (infer Row)[]
  ? { readonly [Column in keyof Row]-?: Vector }
  : Table extends Record<keyof Table, ArrayLike<unknown>>
    ? { readonly [Column in keyof Table]: Vector }
    : ByLabel<Vector>;

type Replacement<Data> = Data extends number
  ? number
  : Data extends string
    ? never
    : Data extends ArrayLike<number>
      ? ArrayLike<number>
      : Data extends readonly (infer Entry)[]
        ? readonly Replacement<Entry>[] | (Entry extends ArrayLike<number> ? MatrixLike : never)
        : Data extends MatrixLike
          ? NumberData
          : { readonly [Key in keyof Data]: Replacement<Data[Key]> };
