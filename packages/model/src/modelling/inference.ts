// The types that follow from a model's declarations.
import type { Shaped } from "@inset/core";
import type { ByLabel } from "../code/operands.js";
import type { AnyShape, ExpressionFor, Matrix, Scalar, Tensor, Vector } from "../code/shapes.js";
import type { MatrixLike } from "../input.js";
import type { Label } from "./axes.js";
import type { ModelData, TableSpecification } from "./model-data.js";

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
export type ModelValues<Variables, Sets = None, Tables = None> = {
  -readonly [Name in keyof Variables]: ValueOf<SizeOf<Variables[Name]>, Sets, Tables>;
};

/** New values for some parameters. Each keeps its number of axes. */
export type ParameterChanges<Parameters> = {
  readonly [Name in keyof Parameters]?: Replacement<Parameters[Name]>;
};

/** New tables, and new labels for the sets whose labels are not part of the type of the values. */
export type OtherChanges<Others> = {
  readonly [Name in keyof Known<Others>]?: Others[Name & keyof Others] extends infer Old
    ? Old extends readonly Label[] | string
      ? OpenSet<LabelOf<Old>>
      : TableSpecification
    : never;
};

type OpenSet<Member> = string extends Member
  ? readonly Label[] | string
  : number extends Member
    ? readonly number[] | string
    : never;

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

type ValueOf<Sizes, Sets, Tables> = Sizes extends readonly []
  ? number
  : Sizes extends readonly [infer First, ...infer Rest]
    ? Along<First, Sets, Tables, ValueOf<Rest, Sets, Tables>>
    : Shaped;

/** A string that the compiler cannot read may name any set, or be a formula. */
type Along<Size, Sets, Tables, Entry> = Size extends keyof Known<Sets> & keyof Sets & string
  ? { -readonly [Key in LabelOf<Sets[Size]> & Label]: Entry }
  : Size extends SetFormula<keyof Sets & string, keyof Tables & string>
    ? Record<string, Entry>
    : [Size & keyof Sets & string] extends [never]
      ? Entry[]
      : Entry[] | Record<string, Entry>;

/** A range, a column or a slice of a set. */
type SetFormula<Set extends string, Table extends string> =
  `range(${string})` | `${Table}.${string}` | `${Set}[${string}:${string}]`;

type LabelOf<Set> = Set extends readonly (infer Member extends Label)[]
  ? Member
  : Set extends `range(${string})`
    ? number
    : Label;

type Columns<Table> = Table extends readonly (infer Row)[]
  ? { readonly [Name in keyof Row]-?: Column<Row[Name]> }
  : Table extends Record<keyof Table, ArrayLike<unknown>>
    ? { readonly [Name in keyof Table]: Column<Table[Name][number]> }
    : ByLabel<Vector>;

type Column<Cell> = [Cell] extends [string] ? readonly string[] : Vector;

type Replacement<Data> = Data extends number
  ? number
  : Data extends ArrayLike<number>
    ? ArrayLike<number>
    : Data extends readonly (infer Entry)[]
      ? readonly Replacement<Entry>[] | (Entry extends ArrayLike<number> ? MatrixLike : never)
      : Data extends string | MatrixLike | ReadonlyMap<unknown, unknown>
        ? ModelData
        : { readonly [Key in keyof Data]: Replacement<Data[Key]> };
