/** One direction of a block: the labels of its set in order, or else its length. */
export type Axis = readonly string[] | number;

/** A named number, vector or matrix within a flat list. Its last axis varies fastest. */
export interface Block {
  /** Its name in the model. */
  readonly name: string;
  /** Empty for a single number. */
  readonly axes: readonly Axis[];
  /** The place of its first entry. */
  readonly offset: number;
}

/** The consecutive rows that one constraint of a model makes. A condition may leave gaps in a grid. */
export interface Family {
  /** Its name in the model, or its formula. */
  readonly name: string;
  /** Its first row. */
  readonly offset: number;
  /** The number of its rows. */
  readonly count: number;
  /** The labels or numbers that tell one of its rows, counted from 0, from the others. */
  indexOf(entry: number): readonly (string | number)[];
}

/** How a model's names and shapes lie in the flat lists of a problem. */
export interface Layout {
  /** The variables, within x. */
  readonly variables: readonly Block[];
  /** The constraints, within the rows. */
  readonly constraints: readonly Family[];
  /** The named expressions, within what `expressionsAt` returns. */
  readonly expressions: readonly Block[];
  /** The entries of all named expressions at a point. */
  expressionsAt(x: readonly number[]): ArrayLike<number>;
}

/** A number in a model's shape: an object by label along a set, and an array along any other axis. */
export type Shaped = number | Shaped[] | { [label: string]: Shaped };
