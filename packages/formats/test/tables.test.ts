import fs from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { InputError } from "@inset/core";
import { filesIn, parseTable } from "@inset/formats";
import fc from "fast-check";
import { describe, expect, onTestFinished, test } from "vitest";

const read = (contents, options = {}) =>
  parseTable(contents, { name: "a.csv", onWarning() {}, ...options });

describe("a table as people save it", () => {
  test.each([
    ["commas", "t,y\n1,2.5\n2,-1234.5\n"],
    ["semicolons and decimal commas", "t;y\r\n1;2,5\r\n2;-1.234,5"],
    ["tabs and old line ends", "t\ty\r1\t2,5\r2\t−1 234,5\r"],
    ["quoted numbers", '"t","y"\n"1","2,5"\n"2","-1234,5"'],
    ["thousands", 't,y\n1,2.5\n2,"-1,234.5"'],
    ["Excel's hint", "sep=:\nt:y\n1:2.5\n2:-1234.5"],
    ["a byte-order mark", Buffer.from("\ufefft,y\n1,2.5\n2,-1234.5")],
    ["UTF-16", Buffer.from("\ufefft\ty\r\n1\t2.5\r\n2\t-1234.5", "utf16le")],
    ["Windows-1252", Buffer.from("t;y;café\n1;2,5;é\n2;-1234,5;", "latin1")],
    ["blank rows", "\n\nt,y\n\n1,2.5\n,\n \n2,-1234.5\n\n"],
    ["a title", "Run 3\nt,y\n1,2.5\n2,-1234.5"],
    ["a padded title", "Run 3;\n;\nt;y\n1;2,5\n2;-1234,5"],
    ["a title with a comma", "Oven, north side\nt,y\n1,2.5\n2,-1234.5"],
    ["a title of two cells", "Site,North\n\nt,y\n1,2.5\n2,-1234.5"],
    ["a comment", "# time,height\nt,y\n1,2.5\n2,-1234.5"],
    ["trailing separators", "t,y\n1,2.5,,\n2,-1234.5,"],
    ["spaces", ' t , y\n 1 , "2.5"\n 2 , -1234.5 '],
    ["headings in capitals", "T,Y\n1,2.5\n2,-1234.5"],
    ["short rows", "t,y,note\n1,2.5\n2,-1234.5"],
    ["notes", 't,y,note\n1,2.5,"a;b\n""c"""\n2,-1234.5,d;e'],
    ["an index column", ",t,y\n0,1,2.5\n1,2,-1234.5"],
  ])("with %s", (_, contents) => {
    const table = read(contents);
    expect([table.numbers("t"), table.numbers("y")]).toEqual([
      [1, 2],
      [2.5, -1234.5],
    ]);
  });

  test.each([
    ["y\n1,5\n2\n1,234", {}, [1.5, 2, 1.234]],
    ['y\n"1,234"\n0.5', {}, [1234, 0.5]],
    ["t,y\n1,1.234", {}, [1.234]],
    ["t;y\n0,5;1,234", {}, [1.234]],
    ["t;y\n1;1,234", { decimal: "," }, [1.234]],
    ["t;y\n1;1,234", { decimal: "." }, [1234]],
    ["a,b\nt,y\n1,2", { header: 2 }, [2]],
    ["t y\n1 2", { separator: " " }, [2]],
    ["name,y\na,1\nb,2\nTotal,7", {}, [1, 2, 7]],
  ])("reads %j with %j", (text, options, numbers) => {
    expect(read(text, options).numbers("y")).toEqual(numbers);
  });

  test("has names that a formula can use", () => {
    const { names } = read("Mass (kg),x,x,x_2,,2024,__proto__\n1,2,3,4,5,6,7");
    expect(names).toEqual(["Mass_kg", "x", "x_3", "x_2", "column_5", "_2024", "__proto__"]);
  });

  test("may have labels alone", () => {
    expect(read("from;to\nAyr;Ely\nEly;Rye").labels("to")).toEqual(["Ely", "Rye"]);
  });
});

test.each([
  ["Title\n\nt,y\n1,2\n\n2,", 'a.csv, row 6, column B ("y"): the cell is blank'],
  ['t,y\n"a\nb",1\n2,n/a', 'row 3, column B ("y"): "n/a" is not a number'],
  ["sep=;\nt;y\n1;5 %", 'row 2, column B ("y"): "5 %" is not a number. Save it without its unit'],
  ["t,y\n1,1e999", "too large"],
  ["t,y\n1,(2.5)", "with a minus in front"],
  ["t,y\n1,0x10", "is not a number"],
  ["t;y\n1;1,234", 'could be 1234 or 1.234. Give the table as { file: "a.csv", decimal: "." }'],
  ['t,y\n0.5,"1,234"', "could be 1234 or 1.234"],
  ["t;y\n0,5;1.234", "could be 1.234 or 1234"],
  ["y\n1,234\n5,678", "could be 1234 or 1.234"],
  ["t;y\n1;1.5\n2;2,5", 'row 3, column B ("y"): "2,5" and "1.5" in row 2 differ'],
  ["t,y\n1,2\n2,3\n3,1,234", 'row 4, column C: "234" lies beyond the headings in row 1'],
  ["t,y\n1,2,5\n2,3,5\n3,1,5", 'row 2, column C: "5" lies beyond the headings in row 1'],
  ['t,y\n1,2\n2,"3', "a.csv, row 3: a quote is never closed"],
  ["name,y\na,1\nb,2\nTotal,3", 'row 4, column B ("y"): this is the total of the rows above'],
  ["t,z\n1,2", 'has no column "y"'],
  ["t,y\n", "no rows below its headings"],
  [" \n", "a.csv is empty"],
  [Buffer.from("PK\x03\x04\x14\0\0\0"), "Save a workbook as CSV"],
])("refuses %j", (text, message) => {
  expect(() => read(text).numbers("y")).toThrow(message);
});

test("any text gives finite numbers or an InputError", () => {
  const unit = fc.constantFrom(...',,;\t\n\n\r" .-#e', "1", "234", "y", "sep=;\n");
  const property = fc.property(fc.string({ unit, maxLength: 30 }), (text) => {
    let numbers = [];
    try {
      const table = read(text);
      numbers = table.names.flatMap((name) => table.numbers(name));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
    return numbers.every(Number.isFinite);
  });
  fc.assert(property, { seed: 1, numRuns: 1000 });
});

describe("a model's folder", () => {
  function folders() {
    const root = fs.mkdtempSync(join(tmpdir(), "inset-"));
    onTestFinished(() => fs.rmSync(root, { recursive: true }));
    const path = (name) => join(root, name);
    fs.mkdirSync(path("model/data"), { recursive: true });
    fs.mkdirSync(path("model2"));
    fs.writeFileSync(path("model/data/own.csv"), "own");
    fs.writeFileSync(path("model2/other.csv"), "other");
    fs.symlinkSync(path("model2"), path("model/link"), "junction");
    return path;
  }

  test("gives the files in and below it", () => {
    const path = folders();
    const files = filesIn(fs, path("model"));
    for (const name of ["data/own.csv", "data/../data/own.csv", path("model/data/own.csv")]) {
      expect(String(files(name))).toBe("own");
    }
    expect(() => files("data/onw.csv")).toThrow('no such file. Did you mean "own.csv"?');
    expect(() => files("data")).toThrow("it is not a file");
  });

  test("gives others only if their folder is allowed", () => {
    const path = folders();
    for (const name of ["../model2/other.csv", "link/other.csv", path("model2/other.csv")]) {
      expect(() => filesIn(fs, path("model"))(name)).toThrow("outside the model's folder");
      expect(String(filesIn(fs, path("model"), [path("model2")])(name))).toBe("other");
    }
    expect(() => filesIn(fs, path("model"))("link/absent.csv")).toThrow("outside");
  });
});
