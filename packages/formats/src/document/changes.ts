import { InputError } from "@inset/core";
import { isRecord, requireKeys, Table } from "@inset/model/internal";
import type { Document } from "./parse.js";

const sections = ["parameters", "tables", "sets"];

/** The document with other data, put in before anything is built or read, so sizes may change. */
export function withChanges(document: Document, changes: unknown): Document {
  const { value } = document;
  if (changes === undefined || !isRecord(value)) return document;
  const declared = sections.flatMap((section) => {
    const entries = value[section];
    return isRecord(entries) ? [[section, Object.entries(entries)] as const] : [];
  });
  const names = declared.flatMap(([, entries]) => entries.map(([name]) => name));
  const given = requireKeys("changes", changes, names);
  for (const [name, data] of Object.entries(given)) {
    if (data instanceof Table && !Object.hasOwn(Object(value.tables), name)) {
      throw new InputError("is not a table, so it cannot come from a file", {
        path: `changes.${name}`,
      });
    }
  }
  const changed = declared.map(([section, entries]) => [
    section,
    Object.fromEntries(
      entries.map(([name, old]) => [name, Object.hasOwn(given, name) ? given[name] : old]),
    ),
  ]);
  return {
    value: { ...value, ...Object.fromEntries(changed) },
    // A fault in a new value is nowhere in the file.
    place({ path = "", ...position }) {
      const [section, name] = path.split(/[.[]/);
      const isNew = sections.includes(section) && Object.hasOwn(given, name);
      return isNew
        ? { path: `changes${path.slice(section.length)}` }
        : document.place({ ...position, path: path || undefined });
    },
  };
}
