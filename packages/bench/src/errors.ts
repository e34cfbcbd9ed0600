import { InputError, type Place } from "@inset/solver";

/** What was thrown, in words. */
export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Goes by the name, since a study may have loaded its own copy of the class. */
export function isInputError(error: unknown): error is InputError {
  return error instanceof Error && error.name === "InputError";
}

/** An error as a fault of the input at this place. */
export function located(error: unknown, place: Place): InputError {
  const cause = { cause: error };
  return isInputError(error)
    ? new InputError(error.reason, { ...place, ...error.place }, cause)
    : new InputError(messageOf(error), place, cause);
}

/** Does some reading or writing, and blames any failure on the place. */
export function at<Value>(place: Place, work: () => Value): Value {
  try {
    return work();
  } catch (error) {
    throw located(error, place);
  }
}
