#!/usr/bin/env node
// This folder is CommonJS, which spares the start of Node's module loader.
const { main } = require("../dist/bundle/index.cjs");
const { version } = require("../package.json");

// A reader such as `head` may close the pipe before the output ends.
for (const stream of [process.stdout, process.stderr]) {
  stream.on("error", (error) => {
    if (error.code === "EPIPE") return;
    if (stream === process.stdout) console.error(`inset: cannot print: ${error.message}`);
    process.exit(2);
  });
}

// Node would end with code 0 if it ran out of work before the command had finished.
function reportStall() {
  console.error("inset: a module awaits a promise that never settles");
  process.exitCode = 2;
}
process.once("beforeExit", reportStall);

main(process.argv.slice(2), { version, process }).then((code) => {
  process.off("beforeExit", reportStall);
  process.exitCode = code;
});
