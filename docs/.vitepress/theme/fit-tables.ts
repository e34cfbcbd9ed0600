/** Shows each table that is wider than the page as a list of its rows. CSS cannot tell which are. */
export function fitTables(): void {
  const tables = [
    ...document.querySelectorAll<HTMLTableElement>(".vp-doc table:not(.playground *)"),
  ];
  for (const table of tables) table.classList.remove("stacked");
  for (const table of tables.filter(({ scrollWidth, clientWidth }) => scrollWidth > clientWidth)) {
    const [head, ...rows] = table.rows;
    const labels = [...head.cells].map(labelOf);
    for (const cell of rows.flatMap(({ cells }) => [...cells])) {
      cell.dataset.label = labels[cell.cellIndex];
    }
    table.classList.add("stacked");
  }
}

/** KaTeX writes each formula three times over. */
function labelOf(heading: Element): string {
  const copy = document.importNode(heading, true);
  for (const hidden of copy.querySelectorAll(".katex-mathml")) hidden.remove();
  return copy.textContent;
}
