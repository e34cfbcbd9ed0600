import { createHash } from "node:crypto";
import type { StudyDescription } from "../records/format.js";
import { SCRIPT, STYLE } from "./assets.js";
import type { Figure } from "./figures.js";
import { type Cell, formatCell, isAbsent, type Table } from "./table.js";

/** Text that is already HTML. Anything else that enters the page is escaped. */
class Markup {
  readonly source: string;

  constructor(source: string) {
    this.source = source;
  }
}

type Content = string | number | Markup | readonly Content[];

function render(content: Content): string {
  if (content instanceof Markup) return content.source;
  if (typeof content === "object") return content.map(render).join("");
  return String(content).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

function html(parts: TemplateStringsArray, ...contents: Content[]): Markup {
  return new Markup(String.raw({ raw: parts }, ...contents.map(render)));
}

/** What the page shows. */
export interface PageContents {
  readonly study: StudyDescription;
  readonly caveats: readonly string[];
  readonly summary: Table;
  readonly figures: readonly Figure[];
  /** Further tables, by their titles. */
  readonly tables: Readonly<Record<string, Table>>;
}

/** The report as one page, whose own policy forbids it to load anything. */
export function renderPage({ study, caveats, summary, figures, tables }: PageContents): string {
  const digest = createHash("sha256").update(SCRIPT).digest("base64");
  const policy = `default-src 'none'; style-src 'unsafe-inline'; script-src 'sha256-${digest}'`;
  const sections = Object.entries(tables).map(
    ([title, table]) =>
      html`<section id="${title.toLowerCase()}"><h2>${title}</h2>${tableOf(table)}</section>`,
  );
  return html`<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<title>${study.name}</title>
<style>${new Markup(STYLE)}</style>
<h1>${study.name}</h1>
<p>Problems: ${study.problems.length}. ε: ${study.epsilons.map(formatCell).join(", ")}.
Each solve has ${study.timeLimit} s and ${study.memoryLimit} MiB. Its time is the fastest of
${study.repeatFor} s of repeats. Study ${study.fingerprint.slice(0, 12)}.</p>
${caveats.map((caveat) => html`<p class="caveat">${caveat}</p>`)}
${tableOf(summary)}
<p class="legend"><b>Reached:</b> the gap is within ε·max(1, |optimum|) and the violation within
${formatCell(study.tolerance)}, as the harness measures them. <b>Exact:</b> also, no inequality or
bound is violated at all. <b>Proved:</b> reached, with a bound on the optimum. <b>False:</b> the
solver claimed what is not so. <b>Broke:</b> it crashed, hung or ran out of memory. Medians are over
each solver's own reached runs. Calls are evaluations plus gradients.</p>
${figures.map(figureOf)}
${sections}
<script>${new Markup(SCRIPT)}</script>
</html>
`.source;
}

function figureOf({ file, title, caption, svg }: Figure): Markup {
  return html`<h2>${title}</h2>
<figure><figcaption>${caption} <button data-file="${file}">Save as SVG</button></figcaption>
${new Markup(svg)}</figure>
`;
}

function tableOf(table: Table): Markup {
  const headings = Object.keys(table[0] ?? {});
  const head = headings.map((heading) => {
    const kind = table.some((row) => typeof row[heading] === "number") ? "number" : "text";
    return html`<th class="${kind}"><button>${heading}</button></th>`;
  });
  const rows = table.map((row) => html`<tr>${headings.map((name) => cellOf(row[name]))}</tr>\n`);
  return html`<div class="scroll"><table><thead><tr>${head}</tr></thead><tbody>${rows}</tbody></table></div>`;
}

function cellOf(cell: Cell): Markup {
  if (isAbsent(cell)) return html`<td data-absent></td>`;
  if (typeof cell !== "number") return html`<td>${formatCell(cell)}</td>`;
  return html`<td class="number" title="${cell}">${formatCell(cell)}</td>`;
}
