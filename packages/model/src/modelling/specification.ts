import type { Problem } from "@inset/core";
import type { AnyOperand, ByLabel, Comparison } from "../code/operands.js";
import type { AnyShape, ScalarLike } from "../code/shapes.js";
import type { Label } from "./axes.js";
import type { ModelSymbols, None, OtherChanges, ParameterChanges } from "./inference.js";
import type { ModelData, TableSpecification } from "./model-data.js";

/** One value for every entry, or data in the variable's shape. A formula may use parameters. */
export type VariableSetting = ModelData;

/** One variable, or an array of them. */
export interface VariableSpecification {
  /** A length, a formula for one, or the name of a set. A list of those gives several axes. */
  readonly size?: number | string | readonly (number | string)[];
  /** The lower bound. There is none by default. */
  readonly min?: VariableSetting;
  /** The upper bound. There is none by default. */
  readonly max?: VariableSetting;
  /** The first guess. By default it is 0, or the bound nearest to 0. */
  readonly start?: VariableSetting;
}

/** Variables by name. */
export type VariableSpecifications = Readonly<Record<string, VariableSpecification>>;

/** Data, or formulas of other parameters, by name. `withParameters` can replace them. */
export type ParameterValues = Readonly<Record<string, ModelData>>;

/** Lists of labels by name. A string gives a range, or a column such as `"foods.name"`. */
export type SetSpecifications = Readonly<Record<string, readonly Label[] | string>>;

/** Tables by name. */
export type TableSpecifications = Readonly<Record<string, TableSpecification>>;

/** Formulas by name, or functions of the symbols and of the expressions before them. */
export type ExpressionSpecifications<Symbols, Expressions> = {
  readonly [Name in keyof Expressions]:
    | ModelData
    | ((symbols: Symbols & ByLabel<AnyShape>) => Expressions[Name] & AnyOperand);
};

/** A formula such as `"x + y <= 2"`, a constraint built in code, or those in a list or by label. */
export type ConstraintSpecification =
  | string
  | Comparison
  | readonly ConstraintSpecification[]
  | { readonly [label: string]: ConstraintSpecification };

/** Constraints in a list, or under their names. */
export type ConstraintSpecifications =
  readonly ConstraintSpecification[] | Readonly<Record<string, ConstraintSpecification>>;

/** A formula, a constant, or a function that builds the objective from the symbols. */
export type ObjectiveSpecification<Symbols> = string | number | ((symbols: Symbols) => ScalarLike);

/** What `model` takes. It needs exactly one of `minimize` and `maximize`. */
export interface ModelSpecification<
  Variables = VariableSpecifications,
  Parameters = ParameterValues,
  Sets = None,
  Tables = None,
  Expressions = Record<string, unknown>,
> {
  /** Named lists of labels, for the axes of variables and for generators. */
  readonly sets?: Sets;
  /** Named tables. A formula calls a column `name.column`. */
  readonly tables?: Tables;
  /** Named data. */
  readonly parameters?: Parameters;
  /** The unknowns, in the order in which a point lists them. */
  readonly variables: Variables;
  /** Named formulas, for use in others. The result reports their values. */
  readonly expressions?: ExpressionSpecifications<
    ModelSymbols<Variables, Parameters, Sets, Tables>,
    Expressions
  >;
  /** The objective to make least. */
  readonly minimize?: ObjectiveSpecification<
    ModelSymbols<Variables, Parameters, Sets, Tables, Expressions>
  >;
  /** The objective to make greatest. */
  readonly maximize?: ObjectiveSpecification<
    ModelSymbols<Variables, Parameters, Sets, Tables, Expressions>
  >;
  /** The constraints, or a function that builds them from the symbols. */
  readonly subjectTo?:
    | ConstraintSpecifications
    | ((
        symbols: ModelSymbols<Variables, Parameters, Sets, Tables, Expressions>,
      ) => ConstraintSpecifications | Comparison);
}

/** A problem made by `model`. `Others` has the types of its sets and tables. */
export interface Model<Values = Record<string, number>, Parameters = ParameterValues, Others = None>
  extends Problem<Values> {
  /** Arranges a point by name, in the shape of each variable. */
  valuesAt(x: readonly number[]): Values;
  /**
   * A new problem with other parameters, tables or sets. This one is intact. New numbers reuse all
   * work on the structure, unless they decide a size, an index or a condition.
   */
  withParameters(
    changes: ParameterChanges<Parameters> & OtherChanges<Others>,
  ): Model<Values, Parameters, Others>;
}
