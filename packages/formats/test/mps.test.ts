import { parseModel } from "@inset/formats";
import { expect, test, vi } from "vitest";
import { fixture, refusal, snapshot, warned } from "./helpers.js";

const blend = fixture("blend.mps");
const read = (text, options = {}) => snapshot(parseModel(text, { name: "a.mps", ...options }));
const small = (kind, rest) =>
  `ROWS\n N cost\n ${kind} row\nCOLUMNS\n x row 1\n y row 1\n${rest}\nENDATA`;

test("reads every section", () => {
  expect(read(blend)).toEqual({
    sense: "maximize",
    objective: 7 + 3 * 2 - 2 * 3 - (4 * 2 * 2) / 2 + 2 * 3,
    variables: [
      ["RYE", 0, 4, 0],
      ["OAT", -Infinity, Infinity, 0],
      ["SALT", 0.5, 0.5, 0],
    ],
    rows: [
      ["OVEN", -Infinity, 12, 3 + 1 + 3 * 3 * 4],
      ["DEMAND", 2, 8, 3 - 16],
      ["MASS", 5, 5, 5],
    ],
  });
});

test.each(
  Object.entries({
    "free fields": blend.replace(/ +/g, " "),
    tabs: blend.replace(/ +/g, "\t"),
    "no indentation": blend.replace(/^ +/gm, ""),
    "no names of sets": blend.replace(/ (RHS|RNG|BND) /g, "     "),
    "lower-case keywords": blend.replace(/^[A-Z]+|^ [A-Z]+/gm, (word) => word.toLowerCase()),
    "Fortran exponents": blend.replace("12.0", ".12D+02"),
    "the sense beside its title": blend.replace("OBJSENSE\n    MAX", "OBJSENSE MAXIMIZE"),
    "a $ comment": blend.replace("MI BND       OAT", "MI BND OAT $ no floor"),
    "$ comments that touch their text": blend.replace(/^[^*].*/gm, "$& $$a note on OAT"),
    "a line of $ comment": blend.replace("RANGES", "$ranges come next\nRANGES\n   $just one"),
    "blank names that repeat the last": blend.replace(/(RYE|OAT|RHS)(?= +(MASS|OAT))/g, "   "),
    "PuLP's comment for the sense": `*SENSE:Maximize\n${blend.replace("OBJSENSE\n    MAX\n", "")}`,
    OBJNAME: blend.replace(" N  NOTES\n", "").replace("ROWS", "OBJNAME\n PROFIT\nROWS\n N NOTES"),
    "a column in two stretches": blend.replace(/( +OAT +MASS.*\n)(.*\n)/, "$2$1"),
    QSECTION: blend.replace("QUADOBJ", "QSECTION PROFIT"),
    QMATRIX: blend.replace("QUADOBJ", "QMATRIX\n OAT RYE 1"),
    "the other triangle": blend.replace("RYE       OAT", "OAT RYE"),
  }),
)("is the same with %s", (_, text) => expect(read(text)).toEqual(read(blend)));

test("names in the fixed format may hold spaces", () => {
  const rename = (text) =>
    text.replaceAll("OVEN", "OV N").replaceAll("RYE", "R É").replaceAll("BND", "B D");
  expect(JSON.stringify(read(rename(blend)))).toBe(rename(JSON.stringify(read(blend))));
  expect(refusal(rename(blend).replace("12.0", "1x.0"))).toBe(
    '18:33: expected a number, but found "1x.0"',
  );
});

test("fixed records may have blank names and $ comments too", () => {
  const spaced = blend.replaceAll("DEMAND", "DEMA $");
  const text = spaced
    .replace("RYE       MASS", "          MASS")
    .replace(" N  NOTES", " N  NOTES     $a row that nothing needs")
    .replace("MASS               1.0\n", "MASS               1.0   $the same as for rye\n");
  expect(read(text)).toEqual(read(spaced));
  expect(read(text).rows[1][0]).toBe("DEMA $");
});

test("names may begin with $", () => {
  const rename = (text) => text.replace(/OVEN|RYE|BND|RNG|PROFIT/g, "$$$&");
  const text = rename(blend.replace("ROWS", "OBJNAME\n PROFIT\nROWS"));
  expect(JSON.stringify(read(text))).toBe(rename(JSON.stringify(read(blend))));
});

test.each([
  ["* sense : MAX", "maximize"],
  ["NAME a\r\n*Sense=maximise ", "maximize"],
  ["*SENSE:Minimize", "minimize"],
  ["*OBJSENSE MAX", "minimize"],
  ["* It makes no sense: maximize it", "minimize"],
])("after %j the sense is %s", (comment, sense) => {
  expect(read(`${comment}\n${small("E", "RHS")}`).sense).toBe(sense);
});

// biome-ignore format: a table
test.each([
  ["NAME", "*SENSE:Minimize\nNAME", "a SENSE comment says minimize, but OBJSENSE is followed"],
  ["QUADOBJ", "QUADOBJ\n OAT RYE 1", "QUADOBJ has both triangles"],
  ["RANGES", " B OVEN 1\n   MASS 2 PROFIT 3\nRANGES", 'RHS has 2 sets; the first, "RHS", is used, and "B" is ignored'],
  ["BOUNDS", " B OVEN 1\nRANGES\n C MASS 2\nBOUNDS", 'RANGES has 3 sets; the first, "RNG", is used, and "B" and 1 more'],
  [" MI BND", " UP B RYE 1\n FR RYE\n MI BND", "BOUNDS has 2 sets"],
])("is the same, with a warning, with %j changed to %j", (from, to, message) => {
  expect(warned(blend.replace(from, to))).toEqual({ model: read(blend), warnings: [expect.stringContaining(message)] });
});

test("warnings go to the console unless the caller takes them", () => {
  const warn = vi.spyOn(console, "warn").mockImplementation(() => {});
  const text = small("E", "RHS\n a row 1\n b row 2");
  warned(text);
  read(text);
  expect(warn.mock.calls).toEqual([[expect.stringContaining("a.mps: RHS has 2 sets")]]);
  warn.mockRestore();
});

test("finds each of many names", () => {
  const indices = [...Array(500).keys()];
  const lines = (make) => indices.map(make).join("\n");
  const text = `ROWS\n${lines((i) => ` E r${i}`)}\nCOLUMNS\n${lines((i) => ` a_long_column_${i} r${499 - i} 1`)}\nENDATA`;
  const { rows, variables } = read(text);
  expect(rows).toEqual(indices.map((i) => [`r${i}`, 0, 0, 2 + 499 - i]));
  expect(variables[499][0]).toBe("a_long_column_499");
});

test.each([
  ["G", -2, 5, 7],
  ["L", 2, 3, 5],
  ["L", -2, 3, 5],
  ["E", 2, 5, 7],
  ["E", -2, 3, 5],
  ["L", 1e30, -Infinity, 5],
])("a %s row at 5 with the range %d", (kind, range, lower, upper) => {
  const { rows } = read(small(kind, `RHS\n row 5\nRANGES\n row ${range}`));
  expect(rows[0].slice(1, 3)).toEqual([lower, upper]);
});

test.each([
  ["LO b x -1", -1, Infinity],
  ["FR b x", -Infinity, Infinity],
  ["FR b x 0", -Infinity, Infinity],
  ["UP b x 3\n MI b x", -Infinity, 3],
  ["UP b x 3\n PL b x", 0, Infinity],
  ["UP b x 0", 0, 0],
  ["LO b x 5\n UP b x 4", 5, 4],
  ["UP b x -1\n LO b x -2", -2, -1],
  ["LO b x -1e30\n UP b x 1e20", -Infinity, Infinity],
])("the bounds %j", (bounds, lower, upper) => {
  expect(read(small("E", `BOUNDS\n ${bounds}`)).variables[0].slice(1, 3)).toEqual([lower, upper]);
});

test("a negative upper bound alone frees the lower one, with a warning", () => {
  const warnings = [];
  const { variables } = read(small("E", "BOUNDS\n UP b x -1"), {
    onWarning: (text) => warnings.push(text),
  });
  expect(variables[0].slice(1, 3)).toEqual([-Infinity, -1]);
  expect(warnings).toEqual([expect.stringContaining('a.mps: "x" has a negative upper bound')]);
});

// biome-ignore format: a table
test.each([
  ["    SALT      OVEN", " M 'MARKER' 'INTORG'\n SALT OVEN", '17:2: integer variables are not supported: "SALT"'],
  [" MI BND", " BV BND", '24:2: integer variables are not supported: "OAT"'],
  [" UP BND", " SC BND", 'semi-continuous variables are not supported: "RYE"'],
  [" UP BND", " XX BND", "a bound's kind must be"],
  ["QUADOBJ", "SOS", "26:1: special ordered sets"],
  ["QUADOBJ", "QUADS", 'there is no section "QUADS"'],
  ["QUADOBJ", "QMATRIX", '28:1: the entry for "RYE" and "OAT" has no mirror image'],
  ["QUADOBJ", "QUADOBJ\n RYE OAT 1", '29:1: the entry for "RYE" and "OAT" is given twice'],
  ["QUADOBJ", "QUADOBJ\n OAT RYE 2", "differs from its mirror image"],
  ["QUADOBJ", "QUADOBJ\n OAT RYE 1 SALT 1", '"OAT" and "SALT" has no mirror image'],
  ["QUADOBJ", "QUADOBJ\n              SALT 1", "expected two columns and a value"],
  ["OAT       MASS", "MASS", "15:5: expected a column, and one or two pairs"],
  ["OAT       MASS", "OAT\u00a0      MASS", "Column 8 holds a non-breaking space (U+00A0)"],
  [" E  MASS", " E\u202fMASS", "Column 3 holds a non-breaking space (U+202F)"],
  ["QCMATRIX      OVEN", "QMATRIX", "already has a quadratic section"],
  [" E  MASS", " E  OVEN", '9:5: the row "OVEN" is declared twice'],
  [" E  MASS", " X  MASS", "a row's kind must be"],
  ["OAT       MASS", "OAT       MOSS", '15:15: "MOSS" is not declared in ROWS'],
  ["OAT       MASS  ", "OAT       DEMAND", "two entries in the row"],
  ["    SALT      OVEN", " RYE MASS 2\n SALT OVEN", '16:1: "RYE" is taken up again, and has two entries'],
  ["RHS       MASS", "RHS       OVEN", 'RHS gives "OVEN" twice'],
  [" MI BND       OAT", " LO BND RYE 1e30", '24:1: "RYE" has the lower bound Infinity and the upper bound 4'],
  ["0.25", "0,25", '16:33: "0,25" has a comma'],
  ["    MAX", "    BEST", "OBJSENSE must be MIN or MAX"],
  ["ENDATA\n", "", "the file is truncated"],
  ["ENDATA\n", "ENDATA\nNAME Q\n", "goes on after ENDATA"],
])("refuses %j changed to %j", (from, to, message) => {
  expect(refusal(blend.replace(from, to))).toContain(message);
});
