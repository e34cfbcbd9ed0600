import { once } from "node:events";
import { createServer } from "node:http";
import { fileURLToPath } from "node:url";
import type { Browser } from "playwright-core";
import sirv from "sirv";
import { afterAll, beforeAll, expect, onTestFinished } from "vitest";
import { launchChromium } from "./chromium.js";

export const BUILT = fileURLToPath(new URL("../.vitepress/dist", import.meta.url));

/** Forbids eval and WebAssembly. VitePress picks the colour scheme in an inline script. */
const POLICY = "script-src 'self' 'unsafe-inline'";

export const PHONE = { width: 360, height: 740 };

/**
 * Serves the built site on loopback, and gives a function that opens one of its pages. A test fails
 * if its page logs an error, or asks for anything missing or from another origin.
 */
export function useSite() {
  const server = createServer(
    sirv(BUILT, {
      setHeaders: (response) => response.setHeader("Content-Security-Policy", POLICY),
    }),
  );
  let browser: Browser;
  let origin: string;
  beforeAll(async () => {
    await once(server.listen(0, "127.0.0.1"), "listening");
    origin = `http://127.0.0.1:${server.address().port}`;
    browser = await launchChromium();
  });
  afterAll(async () => {
    await browser?.close();
    server.close();
  });

  return async (path, options = {}) => {
    const viewport = { width: 1440, height: 1100 };
    const context = await browser.newContext({ baseURL: origin, viewport, ...options });
    const faults = [];
    await context.route(
      (url) => url.origin !== origin,
      (route) => {
        faults.push(`asked for ${route.request().url()}`);
        return route.abort();
      },
    );
    context.on("weberror", (event) => faults.push(event.error().message));
    context.on("console", (line) => line.type() === "error" && faults.push(line.text()));
    onTestFinished(async () => {
      await context.close();
      expect(faults).toEqual([]);
    });
    const page = await context.newPage();
    await page.goto(path);
    return page;
  };
}

/** How many pixels wider than the window the page is. */
export function overflow(page) {
  return page.evaluate(() => document.documentElement.scrollWidth - window.innerWidth);
}

/** The start of each block of code, table or formula that is cut off, or has to be scrolled. */
export function clipped(page, selector = ".vp-doc :is(pre, table)") {
  return page.locator(selector).evaluateAll((all) =>
    all
      .filter((element) => {
        const pastWindow = element.getBoundingClientRect().right - window.innerWidth;
        return Math.max(element.scrollWidth - element.clientWidth, pastWindow) > 1;
      })
      .map(({ textContent }) => textContent.slice(0, 60)),
  );
}

/** Saves a picture of the page for people to look at. */
export function screenshot(page, name) {
  const path = fileURLToPath(new URL(`screenshots/${name}.png`, import.meta.url));
  return page.screenshot({ path, fullPage: true, animations: "disabled" });
}
