import { readdirSync } from "node:fs";
import type { DefaultTheme } from "vitepress";

const MANUAL = {
  Start: {
    "getting-started": "Getting started",
    playground: "Playground",
    guide: "Worked examples",
    gallery: "Gallery",
  },
  Use: {
    modelling: "Modelling",
    "black-boxes": "Expensive or noisy functions",
    fitting: "Fitting a curve",
    global: "Global optimisation",
    results: "Reading a result",
    command: "The command",
    formats: "File formats",
    solver: "The default solver",
    limits: "Limits",
  },
  Extend: {
    composing: "Composing a solver",
    plugins: "Writing a plugin",
    theory: "Theory",
    contributing: "Contributing",
  },
  Measure: {
    benchmarks: "Benchmarks",
    benchmarking: "Running a study",
  },
};

function pagesIn(folder: string): string[] {
  return readdirSync(new URL(folder, import.meta.url))
    .filter((file) => file.endsWith(".md") && file !== "index.md")
    .map((file) => file.slice(0, -".md".length))
    .sort();
}

export const sidebar: DefaultTheme.SidebarItem[] = [
  ...Object.entries(MANUAL).map(([group, pages]) => ({
    text: group,
    items: Object.entries(pages).map(([page, text]) => ({ text, link: `/${page}` })),
  })),
  {
    text: "API reference",
    link: "/api/",
    collapsed: true,
    items: pagesIn("../api").map((page) => ({
      text: `@inset/${page.replace(".", "/")}`,
      link: `/api/${page}`,
    })),
  },
];
