import { readdirSync } from "node:fs";
import type { DefaultTheme } from "vitepress";

const MANUAL = {
  Start: {
    "getting-started": "Getting started",
    choosing: "When to choose Inset",
    playground: "Playground",
    gallery: "Gallery",
  },
  "Solve a model": {
    modelling: "Modelling",
    callbacks: "Your own functions",
    "black-boxes": "Expensive or noisy functions",
    fitting: "Fitting a curve",
    global: "Global optimisation",
    results: "Reading a result",
    command: "The command, and Pyomo",
    formats: "File formats",
    limits: "Limits",
  },
  "Try an idea": {
    composing: "Composing a solver",
    plugins: "Writing a plugin",
    benchmarking: "Running a study",
    solver: "The default solver",
    theory: "Theory",
    benchmarks: "Benchmarks",
  },
  Contribute: {
    contributing: "Architecture and contributing",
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
