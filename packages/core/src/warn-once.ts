const given = new Set<string>();

/** Warns of doubtful input on the console, once for each text, so that a loop does not flood it. */
export function warnOnce(message: string): void {
  if (given.has(message)) return;
  given.add(message);
  console.warn(`Inset: ${message}`);
}
