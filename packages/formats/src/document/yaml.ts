import { InputError } from "@inset/core";
import {
  Composer,
  isAlias,
  isMap,
  isScalar,
  isSeq,
  Lexer,
  type ParsedNode,
  Parser,
  type Scalar,
  type YAMLMap,
  type YAMLSeq,
} from "yaml";
import { notANumber, quote } from "../input/messages.js";
import { fileLimits } from "../limits.js";
import { failAt, numberOrText, placeAt, quotedValue, type Source } from "./source.js";

/** The syntax tree of a file's one document. */
export function parseYaml(source: Source): ParsedNode | null {
  // The library's own check for repeated keys takes quadratic time. `Converter` does it instead.
  const composer = new Composer({ schema: "core", stringKeys: true, uniqueKeys: false });
  // The composer would go on after a fault, and a million errors with their stacks fill the heap.
  let firstFault: InputError | undefined;
  Object.assign(composer, {
    onError(at: number | number[] | { offset: number }, _code: string, message: string) {
      const offset = typeof at === "number" ? at : "offset" in at ? at.offset : at[0];
      firstFault ??= syntaxError(source, offset, message);
      throw firstFault;
    },
  });
  let root: ParsedNode | null = null;
  for (const { errors, contents, range } of composer.compose(tokensOf(source))) {
    if (errors.length > 0) throw syntaxError(source, errors[0].pos[0], errors[0].message);
    if (!contents || (isScalar(contents) && contents.source === "")) continue;
    if (root) failAt(source, range[0], "a second document begins here, but a file holds one model");
    root = contents;
  }
  return root;
}

/** Feeds the parser by hand, to refuse a file before its tree fills the heap or the stack. */
function* tokensOf(source: Source) {
  const { documentDepth, yamlCharacters, yamlTokens } = fileLimits;
  const tooLarge = (limit: string) =>
    new InputError(`exceeds the limit of ${limit} for YAML; only strict JSON may be larger`, {
      file: source.file,
    });
  if (source.text.length > yamlCharacters) throw tooLarge(`${yamlCharacters} characters`);
  const lexemes: string[] = [];
  for (const lexeme of new Lexer().lex(source.text)) {
    if (lexemes.push(lexeme) > yamlTokens) throw tooLarge(`${yamlTokens} tokens`);
  }
  const parser = new Parser();
  for (const lexeme of lexemes) {
    for (const token of parser.next(lexeme)) {
      if (token.type === "error") throw syntaxError(source, token.offset, token.message);
      yield token;
    }
    if (parser.stack.length > documentDepth + 2) {
      failAt(source, parser.offset, `nesting exceeds the limit of ${documentDepth} levels`);
    }
  }
  yield* parser.end();
}

function syntaxError(source: Source, offset: number, message: string): InputError {
  const hint = source.text.slice(offset).trim() === "" ? ". Is the file truncated?" : "";
  return new InputError(message.slice(0, 200) + hint, placeAt(source, offset));
}

/** Turns a syntax tree into plain values. */
export class Converter {
  /** The value of each anchor, and its size once all aliases in it are expanded. */
  private readonly anchors = new Map<string, { value: unknown; size: number }>();
  private size = 0;

  constructor(private readonly source: Source) {}

  /** The value of a node. */
  convert(node: ParsedNode | null): unknown {
    if (node === null) return null;
    if (isAlias(node)) {
      const anchor =
        this.anchors.get(node.source) ??
        this.fail(node, `there is no anchor ${quote(node.source)} before this alias`);
      this.size += anchor.size;
      if (this.size > fileLimits.documentBytes) {
        this.fail(
          node,
          `aliases expand the file beyond the limit of ${fileLimits.documentBytes} bytes`,
        );
      }
      return anchor.value;
    }
    const before = this.size;
    // A node counts as a short formula, since each may become a row.
    this.size += 16;
    const value = isMap(node)
      ? this.mapping(node)
      : isSeq(node)
        ? this.list(node)
        : this.scalar(node);
    if (node.anchor) this.anchors.set(node.anchor, { value, size: this.size - before });
    return value;
  }

  /** Goes by the text, so that variables may be called `true` or `no`. */
  private scalar({ source, value, type }: Scalar.Parsed): unknown {
    this.size += source.length;
    if (value === null) return null;
    return type === "PLAIN" ? numberOrText(source) : quotedValue(source);
  }

  private list({ items }: YAMLSeq.Parsed): unknown[] {
    return items.map((item) => {
      const isDashed =
        isSeq(item) &&
        !item.flow &&
        /- +$/.test(this.source.text.slice(Math.max(0, item.range[0] - 8), item.range[0]));
      if (
        isDashed &&
        item.items.length === 1 &&
        isScalar(item.items[0]) &&
        typeof item.items[0].value === "string"
      ) {
        this.fail(
          item,
          'YAML reads "- " as the start of a list, not as a minus: drop the space, or quote the formula',
        );
      }
      return this.convert(item);
    });
  }

  private mapping({ items, flow }: YAMLMap.Parsed): Record<string, unknown> {
    const entries = new Map<string, unknown>();
    let inherited: [string, unknown][] = [];
    for (const { key, value } of items) {
      if (!isScalar(key)) return this.fail(key, "a key must be a name");
      const name = String(key.value);
      if (flow && value === null) this.checkBareKey(key, name);
      if (entries.has(name)) this.fail(key, `the key ${quote(name)} appears twice`);
      entries.set(name, this.convert(value));
      if (name === "<<") inherited = this.merged(key, entries.get(name));
    }
    entries.delete("<<");
    // Unlike assignment, this makes `__proto__` an ordinary key.
    return Object.fromEntries([...inherited, ...entries]);
  }

  /** The entries that a merge key brings in. Those of earlier mappings win. */
  private merged(key: ParsedNode, given: unknown): [string, unknown][] {
    return [given]
      .flat()
      .reverse()
      .flatMap((mapping) =>
        typeof mapping === "object" && mapping !== null && !Array.isArray(mapping)
          ? Object.entries(mapping)
          : this.fail(key, '"<<" takes a mapping, or a list of mappings'),
      );
  }

  /** Between braces, `min: 1,5` and `min:1` are valid YAML: each has a key with no value. */
  private checkBareKey(key: ParsedNode, name: string): void {
    const start = key.range[0];
    const whole = /[+-]?[\d.]+,$/.exec(this.source.text.slice(Math.max(0, start - 24), start))?.[0];
    if (whole && /^\d/.test(name))
      failAt(this.source, start - whole.length, notANumber(whole + name));
    if (name.includes(":")) this.fail(key, `${quote(name)} needs a space after its colon`);
  }

  private fail(node: ParsedNode, reason: string): never {
    return failAt(this.source, node.range[0], reason);
  }
}
