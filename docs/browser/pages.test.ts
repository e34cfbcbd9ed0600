import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { BUILT, overflow, PHONE, screenshot, useSite } from "./site.js";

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

test("every page is in the sidebar", () => {
  const [sidebar] = pages.get("/gallery.html").match(/<aside class="VPSidebar".*?<\/aside>/s);
  const listed = linksIn(sidebar, "/gallery.html").map(({ target }) => target);
  expect([...listed, "/index.html"].sort()).toEqual([...pages.keys()].sort());
});

test("every page loads from the site alone, and fits a phone", async () => {
  const page = await open("/", { viewport: PHONE });
  for (const path of pages.keys()) {
    await page.goto(path);
    expect.soft(await overflow(page), path).toBe(0);
  }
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
