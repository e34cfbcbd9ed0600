import { katex } from "@mdit/plugin-katex";
import { defineConfig } from "vitepress";
import { sidebar } from "./sidebar.js";

export default defineConfig({
  title: "Inset",
  description: "Constrained optimisation with exactly feasible answers and proved bounds",
  head: [["link", { rel: "icon", href: "/icon.svg" }]],
  metaChunk: true,
  markdown: {
    config: (markdown) => markdown.use(katex, { throwOnError: true }),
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
