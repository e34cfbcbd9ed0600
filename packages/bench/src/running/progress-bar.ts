const WIDTH = 30;
const CLEAR_REST_OF_LINE = "\x1b[K";

/** An `onProgress` that draws a bar on a terminal, and writes nothing to a pipe or a file. */
export function progressBar(stream: {
  /** Whether a person is watching. */
  readonly isTTY?: boolean;
  /** Prints text. */
  write(text: string): unknown;
}): (finished: number, total: number) => void {
  return (finished, total) => {
    if (!stream.isTTY) return;
    const bar = "█".repeat(Math.floor((WIDTH * finished) / total)).padEnd(WIDTH, "░");
    const line = finished < total ? `${bar} ${finished}/${total} runs` : "";
    stream.write(`\r${line}${CLEAR_REST_OF_LINE}`);
  };
}
