import { readdirSync, readFileSync } from "node:fs";
import { join, posix } from "node:path";
import { expect, test } from "vitest";
import { BUILT, clipped, overflow, PHONE, screenshot, useSite } from "./site.js";

const open = useSite();

const files = readdirSync(BUILT, { recursive: true }).map((file) => file.replaceAll("\\", "/"));
const pages = new Map(
  files
    .filter((file) => file.endsWith(".html") && file !== "404.html")
    .map((file) => [`/${file}`, readFileSync(join(BUILT, file), "utf8")]),
);

function linksIn(html, page) {
  return [...html.matchAll(/<a [^>]*?href="([^"]*)"/g)]
    .map(([, href]) => new URL(href, `site:${page}`))
    .filter(({ protocol }) => protocol === "site:")
    .map(({ pathname, hash }) => ({
      target: pathname.replace(/\/$/, "/index.html"),
      anchor: decodeURIComponent(hash.slice(1)),
    }));
}

// VitePress checks neither anchors nor the sidebar.
test("every link leads to a page, and to an anchor on it", () => {
  const broken = [...pages].flatMap(([page, html]) =>
    linksIn(html, page)
      .filter(({ target, anchor }) => !pages.get(target)?.includes(anchor && ` id="${anchor}"`))
      .map(({ target, anchor }) => `${page} → ${target}#${anchor}`),
  );
  expect([...new Set(broken)]).toEqual([]);
});

test("every page but the listings of sources is in a sidebar", () => {
  const listed = ["/playground.html", "/api/index.html"].flatMap((page) => {
    const [sidebar] = pages.get(page).match(/<aside class="VPSidebar".*?<\/aside>/s);
    return linksIn(sidebar, page).map(({ target }) => target);
  });
  const expected = [...pages.keys()].filter((path) => !path.startsWith("/source/"));
  expect([...new Set([...listed, "/index.html"])].sort()).toEqual(expected.sort());
});

test("the API's index has every name in the reports of the public API", () => {
  const reports = new URL("../../tools/api/", import.meta.url);
  const names = readdirSync(reports)
    .map((file) => readFileSync(new URL(file, reports), "utf8"))
    .flatMap((report) => [
      ...report.matchAll(/@public.*\nexport (?:declare |abstract )*\w+ (\w+)/g),
    ])
    .map(([, name]) => name);
  expect(names.length).toBeGreaterThan(300);
  const index = pages.get("/api/index.html");
  expect(names.filter((name) => !index.includes(`>${name}</a>`))).toEqual([]);
});

/** In pixels, in the widest window. */
const LONGEST_REFERENCE_PAGE = 12_000;

async function expectToFit(page, widths) {
  for (const width of widths) {
    await page.setViewportSize({ ...PHONE, width });
    // Tables are fitted on the resize event, which comes before the next frame.
    await page.evaluate(() => document.fonts.ready.then(() => new Promise(requestAnimationFrame)));
    expect.soft(await overflow(page), `${page.url()} at ${width}`).toBeLessThanOrEqual(0);
    expect.soft(await clipped(page), `${page.url()} at ${width}`).toEqual([]);
  }
}

const pagesIn = (folder) => [...pages.keys()].filter((path) => posix.dirname(path) === folder);
const mounted = (page) => page.waitForFunction(() => document.querySelector("#app").__vue_app__);

test("every page of the manual loads from the site alone, and nothing in it is clipped", async () => {
  const page = await open("/");
  // The listings of sources are all alike.
  for (const path of [...pagesIn("/"), pagesIn("/source")[0]]) {
    await page.goto(path);
    await mounted(page);
    await expectToFit(page, [PHONE.width, 1280, 1440]);
  }
});

test("every page of the reference is short, and nothing in it is clipped", async () => {
  const page = await open("/api/");
  await mounted(page);
  for (const path of pagesIn("/api").map((path) => path.replace("index.html", ""))) {
    // Following the sidebar is quicker than loading each page afresh.
    await page.locator(`.VPSidebar a[href="${path}"]`).dispatchEvent("click");
    await page.locator(`.vp-doc.${path.replace(".html", "").replaceAll("/", "_")}`).waitFor();
    await expectToFit(page, [PHONE.width, 1440]);
    const height = await page.evaluate(() => document.body.scrollHeight);
    expect.soft(height, path).toBeLessThan(LONGEST_REFERENCE_PAGE);
  }
});

test("the check for clipping notices code and tables that do not fit", async () => {
  const page = await open("/api/solving.html", { viewport: PHONE });
  await expect.poll(() => clipped(page)).toEqual([]);
  await page.addStyleTag({ content: "pre *, td { white-space: pre !important }" });
  for (const kind of ["pre", "table"]) expect(await clipped(page, kind)).not.toEqual([]);
});

test("the theory's formulas fit a phone, and a theorem leads to its test", async () => {
  const page = await open("/theory.html", { viewport: PHONE, colorScheme: "dark" });
  await page.evaluate(() => document.fonts.ready);
  expect(await clipped(page, ".katex-display")).toEqual([]);
  await screenshot(page, "theory-phone");
  await page.locator('a[href$="#theorem-3"]').click();
  await expect.poll(() => page.locator("#theorem-3 + div").innerText()).toMatch("f_p − f* < ε");
});

test("mathematics shows without scripts", async () => {
  const page = await open("/theory.html", { javaScriptEnabled: false });
  expect(await page.locator(".katex").count()).toBeGreaterThan(20);
  expect(await page.locator("main").innerText()).not.toContain("$");
  await screenshot(page, "theory");
});

test("search finds a page", async () => {
  const page = await open("/");
  await screenshot(page, "home");
  await page.getByRole("button", { name: "Search" }).click();
  await page.getByRole("searchbox").fill("trapezoidal");
  await page.getByRole("link", { name: /Control/ }).click();
  await expect.poll(() => page.url()).toMatch("/gallery.html#control");
});
