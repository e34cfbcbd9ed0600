import { COMMON, type Example } from "./examples.js";

const FILES = Object.entries(
  import.meta.glob<string>("../examples/gallery/*", {
    query: "?raw",
    import: "default",
    eager: true,
  }),
).map(([path, text]) => ({ name: path.slice(path.lastIndexOf("/") + 1), text }));

/** The models of the manual's gallery, each with the tables that it names. */
export const GALLERY: readonly Example[] = FILES.filter(({ name }) => name.endsWith(".yaml")).map(
  ({ name, text: model }) => ({
    title: name[0].toUpperCase() + name.slice(1, -".yaml".length).replaceAll("-", " "),
    settings: {
      ...COMMON,
      method: "auto",
      epsilon: 1e-8,
      model,
      tables: FILES.filter(({ name }) => name.endsWith(".csv") && model.includes(name)).map(
        ({ name, text }) => ({ name, bytes: new TextEncoder().encode(text) }),
      ),
    },
  }),
);
