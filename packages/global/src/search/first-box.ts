import { type Box, type BoxBounder, InputError, type Variables } from "@inset/core";
import { copyOf } from "./bounder.js";

const NAMES_SHOWN = 5;

/** The variables that lack a finite limit. */
export function unboundedIn({ lower, upper }: Box): number[] {
  return [...lower.keys()].filter((j) => !Number.isFinite(lower[j]) || !Number.isFinite(upper[j]));
}

/** The variables' box, narrowed for as long as that makes more of it finite. None if it is empty. */
export function firstBox(variables: Box, bound: BoxBounder, cutoff: number): Box | undefined {
  const box = copyOf(variables);
  const infiniteSides = () => [...box.lower, ...box.upper].filter((end) => !Number.isFinite(end));
  for (let before = Infinity, now = infiniteSides().length; now > 0 && now < before; ) {
    if (bound(box, cutoff, 0).bound === Infinity) return undefined;
    [before, now] = [now, infiniteSides().length];
  }
  return box;
}

/** Says which limits the user must add. */
export function missingLimits(variables: Variables, box: Box): InputError {
  const needs = unboundedIn(box).map((j) => {
    const sides = [box.lower[j] === -Infinity && "a min", box.upper[j] === Infinity && "a max"];
    return `${variables.name(j)} ${sides.filter(Boolean).join(" and ")}`;
  });
  const more = needs.length - NAMES_SHOWN;
  const list = needs.slice(0, NAMES_SHOWN).join(", ") + (more > 0 ? `, and ${more} more` : "");
  return new InputError(
    `needs finite bounds on every variable, and could not derive them all from the constraints and the objective. Give ${list}; or use multistart, which proves nothing`,
    { path: "branchAndBound" },
  );
}
