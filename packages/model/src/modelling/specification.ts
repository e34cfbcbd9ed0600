import type { Problem } from "@inset/core";
import type { Comparison, Scalar, ScalarLike, Vector } from "./expression.js";

/** A number, one for each entry of a vector, or a formula of numbers and parameters. */
export type VariableSetting = number | ArrayLike<number> | string;

/** One variable, or a vector of them. */
export interface VariableSpecification {
  /** Makes it a vector of this length. */
  readonly size?: number;
  /** The lower bound. There is none by default. */
  readonly min?: VariableSetting;
  /** The upper bound. There is none by default. */
  readonly max?: VariableSetting;
  /** The first guess. By default it is 0, or the bound nearest to 0. */
  readonly start?: VariableSetting;
}

/** Variables by name. */
export type VariableSpecifications = Readonly<Record<string, VariableSpecification>>;

/** Numbers and vectors by name, which `withParameters` can replace. */
export type ParameterValues = Readonly<Record<string, number | ArrayLike<number>>>;

/** The variables and parameters of a model, as expressions. */
export type ModelSymbols<Variables, Parameters> = {
  readonly [Name in keyof Variables]: Variables[Name] extends { size: number } ? Vector : Scalar;
} & {
  readonly [Name in keyof Parameters]: Parameters[Name] extends number ? Scalar : Vector;
};

/** A point, by the names of the variables. */
export type ModelValues<Variables> = {
  -readonly [Name in keyof Variables]: Variables[Name] extends { size: number } ? number[] : number;
};

/** A formula such as `"x + y <= 2"`, a constraint built in code, or a list of those. */
export type ConstraintSpecification = string | Comparison | readonly ConstraintSpecification[];

/** Constraints in a list, or under their names. */
export type ConstraintSpecifications =
  readonly ConstraintSpecification[] | Readonly<Record<string, ConstraintSpecification>>;

/** A formula, a constant, or a function that builds the objective from the symbols. */
export type ObjectiveSpecification<Symbols> = string | number | ((symbols: Symbols) => ScalarLike);

/** What `model` takes. It needs exactly one of `minimize` and `maximize`. */
export interface ModelSpecification<
  Variables = VariableSpecifications,
  Parameters = ParameterValues,
> {
  /** The unknowns, in the order in which a point lists them. */
  readonly variables: Variables;
  /** Named data. */
  readonly parameters?: Parameters;
  /** The objective to make least. */
  readonly minimize?: ObjectiveSpecification<ModelSymbols<Variables, Parameters>>;
  /** The objective to make greatest. */
  readonly maximize?: ObjectiveSpecification<ModelSymbols<Variables, Parameters>>;
  /** The constraints, or a function that builds them from the symbols. */
  readonly subjectTo?:
    | ConstraintSpecifications
    | ((symbols: ModelSymbols<Variables, Parameters>) => ConstraintSpecifications | Comparison);
}

/** New values for some parameters. A vector keeps its length. */
export type ParameterChanges<Parameters> = {
  readonly [Name in keyof Parameters]?: Parameters[Name] extends number
    ? number
    : ArrayLike<number>;
};

/** A problem made by `model`. */
export interface Model<Values = Record<string, number>, Parameters = ParameterValues>
  extends Problem<Values> {
  /** Arranges a point by name, with an array for each vector. */
  valuesAt(x: readonly number[]): Values;
  /** A new problem with other data, which reuses all work on the structure. This one is intact. */
  withParameters(changes: ParameterChanges<Parameters>): Model<Values, Parameters>;
}
