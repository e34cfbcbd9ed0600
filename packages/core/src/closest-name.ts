/** The lengths from which a word may hold one, two and three slips and still be recognised. */
const LENGTHS_FOR_SLIPS = [3, 7, 12];
/** Comparing takes quadratic time, and nobody types a longer name. */
const LONGEST_WORD = 100;

/**
 * The known name that a word was probably meant to be, if any is close: the same but for case,
 * hyphens and underscores, or a slip of typing away, or the only one that the word abbreviates.
 */
export function closestName(word: string, known: Iterable<string>): string | undefined {
  if (word.length > LONGEST_WORD) return undefined;
  const typed = plain(word);
  const slips = LENGTHS_FOR_SLIPS.filter((length) => typed.length >= length).length;
  const abbreviated: string[] = [];
  let best: string | undefined;
  let least = slips + 1;
  for (const name of known) {
    const candidate = plain(name);
    if (slips > 0 && candidate.startsWith(typed)) abbreviated.push(name);
    if (Math.abs(candidate.length - typed.length) >= least) continue;
    const distance = editDistance(typed, candidate);
    if (distance < least) [best, least] = [name, distance];
  }
  return best ?? (abbreviated.length === 1 ? abbreviated[0] : undefined);
}

/** A sentence to append that proposes the closest known name, or "" if none is close. */
export function suggestion(word: string, known: Iterable<string>): string {
  const name = closestName(word, known);
  return name === undefined ? "" : `. Did you mean "${name}"?`;
}

function plain(name: string): string {
  return name.toLowerCase().replace(/[-_]/g, "");
}

/** Optimal string alignment: to insert, drop or replace a letter, or swap two, is one edit. */
function editDistance(a: string, b: string): number {
  let earlier: number[] = [];
  let previous = Array.from({ length: b.length + 1 }, (_, index) => index);
  for (let i = 0; i < a.length; i++) {
    const current = [i + 1];
    for (let j = 0; j < b.length; j++) {
      const replaced = previous[j] + (a[i] === b[j] ? 0 : 1);
      const swapped = a[i] === b[j - 1] && a[i - 1] === b[j] ? earlier[j - 1] + 1 : Infinity;
      current.push(Math.min(replaced, swapped, previous[j + 1] + 1, current[j] + 1));
    }
    [earlier, previous] = [previous, current];
  }
  return previous[b.length];
}
