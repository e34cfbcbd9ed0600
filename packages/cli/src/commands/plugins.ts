import { InputError } from "@inset/solver";
import type { Host } from "../host.js";
import { unknownName } from "../input/errors.js";
import { flagOf, nameSpelledBy } from "../input/settings.js";
import { paragraphs, print, table } from "../output/text.js";
import { catalogue, optionsOf, type Part, standardParts } from "../parts/catalogue.js";
import { isKind, type Kind, kindNames, kinds } from "../parts/kinds.js";
import { presets } from "../parts/presets.js";

const NAME_WIDTH = 24;

const USAGE = [
  "* stands in where a method needs such a part and none is named.",
  "Options go in parentheses, as in --margin 'fromSigma(sigma=stronglyConvex(2))'.",
  "`inset plugins NAME` shows the options of a part, or of all parts of a kind.",
];

/** `inset plugins`: all parts in brief, or some with their options. */
export function pluginsCommand(name: string | undefined, { process }: Host): void {
  print(process.stdout, paragraphs(name === undefined ? overview() : details(name)));
}

function overview(): string[][] {
  const ready = Object.entries(presets).map(([name, summary]) => line(name, summary));
  return [
    ["Presets (--method)", ...ready],
    ...kindNames.map((kind) => [
      heading(kind),
      ...partsOf(kind).map(([name, { summary }]) =>
        line(name === standardParts[kind] ? `${name} *` : name, summary),
      ),
    ]),
    USAGE,
  ];
}

function details(word: string): string[][] {
  const part = catalogue.get(word);
  if (part) return [[heading(part.kind), ...describe(word, part)]];
  const chosen = kindNames.filter((kind) =>
    nameSpelledBy(word, [kind, kind.replaceAll(" ", ""), kinds[kind].setting]),
  );
  if (chosen.length === 0) {
    const settings = new Set(kindNames.map((kind) => kinds[kind].setting));
    throw new InputError(unknownName("part", word, [...settings, ...catalogue.keys()]));
  }
  return chosen.map((kind) => [
    heading(kind),
    ...partsOf(kind).flatMap(([name, part]) => describe(name, part)),
  ]);
}

function describe(name: string, part: Part): string[] {
  const options = optionsOf(part).map(({ name, types, required }) => {
    const standard = isKind(types[0]) && standardParts[types[0]];
    const note = !required ? "" : standard ? ` (default ${standard})` : " (required)";
    return [`      ${name}`.padEnd(NAME_WIDTH), types.join(" or ") + note];
  });
  return [line(name, part.summary), ...table("<<", options)];
}

function partsOf(kind: Kind): [string, Part][] {
  return [...catalogue].filter(([, part]) => part.kind === kind);
}

function heading(kind: Kind): string {
  const plural = `${kind.replace(/y$/, "ie").replace(/ch$/, "che")}s`;
  return `${plural[0].toUpperCase()}${plural.slice(1)} (${flagOf(kinds[kind].setting)})`;
}

function line(name: string, summary: string): string {
  return `  ${name.padEnd(NAME_WIDTH)} ${summary}`;
}
