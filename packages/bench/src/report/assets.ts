/** The report's style sheet. */
export const STYLE = `
body { font: 15px/1.5 system-ui, sans-serif; color: #1b1b1b; background: white;
  max-width: 1100px; margin: 2rem auto; padding: 0 1rem; overflow-wrap: break-word }
h2 { margin: 2.5rem 0 0.5rem; font-size: 1.2rem }
figure { margin: 0 }
figcaption, .legend { color: #555; max-width: 50rem }
.caveat { border-left: 4px solid #e69f00; padding-left: 0.75rem }
.scroll { overflow: auto; max-height: 36rem }
table { border-collapse: collapse; font-size: 13px; font-variant-numeric: tabular-nums }
th, td { padding: 0.25rem 0.6rem; text-align: left; border-bottom: 1px solid #e3e3e3 }
th { position: sticky; top: 0; background: #f3f3f3; white-space: nowrap }
th button { all: unset; cursor: pointer }
th button:focus-visible { outline: auto }
th[aria-sort="ascending"] button::after { content: " ▲" }
th[aria-sort="descending"] button::after { content: " ▼" }
.number { text-align: right }
#runs td { white-space: nowrap }
`;

/** Sorts tables by a click on a heading, with absent values last, and saves figures. */
export const SCRIPT = `
const collator = new Intl.Collator(undefined, { numeric: true });
for (const heading of document.querySelectorAll("th")) {
  heading.addEventListener("click", () => {
    const sign = heading.ariaSort === "ascending" ? -1 : 1;
    for (const other of heading.parentNode.children) other.ariaSort = null;
    heading.ariaSort = sign > 0 ? "ascending" : "descending";
    const body = heading.closest("table").tBodies[0];
    const rows = [...body.rows].sort((first, second) => {
      const [a, b] = [first, second].map((row) => row.cells[heading.cellIndex]);
      const absence = ("absent" in a.dataset) - ("absent" in b.dataset);
      const difference = Number.parseFloat(a.title) - Number.parseFloat(b.title);
      return absence || sign * (difference || collator.compare(a.textContent, b.textContent));
    });
    for (const row of rows) body.append(row);
  });
}
for (const button of document.querySelectorAll("[data-file]")) {
  button.addEventListener("click", () => {
    const svg = new XMLSerializer().serializeToString(button.closest("figure").querySelector("svg"));
    const link = document.createElement("a");
    link.href = URL.createObjectURL(new Blob([svg], { type: "image/svg+xml" }));
    link.download = button.dataset.file;
    link.click();
  });
}
`;
