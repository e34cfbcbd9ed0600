import { InputError } from "@inset/core";
import { parseSol, writeSol } from "@inset/formats";
import { loadWarmStart } from "@inset/formats/lazy";
import { expect, test } from "vitest";
import { binaryTank, fixture } from "./helpers.js";

const nl = fixture("tank.nl");
const result = {
  status: "solved",
  message: "Done.\n\nAll is well.",
  x: [1, 0.1, -1e-30],
  y: [2, -3, 0, 0.5],
};
const asText = (answer, options) =>
  Buffer.from(writeSol(answer, { nl, sense: "minimize", ...options })).toString();

test("echoes the options, and gives duals, point and code", () => {
  expect(asText(result)).toBe(
    "Done.\nAll is well.\n\nOptions\n3\n1\n1\n0\n4\n4\n3\n3\n-2\n3\n0\n-0.5\n1\n0.1\n-1e-30\nobjno 0 0\n",
  );
});

test("raising an active upper limit raises a maximum, so there the dual is y itself", () => {
  expect(asText(result, { sense: "maximize" })).toContain("\n2\n-3\n0\n0.5\n");
});

const bounds = { lower: [0, 0, -Infinity], upper: [1, Infinity, Infinity] };

test("gives each finite bound its multiplier as a suffix, unless that is infinite", () => {
  expect(asText({ ...result, z: [2, -Infinity, 0] }, { bounds }).split("objno 0 0\n")[1]).toBe(
    "suffix 4 1 13 0 0\nipopt_zU_out\n0 -2\nsuffix 4 1 13 0 0\nipopt_zL_out\n0 0\n" +
      "suffix 4 2 3 0 0\nrc\n0 -2\n2 0\n",
  );
  const binary = writeSol(
    { ...result, z: [2, 0, 0] },
    { nl: binaryTank(), sense: "maximize", bounds },
  );
  expect(Buffer.from(binary).toString("latin1")).toContain(
    "\x31\0\0\0\nSuffix\n\x04\0\0\0\x01\0\0\0\x0d\0\0\0\0\0\0\0ipopt_zU_out\0" +
      "\0\0\0\0\0\0\0\0\0\0\0\x40\x31\0\0\0",
  );
});

test("reads the duals and the multipliers of bounds that a caller starts from", async () => {
  const suffixes = "S4 2 ipopt_zL_in\n0 3\n2 0.5\nS0 1 ipopt_zU_in\n0 -1\nS5 1 ipopt_zL_in\n3 9\n";
  const given = nl.replace(/^O0 \d/m, "O0 0").replace("S4 1 s", `${suffixes}S4 1 s`);
  expect(await loadWarmStart(given)).toMatchObject({ y: [-0.25, 0, 0, 0], z: [-2, 0, -0.5] });
  expect((await loadWarmStart(given.replace("O0 0", "O0 1"))).z).toEqual([2, 0, 0.5]);
  expect((await loadWarmStart(nl)).z).toBeUndefined();
  await expect(loadWarmStart(given.replace("2 0.5", "3 0.5"))).rejects.toThrow("no variable 3");
});

test("echoes a tolerance", () => {
  const text = asText(result, { nl: nl.replace("g3 1 1 0", "g3 1 3 0 0.25") });
  expect(text).toContain("Options\n5\n1\n3\n0\n4\n4\n3\n3\n0.25\n-2\n");
  expect(parseSol(text, { sense: "minimize" }).x).toEqual(result.x);
});

test.each(
  Object.entries({
    solved: 0,
    "almost-solved": 100,
    infeasible: 200,
    unbounded: 300,
    stopped: 400,
    failed: 500,
  }),
)("%s has the code %d, in text and in binary", (status, code) => {
  for (const options of [
    { nl, sense: "minimize" },
    { nl: binaryTank(), sense: "maximize" },
  ]) {
    const sol = parseSol(writeSol({ ...result, status }, options), options);
    expect(sol).toEqual({ ...result, status, code, message: "Done.\nAll is well." });
  }
});

test("answers a binary file in Fortran records, unless its byte order is foreign", () => {
  const start =
    "\x06\0\0\0binary\x06\0\0\0\x02\0\0\0ok\x02\0\0\0\0\0\0\0\0\0\0\0\x27\0\0\0Options\x03\0\0\0";
  expect(asText({ ...result, message: "ok" }, { nl: binaryTank() }).slice(0, start.length)).toBe(
    start,
  );
  expect(asText(result, { nl: binaryTank({ littleEndian: false }) })).toBe(asText(result));
});

test("leaves out a vector that is not finite, and refuses one of the wrong length", () => {
  expect(asText({ ...result, y: [1, NaN, 0, 0] })).toContain("\n4\n0\n3\n3\n1\n0.1\n");
  expect(() => asText({ ...result, x: [1] })).toThrow("x: has 1 entries, but the .nl file needs 3");
});

test("reads another solver's answer, with backspaces and suffixes", () => {
  const text =
    "\b\b \r\nOther 1.0: limit\r\n\r\nOptions\r\n3\r\n0\r\n1\r\n0\r\n1\r\n0\r\n2\r\n2\r\n1.5\r\n-nan\r\nobjno 0 403\r\nsuffix 4 1 2 0 0\r\nz\r\n0 1\r\n";
  expect(parseSol(text, { sense: "minimize" })).toEqual({
    message: "Other 1.0: limit",
    code: 403,
    status: "stopped",
    x: [1.5, NaN],
    y: [],
  });
});

test.each([
  ["text", nl],
  ["binary", binaryTank()],
])("a cut %s answer never gives another point or code", (_, source) => {
  const options = { nl: source, sense: "minimize" };
  const bytes = writeSol({ ...result, status: "failed" }, options);
  for (let length = 0; length < bytes.length; length++) {
    try {
      expect(parseSol(bytes.subarray(0, length), options)).toMatchObject({
        x: result.x,
        code: undefined,
      });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  }
});
