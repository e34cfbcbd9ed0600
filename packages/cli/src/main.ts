import { exitCodes, type Host } from "./host.js";
import { isInputError } from "./input/errors.js";
import { complainOf } from "./output/text.js";

/** Runs the `inset` command with these arguments, and resolves to its exit code. */
export async function main(words: readonly string[], host: Host): Promise<number> {
  try {
    // The AMPL protocol has a syntax of its own, which no parser of flags accepts.
    if (words.includes("-AMPL") || words[0] === "-s" || words[0] === "-=") {
      const { answerAmpl } = await import("./ampl/protocol.js");
      return await answerAmpl(words, host);
    }
    const { runProgram } = await import("./program.js");
    return await runProgram(words, host);
  } catch (error) {
    if (!isInputError(error)) throw error;
    complainOf(host, error);
    return exitCodes.badInput;
  }
}
