import { suggestion } from "./closest-name.js";
import { InputError } from "./errors.js";
import { warnOnce } from "./warn-once.js";

/** Every key of an options type, no more and no fewer, with whether it may be left out. */
export type OptionKeys<Options> = {
  readonly [Key in keyof Required<Options>]: undefined extends Options[Key]
    ? "optional"
    : "required";
};

/**
 * Checks the form of the options given to the function `owner`. An unknown key gets one
 * `console.warn`, however often it is given. Throws an `InputError` if the options are not an
 * object, or lack a required key.
 */
export function checkOptions<Options extends object>(
  owner: string,
  options: Options,
  keys: NoInfer<OptionKeys<Options>>,
): void {
  const names = Object.keys(keys);
  requireOptionsObject(owner, options, names);
  for (const key of Object.keys(options)) {
    if (names.includes(key)) continue;
    warnOnce(`${owner}.${key} is not an option, and is ignored${optionAdvice(key, names)}`);
  }
  for (const name of names) {
    if (Reflect.get(keys, name) === "optional" || Reflect.get(options, name) !== undefined)
      continue;
    throw new InputError("is required, but is missing", { path: `${owner}.${name}` });
  }
}

/** Rejects a number, a list or the like where `owner` takes options of these names. */
export function requireOptionsObject(
  owner: string,
  options: unknown,
  names: readonly string[],
): void {
  const isList = Array.isArray(options) || ArrayBuffer.isView(options);
  if (typeof options === "object" && options !== null && !isList) return;
  const expected = names.length > 0 ? `its options as { ${names.join(", ")} }` : "no options";
  const given = isList ? "a list" : describe(options);
  throw new InputError(`takes ${expected}, but was given ${given}`, { path: owner });
}

/** A sentence to append about an unknown option: the closest known one, or else all of them. */
export function optionAdvice(key: string, names: readonly string[]): string {
  if (names.length === 0) return ". There are no options";
  return suggestion(key, names) || `. The options are: ${names.join(", ")}`;
}

/** The kinds of plugin that others take: a member that each must have, and a call that makes one. */
const PARTS = {
  method: ["run", "penaltyMethod({ … })"],
  penalty: ["safeLevel", "powerSum()"],
  barrier: ["level", "inverseSum()"],
  "margin rule": ["prepare", "adaptiveMargin()"],
  "penalty schedule": ["weight", "increasing()"],
  "barrier schedule": ["weight", "decreasing()"],
  "barrier update": ["prepare", "monotoneUpdate()"],
  "step acceptance": ["prepare", "filterAcceptance()"],
  minimizer: ["minimize", "lbfgs()"],
  "line search": ["search", "strongWolfe()"],
  "linear solver": ["analyze", "sparseLdl()"],
} as const;

/** A kind of plugin that a package defines for itself. */
export interface PartKind {
  /** What it is called, such as "branching rule". */
  readonly name: string;
  /** A function that each such plugin has. */
  readonly member: string;
  /** A call that makes one. */
  readonly example: string;
}

/**
 * Throws an `InputError` for what is not a plugin of this kind, such as a factory that was not
 * called. Inset's own kinds go by name, such as "method" and "minimizer".
 */
export function requirePart(
  path: string,
  part: unknown,
  kind: keyof typeof PARTS | PartKind,
): void {
  const { name, member, example } =
    typeof kind === "string"
      ? { name: kind, member: PARTS[kind][0], example: PARTS[kind][1] }
      : kind;
  if (typeof Reflect.get(Object(part), member) === "function") return;
  throw new InputError(`must be a ${name}, such as ${example} gives`, { path });
}

function describe(value: unknown): string {
  if (value === undefined) return "nothing";
  if (typeof value === "function") return "a function";
  return typeof value === "string" ? JSON.stringify(value) : String(value);
}
