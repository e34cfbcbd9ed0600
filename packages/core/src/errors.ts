/** Where a fault in the input is. */
export interface Place {
  /** The name of the file. */
  readonly file?: string;
  /** Counts from 1. */
  readonly line?: number;
  /** Counts from 1. */
  readonly column?: number;
  /** The option or the part of the model, such as `variables.x.min`. */
  readonly path?: string;
}

/** Bad input: a model, a file, an option, or parts that cannot work together. */
export class InputError extends Error {
  /** Tells this error from others where `instanceof` cannot, as across workers. */
  override readonly name = "InputError";
  /** The message without its place and excerpt. */
  readonly reason: string;
  /** Where the fault is. */
  readonly place: Place;
  /** Lines that show the faulty text with a caret under the fault, or none. */
  readonly excerpt: readonly string[];

  /**
   * The message is the place, the reason, and then the lines of the excerpt. An error that restates
   * its `cause` keeps the excerpt of that.
   */
  constructor(
    reason: string,
    place: Place = {},
    options?: ErrorOptions & {
      /** See {@link InputError.excerpt}. */
      readonly excerpt?: readonly string[];
    },
  ) {
    const excerpt = options?.excerpt ?? excerptOf(options?.cause);
    const ending = ["", ...excerpt].join("\n");
    // The reason may be the whole message of the cause.
    const bare = reason.endsWith(ending) ? reason.slice(0, reason.length - ending.length) : reason;
    const position = [place.file, place.line, place.column].filter((part) => part !== undefined);
    super([position.join(":"), place.path, bare].filter(Boolean).join(": ") + ending, options);
    this.reason = bare;
    this.place = place;
    this.excerpt = excerpt;
  }
}

/** Goes by the name, since the cause may come from another copy of the library. */
function excerptOf(cause: unknown): readonly string[] {
  const { name, excerpt }: Partial<InputError> = Object(cause);
  return (name === "InputError" && excerpt) || [];
}
