import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { example, solved } from "./harness.js";

// No optimum here comes from Inset. Those of SciPy and NumPy are from SciPy 1.17.
const optima = {
  // SciPy's linprog (HiGHS).
  diet: [1.9545144708836062, ({ portions }) => portions.milk, 4.52202489],
  // By duality. Prices of 3, 6, 5 and 5 at the bakeries and 1 at the port are feasible, and earn 1420.
  transport: [1420, ({ flour }) => flour.port.east, 70],
  // The linear KKT system with both rows active. Its shares are positive.
  portfolio: [0.005600009816509038, ({ share }) => share.gold, 0.15661803],
  // SciPy's least_squares with loss="huber" and f_scale=0.3.
  "curve-fit": [0.679752078039476, ({ half }) => half, 2.33911142],
  // Newton's method in NumPy, with derivatives written out.
  "logistic-regression": [0.3793708327575418, ({ bias }) => bias, -7.79101316],
  // The pushes of least norm that reach the goal, by a pseudoinverse. They are within their bounds.
  control: [1.4027389834069803, ({ push }) => push[0], 0.76047637],
  // With sag = Σ c/side⁴, the KKT conditions give side = c^(1/6)·(Σ c^(1/3)/10)^(1/4). No stress binds.
  "structural-design": [34.79088373691231, ({ side }) => side[4], 33.90664617],
  // The equations of the element potentials, by SciPy's fsolve.
  "chemical-equilibrium": [-79.60601615214381, ({ moles }) => moles.H2, 5.76503801],
};

test.for(Object.entries(optima))("%s", async ([name, [objective, pick, value]]) => {
  const result = await solved([example(`gallery/${name}`)]);
  expect(result.status).toBe("solved");
  expect(result.objective / objective).toBeCloseTo(1, 5);
  expect(pick(result.values) / value).toBeCloseTo(1, 3);
});

test("every file is on the page, and every model has an optimum", () => {
  const folder = dirname(example("gallery/diet"));
  const files = readdirSync(folder).sort();
  const page = readFileSync(join(folder, "../../gallery.md"), "utf8");
  expect([...page.matchAll(/^<<< .*\/(.+)$/gm)].map(([, file]) => file).sort()).toEqual(files);
  const models = Object.keys(optima).map((name) => `${name}.yaml`);
  expect(models.sort()).toEqual(files.filter((file) => file.endsWith(".yaml")));
});
