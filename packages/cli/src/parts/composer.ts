import { InputError, type Place } from "@inset/solver";
import { isInputError, unknownName } from "../input/errors.js";
import { type Call, parseTerm, type Term } from "../input/notation.js";
import type { Setting } from "../input/settings.js";
import {
  catalogue,
  type OptionType,
  optionsOf,
  type Part,
  type PartOption,
  standardParts,
} from "./catalogue.js";
import { isKind, isOfKind, type Kind, kindNames, kinds } from "./kinds.js";
import { presets } from "./presets.js";

/** What the options of a user's factory and the entries of a list may be. */
const anything: readonly OptionType[] = ["number", "list", '"true"', '"false"', ...kindNames];

/** An error that already names the setting at fault. */
class SettingError extends InputError {}

/** Turns terms into parts. An option that a term leaves out takes the setting of the same name. */
export class Composer {
  constructor(
    /** Of the user's modules. They hide our parts of the same name. */
    private readonly exports: ReadonlyMap<string, unknown>,
    /** The settings that have not found a place yet. Each is removed as it does. */
    private readonly waiting: Map<string, Setting>,
  ) {}

  /** The value of a setting. */
  setting({ text, place }: Setting, types: readonly OptionType[]): unknown {
    try {
      return this.value(parseTerm(text), types);
    } catch (error) {
      if (!isInputError(error) || error instanceof SettingError) throw error;
      throw new SettingError(error.message, place, { cause: error });
    }
  }

  private value(term: Term, types: readonly OptionType[], place: Place = {}): unknown {
    if (typeof term === "number") {
      return types.includes("number") ? term : mismatch(types, `${term}`, place);
    }
    if (Array.isArray(term)) {
      if (!types.includes("list")) mismatch(types, "a list", place);
      return term.map((entry) => this.value(entry, anything, place));
    }
    const { name, options } = term;
    if (options.length === 0 && types.includes(`"${name}"`)) {
      return name === "true" || name === "false" ? name === "true" : name;
    }
    if (this.exports.has(name)) return this.usersOwn(term, types, place);
    const part = catalogue.get(name);
    if (!part) return this.unknown(name, types, place);
    if (!types.includes(part.kind)) mismatch(types, `${name}, ${withArticle(part.kind)}`, place);
    // The factory checks the values.
    return part.create(this.optionsFor(part, term) as never);
  }

  private optionsFor(part: Part, call: Call): Record<string, unknown> {
    const options = optionsOf(part);
    const given = byName(call, options);
    return Object.fromEntries(
      options.flatMap((option) => {
        const place = { path: `${call.name}.${option.name}` };
        const term = given.get(option.name);
        const value =
          term === undefined ? this.leftOut(option, place) : this.value(term, option.types, place);
        return value === undefined ? [] : [[option.name, value]];
      }),
    );
  }

  private leftOut({ name, types, required }: PartOption, place: Place): unknown {
    const setting = this.waiting.get(name);
    if (setting && this.waiting.delete(name)) return this.setting(setting, types);
    if (!required) return undefined;
    const standard = isKind(types[0]) && standardParts[types[0]];
    if (!standard) throw new InputError(`is missing. It must be ${choiceOf(types)}`, place);
    return this.value({ name: standard, options: [] }, types, place);
  }

  /** An export is a part, a factory of parts, or whatever data or function an option takes. */
  private usersOwn(call: Call, types: readonly OptionType[], place: Place): unknown {
    const exported = this.exports.get(call.name);
    const wanted = types.filter(isKind);
    const isFactory = typeof exported === "function" && wanted.length > 0;
    if (!isFactory && call.options.length > 0) {
      throw new InputError(`${call.name} takes no options`, place);
    }
    const value: unknown = isFactory ? exported(this.namedOptions(call)) : exported;
    const type = Array.isArray(value) ? "list" : typeof value;
    const fits = (option: OptionType) =>
      isKind(option) ? isOfKind(value, option) : option === type;
    if (types.some(fits)) return value;
    const contracts = types === anything ? [] : wanted.map(contractOf);
    throw new InputError(
      [`${call.name} is not ${choiceOf(types)}`, ...contracts].join(". "),
      place,
    );
  }

  private namedOptions({ name: owner, options }: Call): Record<string, unknown> {
    return Object.fromEntries(
      options.map(([name, term]) => {
        if (!name) throw new InputError("needs a name before each value", { path: owner });
        const isWord = typeof term === "object" && "name" in term && !this.knows(term);
        const place = { path: `${owner}.${name}` };
        return [name, isWord ? term.name : this.value(term, anything, place)];
      }),
    );
  }

  private knows({ name, options }: Call): boolean {
    const isPart = this.exports.has(name) || catalogue.has(name);
    return isPart || options.length > 0 || anything.includes(`"${name}"`);
  }

  private unknown(name: string, types: readonly OptionType[], place: Place): never {
    const kind = types.find(isKind);
    if (!kind) mismatch(types, `"${name}"`, place);
    const isWhole = kind === "method" && place.path === undefined;
    const known = [
      ...(isWhole ? Object.keys(presets) : []),
      ...[...catalogue].filter(([, part]) => types.includes(part.kind)).map(([name]) => name),
      ...this.exports.keys(),
    ];
    throw new InputError(unknownName(types === anything ? "part" : kind, name, known), place);
  }
}

/** The values of a call under the names of their options. */
function byName({ name: path, options }: Call, known: readonly PartOption[]): Map<string, Term> {
  const names = known.map(({ name }) => name);
  const given = new Map<string, Term>();
  options.forEach(([written, term], position) => {
    // Otherwise a decimal comma, as in `firstWeight=1,5`, would set the next option.
    if (written === undefined && position > 0) {
      const reason =
        "only the first value may go without a name. Write numbers with a decimal point";
      throw new InputError(reason, { path });
    }
    const name = written ?? names.at(0);
    if (name === undefined) throw new InputError("takes no options", { path });
    if (!names.includes(name)) throw new InputError(unknownName("option", name, names), { path });
    if (given.has(name)) throw new InputError(`${name} is given twice`, { path });
    given.set(name, term);
  });
  return given;
}

function mismatch(types: readonly OptionType[], found: string, place: Place): never {
  throw new InputError(`must be ${choiceOf(types)}, but is ${found}`, place);
}

function contractOf(kind: Kind): string {
  return `Any ${kind} has the members ${["name", ...kinds[kind].members].join(", ")}`;
}

function choiceOf(types: readonly OptionType[]): string {
  if (types === anything) return "a part, a number or a list";
  const words = types.map((type) => (type.startsWith('"') ? type : withArticle(type)));
  return words.join(" or ").replace("a function", "a function from a plugin module");
}

function withArticle(noun: string): string {
  return `${noun.startsWith("e") ? "an" : "a"} ${noun}`;
}
