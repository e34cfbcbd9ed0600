const { fstatSync, writeSync } = require("node:fs");

/**
 * Standard output (1) or standard error (2). Only a terminal gets Node's stream, since loading the
 * streams is a tenth of the time that a small model takes.
 */
exports.outputTo = (descriptor) => {
  const isDevice = fstatSync(descriptor).isCharacterDevice();
  const stream = isDevice && (descriptor === 1 ? process.stdout : process.stderr);
  return stream.isTTY ? stream : { write: (text) => writeAll(descriptor, Buffer.from(text)) };
};

function writeAll(descriptor, bytes) {
  for (let written = 0; written < bytes.length; ) {
    try {
      written += writeSync(descriptor, bytes, written);
    } catch (error) {
      // A reader such as `head` may close the pipe before the output ends.
      if (error.code === "EPIPE") return;
      if (error.code !== "EAGAIN") {
        console.error(`inset: cannot print: ${error.message}`);
        process.exit(2);
      }
      // The pipe is full: give its reader a millisecond.
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
    }
  }
}
