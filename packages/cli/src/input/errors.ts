import { closestName, InputError, type Place } from "@inset/solver";

/** Goes by the name, since a user's module throws the errors of its own copy of the library. */
export function isInputError(error: unknown): error is InputError {
  return error instanceof Error && error.name === "InputError";
}

/** Does some work, and puts a place in front of any complaint about its input. */
export function at<Value>(place: Place, work: () => Value): Value {
  try {
    return work();
  } catch (error) {
    throw isInputError(error) ? new InputError(error.message, place, { cause: error }) : error;
  }
}

/** A sentence that proposes the known name closest to a mistyped one, if any is close. */
export function didYouMean(word: string, known: readonly string[]): string | undefined {
  const best = closestName(word, known);
  return best && `Did you mean "${best}"?`;
}

/** The reason to refuse an unknown name, with the closest known one or else all of them. */
export function unknownName(what: string, word: string, known: readonly string[]): string {
  const choices = known.length > 0 ? `The choices are: ${known.join(", ")}` : "There are none";
  return `unknown ${what} "${word}". ${didYouMean(word, known) ?? choices}`;
}
