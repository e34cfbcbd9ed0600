import { katex } from "@mdit/plugin-katex";
import { defineConfig } from "vitepress";
import { sidebar } from "./sidebar.js";
import { sourceLinks } from "./sources.js";

export default defineConfig({
  title: "Inset",
  description: "Constrained optimisation with exactly feasible answers and proved bounds",
  head: [["link", { rel: "icon", href: "/icon.svg" }]],
  metaChunk: true,
  markdown: {
    config: (markdown) => markdown.use(katex, { throwOnError: true }).use(sourceLinks),
    codeTransformers: [
      {
        // The theme wraps a long line, and hangs the rest of it below its own indentation.
        line(node, number) {
          const indent = this.tokens[number - 1]
            .map(({ content }) => content)
            .join("")
            .search(/\S/);
          if (indent > 0) node.properties.style = `--indent:${indent}ch`;
        },
      },
    ],
  },
  themeConfig: {
    logo: "/icon.svg",
    nav: [
      { text: "Manual", link: "/getting-started" },
      { text: "Playground", link: "/playground" },
      { text: "API", link: "/api/" },
    ],
    sidebar,
    outline: [2, 3],
    search: { provider: "local" },
  },
  vite: {
    worker: { format: "es" },
    // The search index is one large chunk, which loads only on demand.
    build: { target: "es2022", chunkSizeWarningLimit: 2000 },
  },
});
