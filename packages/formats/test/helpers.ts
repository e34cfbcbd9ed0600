import { readFileSync } from "node:fs";
import { InputError } from "@inset/core";
import { parseModel } from "@inset/formats";

export const samples = ["tank.nl", "blend.mps", "box.yaml", "box.json"];

export const fixture = (name) => readFileSync(new URL(`fixtures/${name}`, import.meta.url), "utf8");

/** All that a problem says, with its functions taken at a point, in the user's sense. */
export function snapshot(problem, point = problem.variables.start.map((_, index) => 2 + index)) {
  const { sense, variables, constraints } = problem;
  const rows = new Float64Array(constraints.lower.length);
  const value = problem.evaluate(Float64Array.from(point), rows);
  const table = ({ name, lower, upper }, third) =>
    Array.from(lower, (least, index) => [name(index), least, upper[index], third[index]]);
  return {
    sense,
    objective: sense === "maximize" ? -value : value,
    variables: table(variables, variables.start),
    rows: table(constraints, rows),
  };
}

/** The message with which a model is refused. */
export function refusal(contents, options = {}) {
  try {
    parseModel(contents, options);
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
  throw new Error("The model was accepted");
}

/** The warnings with which a model is read, and all that it says. */
export function warned(contents, options = {}) {
  const warnings = [];
  const problem = parseModel(contents, { ...options, onWarning: (text) => warnings.push(text) });
  return { model: snapshot(problem), warnings };
}

/** An .nl file with two free variables and an objective whose records are given with spaces. */
export function nlWithObjective(records) {
  const header =
    "g3 1 1 0\n 2 0 1 0 0\n 0 1\n 0 0\n 0 2 0\n 0 0 0 1\n 0 0 0 0 0\n 0 0\n 0 0\n 0 0 0 0 0\n";
  return `${header}O0 0\n${records.replaceAll(" ", "\n")}\nb\n3\n3\n`;
}

/** tank.nl in the binary form. */
export function binaryTank({ littleEndian = true, kind = "b" } = {}) {
  const lines = fixture("tank.nl").split("\n");
  const header = `${kind}${lines.slice(0, 10).join("\n").slice(1)}\n`.replace(
    " 0 0 0 1",
    ` 0 0 ${littleEndian ? 1 : 2} 1`,
  );
  const number = (size, setter) => (value) => {
    const view = new DataView(new ArrayBuffer(size));
    view[setter](0, Number(value), littleEndian);
    return Buffer.from(view.buffer);
  };
  const [short, int, real] = [
    number(2, "setInt16"),
    number(4, "setInt32"),
    number(8, "setFloat64"),
  ];
  const word = (text) => Buffer.concat([int(text.length), Buffer.from(text)]);
  const chunks = [Buffer.from(header)];
  let segment = "";
  for (const line of lines.slice(10, -1).map((text) => text.split("\t")[0])) {
    const hasKey = /^[a-z]/i.test(line) || (/^[rb]/.test(segment) && /^\d/.test(line));
    if (/^[A-Zdxrbk]/.test(line)) segment = line;
    const key = hasKey ? line[0] : "";
    const fields = line.slice(key.length).split(" ").filter(Boolean);
    if (line === "n2") chunks.push(Buffer.from("s"), short(2));
    else if (line === "n3") chunks.push(Buffer.from("l"), int(3));
    else {
      const kinds =
        { S: [int, int, word], n: [real], o: [kind === "z" ? short : int] }[key] ??
        (/\d/.test(key)
          ? [real, real]
          : key || segment.startsWith("S1")
            ? [int, int, int]
            : [int, real]);
      chunks.push(Buffer.from(key), ...fields.map((field, index) => kinds[index](field)));
    }
  }
  return Buffer.concat(chunks);
}
