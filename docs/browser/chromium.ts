import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";

const FLAGS = [
  "--disable-gpu",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
];

/** Starts `$CHROMIUM`, or else the `chromium` on the path. */
export function launchChromium() {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const onPath = folders.map((folder) => join(folder, "chromium")).find(existsSync);
  const found = process.env.CHROMIUM || onPath;
  if (!found) throw new Error("Put chromium on PATH, or set CHROMIUM to the browser's full path.");
  return chromium.launch({ executablePath: found, args: FLAGS });
}
