import { deflateSync } from "node:zlib";
import { expect, test } from "vitest";
import { convergenceOf } from "../playground/convergence.js";
import { drawingOf } from "../playground/drawing.js";
import { EXAMPLES } from "../playground/examples.js";
import { fragmentOf, settingsIn } from "../playground/link.js";
import { run } from "../playground/run.js";
import { CHOICES, MOST_BYTES } from "../playground/settings.js";
import { briefBound } from "../playground/text.js";

const { settings } = EXAMPLES[0];
const runModel = (model, changes = {}) =>
  run({ ...settings, model: JSON.stringify(model), ...changes });

/** The vertices of a path, in the model's coordinates. */
function vertices(path, { x, y }) {
  const points = [...path.matchAll(/[ML](\S+) ([^MLZ]+)/g)];
  expect(points.length).toBeGreaterThan(1);
  return points.map(([, left, top]) => [x.invert(Number(left)), y.invert(Number(top))]);
}

const disc = { variables: { x: {}, y: {} }, minimize: "x + y", subjectTo: ["x^2 + y^2 <= 2"] };

test.for([0, 0.5])("the set drawn for the margin %d is bounded by g = −p", (margin) => {
  const drawing = drawingOf(runModel(disc, { firstWeight: 1 }).report.plane.whole);
  for (const [x, y] of vertices(drawing.insetSet(margin), drawing)) {
    expect(x * x + y * y).toBeCloseTo(2 - margin, 2);
  }
});

test("an equality is drawn as a curve, which ends at the bounds", () => {
  const variables = { x: { min: 0 }, y: { min: 0 } };
  const model = { variables, minimize: "x^2 + y^2", subjectTo: ["x + 2*y == 1"] };
  const drawing = drawingOf(runModel(model, { method: "auto" }).report.plane.whole);
  for (const [x, y] of vertices(drawing.boundaries[0].path, drawing)) {
    expect(Math.abs(x + 2 * y - 1)).toBeLessThan(0.02);
    expect(Math.min(x, y)).toBeGreaterThan(-0.001);
  }
});

test.for([
  { minimize: "0" },
  { minimize: "x + y" },
  { minimize: "log(x) + sqrt(y)" },
  { minimize: "x^2 + y", variables: { x: {}, y: { min: 1, max: 1 } } },
  { minimize: "(x - 1e9)^2 + (1e9*y - 1)^2", subjectTo: ["log(x + 1) >= 1"] },
])("minimising $minimize gives a picture of finite numbers", (model) => {
  const { report } = runModel({ variables: disc.variables, ...model }, { method: "auto" });
  for (const drawing of [report.plane.whole, report.plane.close].map(drawingOf)) {
    const marks = [drawing.x(report.result.x[0]), drawing.y(report.result.x[1])];
    expect([...drawing.contours, drawing.insetSet(0), ...marks].join()).not.toMatch(/NaN|Inf/);
  }
});

test("every part on the menus solves a disc", () => {
  for (const [menu, options] of Object.entries(CHOICES)) {
    for (const option of Object.keys(options)) {
      const method = menu === "barrier" ? "barrier" : "penalty";
      const minimizer = menu === "method" ? "newton" : "levelBundle";
      const changes = { method, minimizer, firstWeight: 1, [menu]: option };
      const { report, fault } = runModel(disc, changes);
      expect(fault ?? report.result.status, `${menu} ${option}`).toBe("solved");
    }
  }
});

test("a fault says which input to mend", () => {
  expect(run({ ...settings, model: "variables: { x: {} }\nminimize: 2x" }).fault).toMatchObject({
    source: "model",
    line: 2,
  });
  expect(run({ ...settings, penalty: "exact" }).fault.source).toBe("settings");
});

test.for([
  [
    { subjectTo: { interiorPoint: "x == y" } },
    {},
    /"interiorPoint".*“Augmented Lagrangian”, “Interior point” or “The default/,
  ],
  [
    { subjectTo: [], minimize: "x/(1 + x^2) + y/(1 + y^2)" },
    { method: "global" },
    /use “Multistart”/,
  ],
  [{}, { penalty: "exact" }, /“Level bundle” or “Nelder–Mead”/],
  [{}, { method: "interior", barrier: "maximum" }, /“Barrier \(Algorithm 2\)” takes any/],
  [{ subjectTo: ["x^2 <= 1"] }, { margin: "modulus" }, /use “Theorem 3, linear σ”/],
])("advice names what the menus offer: %#", ([model, changes, advice]) => {
  expect(runModel({ ...disc, ...model }, changes).fault.message).toMatch(advice);
});

test.for([
  [1.23456789, "1.234567", "1.234568"],
  [-1.99999999, "-2", "-1.999999"],
  [0.99999999, "0.9999999", "1"],
  [2.5, "2.5", "2.5"],
  [0, "0", "0"],
])("the bound %d is rounded outwards", ([bound, down, up]) => {
  expect([briefBound(bound, -1), briefBound(bound, 1)]).toEqual([down, up]);
});

test("a link keeps every byte of a table", async () => {
  const tables = [{ name: "é.csv", bytes: Uint8Array.from({ length: 256 }, (_, byte) => byte) }];
  expect(await settingsIn(await fragmentOf({ ...settings, tables }))).toEqual({
    ...settings,
    tables,
  });
});

test.for([{ method: "constructor" }, { epsilon: -1 }, { model: 3 }])(
  "a link with %o is refused",
  async (changes) => {
    const fragment = await fragmentOf({ ...settings, ...changes });
    await expect(settingsIn(fragment)).rejects.toThrow(`"${Object.keys(changes)}"`);
  },
);

test("a link that inflates beyond the limit is neither made nor opened", async () => {
  const model = " ".repeat(MOST_BYTES);
  await expect(fragmentOf({ ...settings, model })).rejects.toThrow("too large");
  const packed = deflateSync(JSON.stringify({ ...settings, model })).toString("base64url");
  await expect(settingsIn(`#model1=${packed}`)).rejects.toThrow("more than 10 MB");
});

test("the plotted violation ends one step before the run does", () => {
  const { report } = run(settings);
  const { points } = convergenceOf(report).find(({ kind }) => kind === "violation");
  expect(points.at(-1).iteration).toBe(report.steps.length - 1);
});

test("a search's boxes spare its answer's place, and its steps are few and end with the run", () => {
  const example = EXAMPLES.find(({ settings }) => settings.method === "global");
  const { plane, result, steps } = run(example.settings).report;
  const holdsAnswer = ({ lower, upper }) => result.x.every((x, j) => lower[j] < x && x < upper[j]);
  const infeasible = plane.boxes.filter(({ reason }) => reason === "infeasible");
  expect(infeasible.length).toBeGreaterThan(0);
  expect(infeasible.filter(holdsAnswer)).toEqual([]);
  expect(steps.at(-1).search.nodes).toBe(result.counts.nodes);
  const endless = { lower: [-Infinity, -Infinity], upper: [Infinity, Infinity] };
  expect(drawingOf(plane.whole).box(endless)).toBe("M-1.0 -1.0H601.0V401.0H-1.0Z");
});

test("values and expressions are reported in their shapes, and cut to fit", () => {
  const model = {
    sets: { towns: ["Rye", "Ely"] },
    variables: { x: { size: ["towns", 9] }, y: {} },
    expressions: { ends: "x[:, -1]" },
    minimize: "sum((x[t, k] - k)^2 for t in towns for k in range(9)) + (y + 1)^2",
  };
  const [singles, matrix, ends] = runModel(model, { method: "auto" }).report.values;
  const near = (...values) => values.map((value) => expect.closeTo(value, 1));
  expect(singles.rows).toEqual([{ label: "y", values: near(-1) }]);
  expect(matrix).toMatchObject({ name: "x", columns: [..."01234567"], unlisted: 2 });
  expect(matrix.rows[1]).toEqual({ label: "Ely", values: near(0, 1, 2, 3, 4, 5, 6, 7) });
  expect(ends.rows).toEqual(["Rye", "Ely"].map((label) => ({ label, values: near(8) })));
});
