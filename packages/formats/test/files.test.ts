import { gzipSync } from "node:zlib";
import { InputError } from "@inset/core";
import { parseModel } from "@inset/formats";
import fc from "fast-check";
import { describe, expect, test, vi } from "vitest";
import { loadModel } from "../src/lazy.js";
import { binaryTank, fixture, refusal, samples, snapshot } from "./helpers.js";

// Many of these files are in a code page, and each would print its warning.
vi.spyOn(console, "warn").mockImplementation(() => {});

const utf16 = (text) => Buffer.from(text, "utf16le");
const forms = {
  bytes: (text) => Buffer.from(text),
  "an ArrayBuffer": (text) => new TextEncoder().encode(text).buffer,
  "a byte-order mark": (text) => Buffer.from(`\ufeff${text}`),
  "a byte-order mark in a string": (text) => `\ufeff${text}`,
  "UTF-16LE": (text) => utf16(`\ufeff${text}`),
  "UTF-16BE": (text) => utf16(`\ufeff${text}`).swap16(),
  "UTF-16 with no mark": utf16,
  "Windows-1252": (text) => Buffer.from(text, "latin1"),
  CRLF: (text) => text.replaceAll("\n", "\r\n"),
  CR: (text) => text.replaceAll("\n", "\r"),
  "blank lines around": (text) => `\n${text}\n \n`,
  gzip: (text) => gzipSync(text),
  "gzip in two members": (text) =>
    Buffer.concat([gzipSync(text.slice(0, 99)), gzipSync(text.slice(99))]),
};

describe.each(samples)("%s", (name) => {
  const text = fixture(name);
  const clean = snapshot(parseModel(text, { name }));

  test.each(Object.entries(forms))("is the same as %s, under any name", async (_, save) => {
    for (const other of [name, `${name}.gz`.toUpperCase(), "model.txt", undefined]) {
      expect(snapshot(parseModel(save(text), { name: other }))).toEqual(clean);
    }
    expect(snapshot(await loadModel(save(text), { name }))).toEqual(clean);
  });
});

describe("code pages", () => {
  const withName = (bytes) =>
    Buffer.from(`variables:\n  ${bytes}: {}\nminimize: 0 # \xe0\xe1\xe2\n`, "latin1");

  test("Windows-1252 is assumed, with a warning", () => {
    const warnings = [];
    const problem = parseModel(withName("c\x9cur"), { onWarning: (text) => warnings.push(text) });
    expect(problem.variables.name(0)).toBe("cœur");
    expect(warnings).toEqual([expect.stringContaining("Windows-1252")]);
  });

  test("another script needs its encoding", () => {
    const bytes = withName("\xf6\xe5\xed\xe0");
    expect(refusal(bytes)).toContain("2:3: this is not UTF-8");
    expect(parseModel(bytes, { encoding: "windows-1251" }).variables.name(0)).toBe("цена");
    expect(refusal(bytes, { encoding: "runes" })).toContain('the encoding "runes" is unknown');
  });
});

test.each([
  ["", "the file is empty"],
  ["Dear reader,\n", "not a model in a known format"],
  ["# nothing\n", "holds no model"],
  [Buffer.from([0xff, 0xfe, 0, 0, 65, 0, 0, 0]), "UTF-32"],
  [{ variables: {} }, "must be a string"],
])("refuses %j", (contents, message) => expect(refusal(contents)).toContain(message));

test("the format option overrides the extension", () => {
  expect(parseModel(fixture("tank.nl"), { name: "a.json", format: "nl" }).sense).toBe("maximize");
  expect(refusal("x", { format: "lp" })).toContain("format: must be nl, mps, yaml or json");
});

test("gzip data with a changed byte is refused by its checksum", () => {
  const bytes = gzipSync(fixture("tank.nl"), { level: 0 });
  bytes.write("5", bytes.indexOf("400"));
  expect(refusal(bytes)).toContain("damaged");
});

test("a gzip bomb is refused", () => {
  const member = gzipSync(Buffer.alloc(2 ** 22));
  const bomb = Buffer.concat(Array(1000).fill(member));
  expect(refusal(bomb)).toContain("expands to more than the limit");
});

const files = [
  ...samples.map((name) => [name, Buffer.from(fixture(name))]),
  ["binary.nl", binaryTank()],
  ["tank.nl.gz", gzipSync(fixture("tank.nl"))],
];

// YAML has no end mark, so a cut can leave a valid, shorter model.
test.each(files.filter(([name]) => name !== "box.yaml"))(
  "%s is refused wherever it is cut",
  (name, bytes) => {
    const needed = /mps|json/.test(name) ? bytes.length - 1 : bytes.length;
    for (let length = 0; length < needed; length++) {
      expect(refusal(bytes.subarray(0, length), { name })).toContain(name);
    }
  },
);

test.each(files)("each mutant of %s is a sound problem, or an InputError", (name, bytes) => {
  const words = [
    "",
    "",
    "0",
    "1",
    "9",
    "-",
    "1e999",
    "99999999999",
    " ",
    "\n",
    "\0",
    "\xff",
    ",",
    ":",
    "[",
    "*",
    '"',
    "o54\n",
    "v",
  ];
  const edit = fc.tuple(fc.noBias(fc.nat(bytes.length)), fc.nat(4), fc.constantFrom(...words));
  const outcomes = new Set();
  const property = fc.property(fc.array(edit, { minLength: 1, maxLength: 3 }), (edits) => {
    const text = edits.reduce(
      (whole, [at, cut, word]) => whole.slice(0, at) + word + whole.slice(at + cut),
      bytes.toString("latin1"),
    );
    try {
      const { variables, rows } = snapshot(parseModel(Buffer.from(text, "latin1"), { name }));
      outcomes.add("read");
      return [...variables, ...rows].every(
        ([, lower, upper]) => lower < Infinity && upper > -Infinity,
      );
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      outcomes.add("refused");
      return error.place.file === name;
    }
  });
  fc.assert(property, { seed: 1, numRuns: 400 });
  expect(outcomes.size).toBe(2);
});
