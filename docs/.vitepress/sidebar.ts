import { readFileSync } from "node:fs";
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

/** Written by reference/plugin.js. */
const reference = JSON.parse(readFileSync(new URL("../api/sidebar.json", import.meta.url), "utf8"));

export const sidebar: DefaultTheme.SidebarMulti = {
  "/api/": [{ text: "All names", link: "/api/" }, ...reference],
  "/": [
    ...Object.entries(MANUAL).map(([group, pages]) => ({
      text: group,
      items: Object.entries(pages).map(([page, text]) => ({ text, link: `/${page}` })),
    })),
    { text: "API reference", link: "/api/" },
  ],
};
