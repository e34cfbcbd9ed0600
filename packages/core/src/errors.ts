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
  /** The message without its place. */
  readonly reason: string;
  /** Where the fault is. */
  readonly place: Place;

  /** The message is the place followed by the reason. */
  constructor(reason: string, place: Place = {}, options?: ErrorOptions) {
    const position = [place.file, place.line, place.column].filter((part) => part !== undefined);
    super([position.join(":"), place.path, reason].filter(Boolean).join(": "), options);
    this.reason = reason;
    this.place = place;
  }
}
