import type { Problem } from "@inset/core";

type Sense = Problem["sense"];

/** The sense that a word such as MAX or Minimise names, if it names one. */
export function senseNamed(word: string): Sense | undefined {
  if (!/^M(?:IN|AX)(?:IMI[SZ](?:E|ATION)|IMUM)?$/i.test(word)) return undefined;
  return /X/i.test(word) ? "maximize" : "minimize";
}

/** PuLP states the sense only in a comment, `*SENSE:Maximize`, and leaves the costs as they are. */
export function senseInComments(preamble: string): Sense | undefined {
  for (const line of preamble.split(/[\r\n]+/)) {
    const word = /^\*+\s*SENSE(?:\s*[:=]\s*|\s+)(\w+)\s*$/i.exec(line)?.[1];
    const sense = word && senseNamed(word);
    if (sense) return sense;
  }
  return undefined;
}
