/** The most rows of a list or a table that is abridged. */
export const MOST_ROWS = 20;
const LONGEST_NAME = 44;

/** How to lay out a summary. */
export interface Style {
  /** The width of prose and of matrices. */
  readonly width: number;
  /** Whether long lists and names are shown in full. */
  readonly all: boolean;
}

/** Shows the first items of a list, and says how many are left out. */
export function abridged<Item>(
  items: readonly Item[],
  { all }: Style,
  show: (shown: readonly Item[]) => string[],
): string[] {
  if (all || items.length <= MOST_ROWS) return show(items);
  const rest = `… and ${items.length - MOST_ROWS} more, which --all lists`;
  return [...show(items.slice(0, MOST_ROWS)), rest];
}

/** Keeps the end of a long name, where an index or a limit tells it from its neighbours. */
export function shortened(name: string, { all }: Style): string {
  const characters = [...name];
  if (all || characters.length <= LONGEST_NAME) return name;
  const half = LONGEST_NAME / 2;
  return [...characters.slice(0, half - 1), "…", ...characters.slice(-half)].join("");
}
