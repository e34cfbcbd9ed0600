import { readFileSync } from "node:fs";
import { parseResult } from "@inset/formats";
import { expect, test } from "vitest";
import { EXAMPLES } from "../playground/examples.js";
import { clipped, overflow, PHONE, screenshot, useSite } from "./site.js";

const open = useSite();

const settled = (page) => page.locator('.playground[aria-busy="false"]').waitFor();
const result = (page) => page.getByRole("region", { name: "Result" }).innerText();
const press = (page, name) => page.getByRole("button", { name, exact: true }).click();
const control = (page, name) => page.getByLabel(name, { exact: true });

async function playground(options) {
  const page = await open("/playground.html", options);
  await settled(page);
  return page;
}

async function enter(page, model) {
  await control(page, "Model").fill(model);
  await settled(page);
}

/** Whether each iterate is drawn within a set. */
function iteratesIn(page, set) {
  return page
    .locator(set)
    .evaluate((path) =>
      [...document.querySelectorAll(".iterate")].map(({ cx, cy }) =>
        path.isPointInFill(new DOMPoint(cx.baseVal.value, cy.baseVal.value)),
      ),
    );
}

test("the first example stops as its iterates cross in, short of the inset set", async () => {
  const page = await playground();
  for (const view of ["whole", "close-up"]) {
    const inside = await iteratesIn(page, ".feasible-set");
    expect(inside.length).toBeGreaterThan(3);
    expect(inside.indexOf(true)).toBe(inside.length - 1);
    expect(await iteratesIn(page, ".inset-set")).not.toContain(true);
    await screenshot(page, view);
    await press(page, "Close-up");
  }
  expect(await result(page)).toMatch(/^solved.*proved/s);
});

test("the slider and the replay walk through the steps", async () => {
  const page = await playground();
  await control(page, "Step").fill("2");
  expect(await page.locator(".iterate").count()).toBe(2);
  await press(page, "Replay");
  await expect.poll(() => page.locator(".step").innerText()).toMatch("Feasible; the run ends");
});

test("every example runs, with its slider at the last step", async () => {
  const page = await playground({ colorScheme: "dark" });
  for (const [index, { title }] of EXAMPLES.entries()) {
    await press(page, title);
    await settled(page);
    const text = await result(page);
    expect(text).toMatch(title === "No solution" ? /^infeasible/ : /^solved/);
    for (const slider of await control(page, "Step").all()) {
      expect(await slider.inputValue()).toBe(await slider.getAttribute("max"));
    }
    await screenshot(page, `example-${index + 1}`);
  }
});

test("a global search discards more boxes at each stop of the slider", async () => {
  const page = await playground();
  await press(page, "Global search");
  await settled(page);
  expect(await result(page)).toMatch(/^solved.*Nodes.*branch-and-bound/s);
  const last = Number(await control(page, "Step").inputValue());
  const counts = [];
  for (const step of [0, last >> 1, last]) {
    await control(page, "Step").fill(String(step));
    const paths = await page
      .locator(".discarded")
      .evaluateAll((all) => all.map((path) => path.getAttribute("d")));
    counts.push(paths.join("").split("Z").length - 1);
    await screenshot(page, `search-${counts.length}`);
  }
  expect(counts[0]).toBe(0);
  expect(counts[1]).toBeGreaterThan(0);
  expect(counts[2]).toBeGreaterThan(counts[1]);
  expect(await page.locator(".step").innerText()).toMatch(/^Node \d+.*Incumbent -.*bound -/);
});

test("a smaller ε gives a smaller proved gap", async () => {
  const page = await playground();
  await control(page, "Allowed gap ε").fill("12");
  await settled(page);
  expect(await control(page, "Allowed gap ε").getAttribute("aria-valuetext")).toBe("1e-6");
  const text = await result(page);
  expect(Number(text.match(/Gap\s+≤ (\S+)/)[1])).toBeLessThanOrEqual(1e-6);
  expect(text).not.toMatch(/[1-9]\d{8}/);
});

test("faults appear beside their cause, and go once mended", async () => {
  const page = await playground();
  await enter(page, "variables: { x: {} }\nminimize: x^2 + z\n");
  expect(await page.locator(".editor [role=alert]").innerText()).toMatch(/^Line 2, column 17/);
  await screenshot(page, "fault");
  await press(page, EXAMPLES[0].title);
  await control(page, "Penalty").selectOption("exact");
  await settled(page);
  expect(await page.locator(".column > [role=alert]").innerText()).toMatch(/kink/);
  await control(page, "Minimizer").selectOption("levelBundle");
  await settled(page);
  expect(await page.getByRole("alert").count()).toBe(0);
});

const FIT = `tables: { data: prices.csv }
sets: { item: data.name }
variables: { x: { size: item } }
minimize: sum((x - data.price)^2)
subjectTo: [sum(x) <= 4]`;
const PRICES = "name,price\n<img src=x>,1\n=1+1,2\nCafé,4\n";

async function drop(page, name, text) {
  const dataTransfer = await page.evaluateHandle(
    (file) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([file.text], file.name));
      return transfer;
    },
    { name, text },
  );
  await control(page, "Model").dispatchEvent("drop", { dataTransfer });
  await control(page, `Remove ${name}`).waitFor();
  await settled(page);
}

async function download(page, name) {
  const [file] = await Promise.all([page.waitForEvent("download"), press(page, name)]);
  return readFileSync(await file.path(), "utf8");
}

test("a dropped table feeds the model, and its labels stay text in the page and the downloads", async () => {
  const page = await playground();
  await press(page, "Transport");
  await drop(page, "prices.csv", PRICES);
  expect(await page.getByRole("note").innerText()).toMatch("data.name, data.price");
  await enter(page, FIT);
  expect(await result(page)).toMatch(/^solved.*<img src=x>.*=1\+1\s+1\s+Café\s+3\s/s);
  expect(await page.locator(".playground img").count()).toBe(0);
  await screenshot(page, "table");
  expect(parseResult(await download(page, "Download JSON")).values.x.Café).toBeCloseTo(3, 6);
  expect(await download(page, "Download CSV")).toMatch(`variable,x,"'=1+1",`);
  await press(page, "Remove prices.csv");
  await settled(page);
  expect(await page.getByRole("alert").innerText()).toMatch(/prices.csv.*not among/);
});

test("a chosen file replaces the gallery's table of its name", async () => {
  const page = await playground();
  await press(page, "Curve fit");
  const buffer = Buffer.from("substrate;rate\n1;3,5\n3;5,25\n7;6,125\n");
  const [chooser] = await Promise.all([
    page.waitForEvent("filechooser"),
    press(page, "Choose a CSV file"),
  ]);
  await chooser.setFiles({ name: "assay.csv", mimeType: "text/csv", buffer });
  await expect.poll(() => result(page)).toMatch(/peak\s+7\s+half\s+1\s/);
});

test("a link restores the model, its tables and its settings, or says that it is broken", async () => {
  const page = await playground({ permissions: ["clipboard-read", "clipboard-write"] });
  await drop(page, "prices.csv", PRICES);
  await control(page, "Minimizer").selectOption("bfgs");
  await enter(page, FIT);
  await press(page, "Copy a link to this model");
  await page.getByText("Copied.").waitFor();
  const link = await page.evaluate(() => navigator.clipboard.readText());

  const other = await open(link);
  await settled(other);
  expect(await control(other, "Model").inputValue()).toBe(FIT);
  expect(await control(other, "Minimizer").inputValue()).toBe("bfgs");
  expect(await result(other)).toMatch(/^solved.*Café/s);
  await press(other, "Diet");
  expect(other.url()).not.toContain("#");

  await other.goto(link.slice(0, -20));
  expect(await other.getByRole("alert").innerText()).toMatch(/cannot be opened: it was cut short/);
});

test("the gallery's models are solved, with a plot of their convergence", async () => {
  const page = await playground();
  const buttons = await page.getByRole("group", { name: "Gallery" }).getByRole("button").all();
  expect(buttons.length).toBeGreaterThanOrEqual(8);
  for (const [index, button] of buttons.entries()) {
    await button.click();
    await settled(page);
    expect(await result(page)).toMatch(/^solved/);
    expect(await page.locator("figure circle").count()).toBeGreaterThan(2);
    expect(await clipped(page, ".playground :is(table, textarea)")).toEqual([]);
    await screenshot(page, `gallery-${index + 1}`);
  }
});

test("markup in a model stays text", async () => {
  const page = await playground();
  const name = "<img src=x onerror=alert(1)>{{1+1}}";
  const model = { variables: { x: { min: 0 } }, minimize: "x" };
  await control(page, "Method").selectOption("auto");
  await enter(page, JSON.stringify({ ...model, subjectTo: { [name]: "x <= -1" } }));
  expect(await result(page)).toContain(name);
  await enter(page, JSON.stringify({ ...model, [name]: 1 }));
  expect(await page.getByRole("alert").innerText()).toContain("<img src=x");
  expect(await page.locator(".playground img").count()).toBe(0);
});

test("a long run meets the time limit, or gives way to a newer one", async () => {
  const page = await playground();
  const slow = (size) =>
    `variables: { x: { size: ${size}, start: 3 } }\nminimize: sum(x^4)\nsubjectTo: [sum(x) >= 1]`;
  await control(page, "Minimizer").selectOption("nelderMead");
  await enter(page, slow(1000));
  expect(await result(page)).toMatch(/^stopped.*time/s);

  const [worker] = page.workers();
  const closed = worker.waitForEvent("close");
  await control(page, "Model").fill(slow(1001));
  await page.waitForTimeout(1000);
  await press(page, EXAMPLES[0].title);
  await closed;
  await settled(page);
  expect(await result(page)).toMatch(/^solved/);
});

test("a dense model is solved where eval and WebAssembly are forbidden", async () => {
  const page = await playground();
  const [worker] = page.workers();
  await worker.evaluate(() => {
    const { Module } = WebAssembly;
    WebAssembly.Module = new Proxy(Module, {
      construct(_, [bytes]) {
        try {
          return new Module(bytes);
        } catch (error) {
          globalThis.refusal = error.message;
          throw error;
        }
      },
    });
  });
  await control(page, "Method").selectOption("auto");
  await settled(page);
  const size = 100;
  const row = (i) => Array.from({ length: size }, (_, j) => ((i * j + i + j) % 17) + 1);
  const rows = Array.from({ length: size }, (_, i) => [`a${i}`, row(i).with(i, 50)]);
  await enter(
    page,
    JSON.stringify({
      parameters: Object.fromEntries(rows),
      variables: { x: { size } },
      minimize: "sum((x - 1)^2)",
      subjectTo: rows.map(([name]) => `dot(${name}, x) <= 1`),
    }),
  );
  expect(await result(page)).toMatch(/^solved.*88 more/s);
  expect(await worker.evaluate(() => globalThis.refusal)).toMatch("unsafe-eval");
});

test("it fits a phone", async () => {
  const page = await playground({ viewport: PHONE, deviceScaleFactor: 2 });
  expect(await overflow(page)).toBe(0);
  await screenshot(page, "phone");
  await press(page, "Transport");
  await settled(page);
  expect(await overflow(page)).toBe(0);
  expect(await clipped(page)).toEqual([]);
  await screenshot(page, "phone-transport");
});
