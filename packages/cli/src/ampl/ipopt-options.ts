import { InputError, type NumberRange, requireNumber, type SolveOptions } from "@inset/solver";
import { at } from "../input/errors.js";
import { parseNumber } from "../input/notation.js";
import { type Setting, type SettingName, settingTable, spelled } from "../input/settings.js";
import { printLevels } from "./log.js";
import type { Pair } from "./sources.js";

/** The options of Ipopt that have a meaning here. */
export const honoured = {
  tol: "the gap allowed, as a share of the objective; by default 1e-7",
  max_iter: "as max_iterations",
  max_cpu_time: "as time_limit, which counts wall time",
  max_wall_time: "as time_limit",
  print_level: "0 prints nothing, 1 the outcome, 5 (the default) the iterations, 6 a summary too",
  print_frequency_iter: "print only one iteration in so many",
  warm_start_init_point: "yes starts from the duals, ipopt_zL_in and ipopt_zU_in of the .nl file",
  hessian_approximation: "exact (the default) or limited-memory",
  option_file_name: "a file of keywords, which override all others; by default ipopt.opt",
};

/** Rounding hides a smaller relative gap than this on many models. */
const LEAST_TOLERANCE = 1e-12;
const LIMITED_MEMORY = "withDefaults(interiorPoint(hessian=limited-memory))";

/** What Ipopt's options come to, together with our own settings. */
export interface Translation {
  /** Those that are also flags of `inset solve`. */
  readonly settings: readonly Setting[];
  /** The options of `solve` that no setting gives. */
  readonly limits: Pick<SolveOptions, "relativeEpsilon" | "timeLimit" | "maxIterations">;
  /** Whether to start from the multipliers in the .nl file. */
  readonly isWarm: boolean;
  /** How much to print, on the scale of `printLevels`. */
  readonly printLevel: number;
  /** One iteration in so many is printed. */
  readonly printPeriod: number;
  /** The options that have no effect. */
  readonly ignored: readonly string[];
}

/** Takes what it can from Ipopt's options. One of our own settings overrides its counterpart. */
export function translate(pairs: readonly Pair[], settings: readonly Setting[]): Translation {
  const unused = new Map(
    pairs.map((pair) => [pair.name === "maxit" ? "max_iter" : pair.name, pair]),
  );
  const take = (option: keyof typeof honoured | "outlev", ...rivals: SettingName[]) => {
    if (settings.some(({ name }) => rivals.includes(name))) return undefined;
    const pair = unused.get(option);
    unused.delete(option);
    return pair;
  };
  take("option_file_name");
  requireSameSense(unused.get("obj_scaling_factor"));
  const tolerance = numberIn(take("tol", "epsilon"), { above: 0 });
  const seconds = [take("max_cpu_time", "timeLimit"), take("max_wall_time", "timeLimit")].flatMap(
    (pair) => numberIn(pair, { atLeast: 0, atMost: Infinity }) ?? [],
  );
  const parts = settings.map(({ name }) => name).filter((name) => settingTable[name][0] === "part");
  const hessian = take("hessian_approximation", ...parts);
  const method: Setting[] =
    hessian && wordIn(hessian, ["exact", "limited-memory"]) === "limited-memory"
      ? [{ name: "method", text: LIMITED_MEMORY, place: hessian.place }]
      : [];
  return {
    settings: [...settings, ...method],
    limits: {
      relativeEpsilon: tolerance && Math.max(tolerance, LEAST_TOLERANCE),
      timeLimit: seconds.length > 0 ? Math.min(...seconds) : undefined,
      maxIterations: numberIn(take("max_iter", "maxIterations"), { integer: true, atLeast: 0 }),
    },
    isWarm: wordIn(take("warm_start_init_point", "warmStart"), ["yes", "no"]) === "yes",
    printLevel:
      levelOf(take("outlev")) ??
      numberIn(take("print_level"), { integer: true, atLeast: 0 }) ??
      printLevels.iterations,
    printPeriod: numberIn(take("print_frequency_iter"), { integer: true, atLeast: 1 }) ?? 1,
    ignored: [...unused.keys()].map((name) => spelled(name, "_")),
  };
}

/** A negative factor makes Ipopt maximise, so to ignore it would answer another question. */
function requireSameSense(factor: Pair | undefined): void {
  if (!factor || (numberIn(factor, {}) ?? 0) >= 0) return;
  throw new InputError("must not be negative. Change the objective's sense instead", factor.place);
}

function levelOf(outlev: Pair | undefined): number | undefined {
  if (!outlev) return undefined;
  if (/^\d+$/.test(outlev.text)) return Number(outlev.text) > 0 ? printLevels.summary : 0;
  throw new InputError(`must be 0 or 1, but is "${outlev.text}"`, outlev.place);
}

/** Ipopt also reads Fortran's exponents, as in 1d-8. */
function numberIn(pair: Pair | undefined, range: NumberRange): number | undefined {
  if (!pair) return undefined;
  const text = pair.text.replace(/(?<=[\d.])d(?=[+-]?\d+$)/i, "e");
  return at(pair.place, () => requireNumber("", parseNumber(text), range));
}

function wordIn(pair: Pair | undefined, words: readonly string[]): string | undefined {
  const word = pair?.text.toLowerCase();
  if (!pair || words.some((choice) => choice === word)) return word;
  throw new InputError(`must be ${words.join(" or ")}, but is "${pair.text}"`, pair.place);
}
