#!/usr/bin/env node
// This folder is CommonJS, which spares the start of Node's module loader.
const { main } = require("../dist/bundle/index.cjs");
const { version } = require("../package.json");
const { outputTo } = require("./output.js");

const host = {
  version,
  process: {
    env: process.env,
    get stdin() {
      return process.stdin;
    },
    stdout: outputTo(1),
    stderr: outputTo(2),
    on: process.on.bind(process),
    off: process.off.bind(process),
  },
};

// Node would end with code 0 if it ran out of work before the command had finished.
function reportStall() {
  console.error("inset: a module awaits a promise that never settles");
  process.exitCode = 2;
}
process.once("beforeExit", reportStall);

main(process.argv.slice(2), host).then((code) => {
  process.off("beforeExit", reportStall);
  process.exitCode = code;
});
