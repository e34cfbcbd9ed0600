#!/usr/bin/env node
import { readFileSync } from "node:fs";
import { main } from "../dist/bundle/index.js";

const { version } = JSON.parse(readFileSync(new URL("../package.json", import.meta.url), "utf8"));

// A reader such as `head` may close the pipe before the output ends.
for (const stream of [process.stdout, process.stderr]) {
  stream.on("error", (error) => {
    if (error.code === "EPIPE") return;
    if (stream === process.stdout) console.error(`inset: cannot print: ${error.message}`);
    process.exit(2);
  });
}
process.exitCode = await main(process.argv.slice(2), { version, process });
