// A typedoc plugin that arranges the reference by topic. A package makes a poor page: some are
// far too long, and others only export again what is defined elsewhere.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { Comment, Converter, DeclarationReflection, ReflectionKind, Renderer } from "typedoc";
import { TOPICS } from "./topics.js";

/** What the entry points are called once installed. The others are all in `inset`. */
const IMPORTS = {
  "bench/src": "inset/bench",
  "cli/src": "@inset/cli",
  "kit/src": "inset/kit",
  "model/src/intervals": "inset/intervals",
  "testing/src": "inset/testing",
};

const SOURCES = Object.values(TOPICS)
  .flatMap(Object.entries)
  .flatMap(([topic, starts]) => starts.map((start) => ({ topic, start })))
  .sort((a, b) => b.start.length - a.start.length);

const slugOf = (topic) => topic.toLowerCase().replace("σ", "sigma").replaceAll(/\W+/g, "-");

export function byTopic(app) {
  app.converter.on(Converter.EVENT_RESOLVE_BEGIN, ({ project }) => regroup(project));
  // By now the pages' addresses are fixed, so their modules can take their titles.
  app.renderer.on(Renderer.EVENT_BEGIN, ({ project }) => {
    for (const { topic } of SOURCES) {
      const page = project.children.find(({ name }) => name === slugOf(topic));
      if (page) page.name = topic;
    }
  });
  app.renderer.on(Renderer.EVENT_END_PAGE, (page) => {
    page.contents = compact(page.contents);
  });
  app.renderer.on(Renderer.EVENT_END, (event) => writeIndex(event, app.renderer.router));
}

function regroup(project) {
  const entryPoints = [...project.children];
  const pages = new Map();
  for (const entryPoint of entryPoints) {
    for (const entry of [...(entryPoint.children ?? [])]) {
      const target = entry.isReference() ? entry.getTargetReflectionDeep() : entry;
      if (target !== entry && target.name === entry.name) continue;
      const topic = topicOf(target);
      if (!pages.has(topic)) pages.set(topic, { page: addPage(project, topic), from: new Set() });
      const { page, from } = pages.get(topic);
      move(entry, page);
      dropInherited(entry);
      from.add(`\`${IMPORTS[entryPoint.name] ?? "inset"}\``);
    }
  }
  for (const { page, from } of pages.values()) {
    page.comment = new Comment([{ kind: "text", text: `Import from ${[...from].join(" or ")}.` }]);
  }
  for (const entryPoint of entryPoints) project.removeReflection(entryPoint);
}

function topicOf(entry) {
  const { packageName, packagePath } = entry.project.getSymbolIdFromReflection(entry);
  const file = packagePath.replace(/^src\/|\.ts$/g, "");
  const path = `${packageName.replace("@inset/", "")}/${file}#${entry.name}`;
  const source = SOURCES.find(({ start }) => path.startsWith(start));
  if (!source) throw new Error(`${path} has no page. Add it to docs/reference/topics.js.`);
  return source.topic;
}

function addPage(project, topic) {
  const page = new DeclarationReflection(slugOf(topic), ReflectionKind.Module, project);
  project.registerReflection(page, undefined, undefined);
  project.addChild(page);
  return page;
}

function move(entry, page) {
  const { parent, project } = entry;
  parent.removeChild(entry);
  // Typedoc has no call for this, and would remove the entry along with its old parent.
  const siblings = project.reflectionChildren.get(parent.id);
  siblings.splice(siblings.indexOf(entry.id), 1);
  entry.parent = page;
  page.addChild(entry);
}

/** A type that inherits more methods than this only links to its base. */
const MOST_INHERITED = 10;

function dropInherited({ children = [], project }) {
  const inherited = children.filter(
    (member) => member.flags.isInherited && member.kindOf(ReflectionKind.Method),
  );
  if (inherited.length <= MOST_INHERITED) return;
  for (const member of inherited) project.removeReflection(member);
}

/** A table of parameters that has no descriptions. */
const BARE_PARAMETERS = /^\| Parameter \| Type \|\n.*\n((?:\|.*\n)+)/gm;
/** A heading above a type of one line. */
const TYPE_HEADING =
  /^#{4,} (Returns|Extends|Inherited from|Overrides)\n\n(?:- )?(?!```)([[`].*\n)(?=\n|$)/gm;

/** Puts on one line what does not need a heading or a table. */
function compact(markdown) {
  const inline = (row) => row.slice(2, -2).replace(" | ", ": ");
  return markdown
    .replaceAll(/^(?:#{4,} (?:Type Parameters|Parameters|Get Signature)|\*\*\*)\n\n/gm, "")
    .replaceAll(
      BARE_PARAMETERS,
      (_, rows) => `Takes ${rows.trim().split("\n").map(inline).join(", ")}\n`,
    )
    .replaceAll(TYPE_HEADING, "$1 $2")
    .replaceAll(/^(Takes `.*)\n\nReturns /gm, "$1, and returns ");
}

/** The front page lists every entry, and `sidebar.json` every page. */
function writeIndex({ project, outputDirectory }, router) {
  const lines = ["# API reference", "Every public name, by topic."];
  const sidebar = Object.entries(TOPICS).map(([group, topics]) => {
    lines.push(`## ${group}`);
    const items = Object.keys(topics).map((topic) => {
      const page = project.children.find(({ name }) => name === topic);
      if (!page) throw new Error(`"${topic}" is empty. Remove it from docs/reference/topics.js.`);
      const entries = page.groups.flatMap(({ children }) => children);
      const links = entries.map((entry) => `[${entry.name}](${router.getFullUrl(entry)})`);
      lines.push(`**[${topic}](${router.getFullUrl(page)})**`, `${links.join(" ")} {.names}`);
      return { text: topic, link: `/api/${slugOf(topic)}` };
    });
    return { text: group, collapsed: false, items };
  });
  writeFileSync(join(outputDirectory, "index.md"), `${lines.join("\n\n")}\n`);
  writeFileSync(join(outputDirectory, "sidebar.json"), JSON.stringify(sidebar));
}
