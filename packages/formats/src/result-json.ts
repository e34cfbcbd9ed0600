import {
  type Attempt,
  InputError,
  type LocalOptimum,
  type Result,
  type Shaped,
  type TraceEntry,
} from "@inset/core";
import { parseJson } from "./document/json.js";
import { readText, unpack } from "./input/decode.js";
import { quote } from "./input/messages.js";
import type { FileContents, ReadOptions } from "./options.js";
import { statusCodes } from "./sol/status.js";

const formatVersion = 1;

/** Keyed, so that the compiler notices a new kind of outcome. */
const outcomes: Record<Attempt["outcome"], true> = {
  converged: true,
  infeasible: true,
  unbounded: true,
  stopped: true,
  failed: true,
};

/** The numbers that `JSON.stringify` would lose, by the strings that stand for them. */
const spelled = /* @__PURE__ */ new Map<unknown, number>([
  ["NaN", NaN],
  ["Infinity", Infinity],
  ["-Infinity", -Infinity],
]);

/**
 * A result as one JSON object on one line, with `formatVersion` beside the result's own fields.
 * NaN and the infinities become the strings "NaN", "Infinity" and "-Infinity".
 */
export function stringifyResult(result: Result<unknown>): string {
  const { status, ...rest } = result;
  return JSON.stringify({ formatVersion, status, ...rest }, (_, value) => {
    if (typeof value === "number") return Number.isFinite(value) ? value : String(value);
    return value instanceof Float64Array ? [...value] : value;
  });
}

/** Reads and checks what `stringifyResult` wrote. The result can serve as a `warmStart`. */
export function parseResult(contents: FileContents, options: ReadOptions = {}): Result<unknown> {
  const { name: file } = options;
  const text = readText(unpack(contents, options), options);
  const json = parseJson({ text, file }, (word) => word);
  if (json === undefined) throw new InputError("is truncated, or is not JSON", { file });
  const root = new Field(json, "", file);
  const version = root.at("formatVersion");
  if (version.value !== formatVersion)
    version.expected(`${formatVersion}, the version that this release reads`);
  const status = root.at("status").oneOf(Object.keys(statusCodes) as Result["status"][]);
  const base = {
    message: root.at("message").text(),
    x: root.at("x").list((item) => item.number()),
    y: root.at("y").list((item) => item.number()),
    ...root.optional("z", (field) => field.list((item) => item.number())),
    objective: root.at("objective").number(),
    values: root.at("values").values(),
    ...root.optional("expressions", (field) => field.record((item) => item.values())),
    multipliers: root.at("multipliers").record((item) => item.number()),
    ...root.optional("boundMultipliers", (field) => field.values()),
    certificate: readCertificate(root.at("certificate")),
    epsilon: root.at("epsilon").number(),
    violations: root.at("violations").numbers("inequality", "equality"),
    method: root.at("method").text(),
    ...root.optional("attempts", (field) => field.list(readAttempt)),
    ...root.optional("optima", (field) => field.list(readOptimum)),
    ...root.optional("trace", (field) => field.list(readTraceEntry)),
    counts: readCounts(root.at("counts")),
    seconds: root.at("seconds").number(),
  };
  if (status !== "infeasible") return { status, ...base };
  return { status, ...base, conflict: root.at("conflict").list((item) => item.text()) };
}

function readCertificate(field: Field): Result["certificate"] {
  const kind = field
    .at("kind")
    .oneOf([
      "theorem",
      "duality",
      "branch-and-bound",
      "estimate",
      "local",
      "infeasibility",
      "none",
    ]);
  const [bound, gap] = [field.at("bound"), field.at("gap")];
  const assumptions = field.at("assumptions").list((item) => ({
    statement: item.at("statement").text(),
    basis: item.at("basis").oneOf(["derived", "declared", "sampled"]),
  }));
  if (kind === "theorem" || kind === "duality" || kind === "branch-and-bound")
    return { kind, bound: bound.number(), gap: gap.number(), assumptions };
  if (bound.value !== null) bound.expected(`null, since the kind is "${kind}"`);
  return { kind, bound: null, gap: gap.value === null ? null : gap.number(), assumptions };
}

function readCounts(field: Field): Result["counts"] {
  return {
    ...field.numbers("iterations", "innerSteps", "evaluations", "gradients"),
    ...field.optional("nodes", (item) => item.number()),
  };
}

function readOptimum(field: Field): LocalOptimum {
  return {
    ...field.numbers("objective", "count"),
    x: field.at("x").list((item) => item.number()),
  };
}

function readAttempt(field: Field): Attempt {
  return {
    method: field.at("method").text(),
    reason: field.at("reason").text(),
    outcome: field.at("outcome").oneOf(Object.keys(outcomes) as Attempt["outcome"][]),
    iterations: field.at("iterations").number(),
  };
}

function readTraceEntry(field: Field): TraceEntry {
  const number = (item: Field) => item.number();
  return {
    ...field.numbers("iteration", "attempt"),
    phase: field.at("phase").text(),
    ...field.numbers("objective", "parameter", "margin"),
    ...field.numbers("primalResidual", "dualResidual", "complementarity"),
    ...field.optional("primalStep", number),
    ...field.optional("dualStep", number),
    ...field.optional("regularization", number),
    seconds: field.at("seconds").number(),
  };
}

/** A part of the JSON, which knows its path. */
class Field {
  constructor(
    readonly value: unknown,
    private readonly path: string,
    private readonly file: string | undefined,
  ) {}

  at(key: string): Field {
    const value = Object.getOwnPropertyDescriptor(this.object(), key)?.value;
    return new Field(value, this.path ? `${this.path}.${key}` : key, this.file);
  }

  /** A member that may be absent, as an object to spread. */
  optional<Key extends string, Item>(
    key: Key,
    read: (item: Field) => Item,
  ): Partial<Record<Key, Item>> {
    const keys = this.at(key).value === undefined ? [] : [key];
    return this.record(read, keys) as Partial<Record<Key, Item>>;
  }

  number(): number {
    const { value } = this;
    return typeof value === "number" ? value : (spelled.get(value) ?? this.expected("a number"));
  }

  text(): string {
    return typeof this.value === "string" ? this.value : this.expected("a string");
  }

  oneOf<const Word extends string>(words: readonly Word[]): Word {
    return words.find((word) => word === this.value) ?? this.expected(`one of ${words.join(", ")}`);
  }

  list<Item>(read: (item: Field) => Item): Item[] {
    const { value, path, file } = this;
    if (!Array.isArray(value)) this.expected("a list");
    return value.map((item, index) => read(new Field(item, `${path}[${index}]`, file)));
  }

  record<Item>(
    read: (item: Field) => Item,
    keys = Object.keys(this.object()),
  ): Record<string, Item> {
    return Object.fromEntries(keys.map((key) => [key, read(this.at(key))]));
  }

  numbers<Key extends string>(...keys: Key[]): Record<Key, number> {
    return this.record((item) => item.number(), keys);
  }

  /** Numbers, in whatever lists and objects the problem arranged them. */
  values(): Shaped {
    if (Array.isArray(this.value)) return this.list((item) => item.values());
    return typeof this.value === "object" ? this.record((item) => item.values()) : this.number();
  }

  expected(wanted: string): never {
    const { value, path, file } = this;
    const found =
      typeof value === "string" ? quote(value) : (JSON.stringify(value)?.slice(0, 60) ?? "nothing");
    throw new InputError(`expected ${wanted}, but found ${found}`, { file, path });
  }

  private object(): object {
    const { value } = this;
    return typeof value === "object" && value !== null && !Array.isArray(value)
      ? value
      : this.expected("an object");
  }
}
