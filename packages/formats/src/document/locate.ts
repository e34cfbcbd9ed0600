import type { Place } from "@inset/core";
import { isMap, isScalar, isSeq, type ParsedNode, type Scalar } from "yaml";

/** The offset in the file of a place in a model: a path, and perhaps a column in its formula. */
export function locate(text: string, root: ParsedNode, { path = "", column }: Place): number {
  let node: ParsedNode | null = root;
  let offset = root.range[0];
  let rest = `.${path}`;
  for (let child = childOn(node, rest); child; child = childOn(node, rest)) {
    ({ node, offset } = child);
    rest = rest.slice(child.step.length);
  }
  return rest === "" && column !== undefined && isScalar(node)
    ? offsetInScalar(text, node, column - 1)
    : offset;
}

/** The child to which a path leads first. Keys may hold dots, so the longest that fits is taken. */
function childOn(parent: ParsedNode | null, path: string) {
  if (isSeq(parent)) {
    const step = /^\[(\d+)\]/.exec(path);
    const node = step && parent.items.at(Number(step[1]));
    return node ? { node, offset: node.range[0], step: step[0] } : undefined;
  }
  if (!isMap(parent)) return undefined;
  return parent.items
    .map(({ key, value }) => ({ node: value, offset: key.range[0], step: `.${key}` }))
    .filter(({ step }) => path.startsWith(step) && /^(?:$|[.[])/.test(path.slice(step.length)))
    .sort((a, b) => b.step.length - a.step.length)
    .at(0);
}

/** Folding changes only white space, so the other characters of value and source pair up. */
function offsetInScalar(
  text: string,
  { source, type, range }: Scalar.Parsed,
  index: number,
): number {
  const isQuoted = type === "QUOTE_DOUBLE" || type === "QUOTE_SINGLE";
  const start = type?.startsWith("BLOCK")
    ? text.indexOf("\n", range[0])
    : range[0] + Number(isQuoted);
  const unit = type === "QUOTE_DOUBLE" ? /\\(?:u\w{4}|x\w\w|[\s\S])|\S/g : /\S/g;
  let before = source.slice(0, index).replace(/\s+/g, "").length;
  let end = start;
  for (const match of text.slice(start, range[1] - Number(isQuoted)).matchAll(unit)) {
    if (/^\\[nrt\s]/.test(match[0])) continue;
    if (before-- === 0) return start + match.index;
    end = start + match.index + match[0].length;
  }
  return end;
}
