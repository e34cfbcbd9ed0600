import { readdirSync } from "node:fs";
import { byTopic } from "./reference/plugin.js";

const packages = readdirSync(new URL("../packages", import.meta.url));

export default {
  entryPoints: [
    "../packages/*/src/index.ts",
    "../packages/formats/src/lazy.ts",
    "../packages/model/src/intervals.ts",
  ],
  tsconfig: "../tsconfig.json",
  skipErrorChecking: true,
  excludeExternals: true,
  excludeInternal: true,

  validation: { notDocumented: true, invalidLink: true, notExported: false },
  // Without this list typedoc would check only the package that it runs in.
  packagesRequiringDocumentation: packages.map((name) => `@inset/${name}`),
  // These only describe the shape of a type from elsewhere.
  intentionallyNotDocumented: [
    "solving.RunOptions.signal.__type.aborted",
    "solving.SolveOptions.signal.__type.aborted",
  ],
  treatWarningsAsErrors: true,

  plugin: ["typedoc-plugin-markdown", "typedoc-vitepress-theme", byTopic],
  name: "API reference",
  out: "api",
  readme: "none",
  router: "module",
  flattenOutputFiles: true,
  disableSources: true,
  hideBreadcrumbs: true,
  sidebar: { autoConfiguration: false },
  groupOrder: ["Functions", "Variables", "Classes", "Interfaces", "Type Aliases", "*"],
  tableColumnSettings: { hideModifiers: true, hideInherited: true, hideOverrides: true },
  useCodeBlocks: true,
  parametersFormat: "table",
  interfacePropertiesFormat: "table",
  classPropertiesFormat: "table",
  typeDeclarationFormat: "table",
};
