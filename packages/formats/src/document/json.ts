import { quote } from "../input/messages.js";
import { fileLimits } from "../limits.js";
import { failAt, type Source } from "./source.js";

/**
 * The value of a text in strict JSON, or undefined if it is not that. Repeated keys, of which
 * `JSON.parse` would keep the last, and nesting past the limits are refused.
 */
export function parseJson(source: Source, revive: (text: string) => unknown): unknown {
  checkStructure(source);
  try {
    return JSON.parse(source.text, (_, value) =>
      typeof value === "string" ? revive(value) : value,
    );
  } catch {
    return undefined;
  }
}

/** The text with its comments, which editors allow in JSON, turned into spaces. */
export function withoutComments(text: string): string {
  const kept: string[] = [];
  let from = 0;
  for (let offset = 0; offset < text.length; offset++) {
    if (text[offset] === '"') offset = closingQuote(text, offset);
    if (text[offset] !== "/" || (text[offset + 1] !== "/" && text[offset + 1] !== "*")) continue;
    const closer = text[offset + 1] === "/" ? "\n" : "*/";
    const found = text.indexOf(closer, offset + 2);
    const end = found < 0 ? text.length : found + closer.length;
    kept.push(
      text.slice(from, offset),
      text.slice(offset, end).replace(/.+/g, (line) => " ".repeat(line.length)),
    );
    from = end;
    offset = end - 1;
  }
  return kept.join("") + text.slice(from);
}

function checkStructure(source: Source): void {
  const { text } = source;
  const { documentDepth, jsonItems } = fileLimits;
  const open: (Set<string> | undefined)[] = [];
  const colon = /\s*:/y;
  let items = 0;
  for (let offset = 0; offset < text.length; offset++) {
    const character = text[offset];
    if (character === "{" || character === "[") {
      items++;
      if (open.push(undefined) > documentDepth)
        failAt(source, offset, `nesting exceeds the limit of ${documentDepth} levels`);
    } else if (character === "}" || character === "]") open.pop();
    else if (character === '"') {
      const start = offset;
      offset = closingQuote(text, start);
      colon.lastIndex = offset + 1;
      if (open.length > 0 && colon.test(text)) {
        const key = unescaped(text.slice(start + 1, offset));
        const keys = open.at(-1) ?? new Set();
        if (keys.has(key)) failAt(source, start, `the key ${quote(key)} appears twice`);
        open[open.length - 1] = keys.add(key);
      } else items++;
    }
    if (items > jsonItems)
      failAt(source, offset, `lists, objects and strings exceed the limit of ${jsonItems}`);
  }
}

function closingQuote(text: string, opening: number): number {
  let offset = opening + 1;
  while (offset < text.length && text[offset] !== '"') offset += text[offset] === "\\" ? 2 : 1;
  return offset;
}

function unescaped(key: string): string {
  try {
    return key.includes("\\") ? JSON.parse(`"${key}"`) : key;
  } catch {
    return key;
  }
}
