/** Componentwise limits. An absent one is infinite. */
export interface Box {
  /** The least values allowed. */
  readonly lower: Float64Array;
  /** The greatest values allowed. */
  readonly upper: Float64Array;
}
