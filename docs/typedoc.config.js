import { readdirSync } from "node:fs";
import { Converter, ReflectionKind } from "typedoc";

/** Names each module after its package rather than its source folder. */
function nameModules({ converter }) {
  converter.on(Converter.EVENT_RESOLVE_BEGIN, ({ project }) => {
    for (const module of project.getChildrenByKind(ReflectionKind.Module)) {
      module.name = module.name.replace("/src", "");
    }
  });
}

const packages = readdirSync(new URL("../packages", import.meta.url));

export default {
  entryPoints: ["../packages/*/src/index.ts", "../packages/formats/src/lazy.ts"],
  tsconfig: "../tsconfig.json",
  skipErrorChecking: true,
  excludeExternals: true,
  excludeInternal: true,

  validation: { notDocumented: true, invalidLink: true, notExported: false },
  // Without this list typedoc would check only the package that it runs in.
  packagesRequiringDocumentation: packages.map((name) => `@inset/${name}`),
  // These only describe the shape of a type from elsewhere.
  intentionallyNotDocumented: [
    "core.RunOptions.signal.__type.aborted",
    "solver.SolveOptions.signal.__type.aborted",
  ],
  treatWarningsAsErrors: true,

  plugin: ["typedoc-plugin-markdown", "typedoc-vitepress-theme", nameModules],
  name: "API reference",
  out: "api",
  readme: "none",
  router: "module",
  flattenOutputFiles: true,
  disableSources: true,
  hideBreadcrumbs: true,
  sidebar: { autoConfiguration: false },
  useCodeBlocks: true,
  parametersFormat: "table",
  interfacePropertiesFormat: "table",
  classPropertiesFormat: "table",
  typeDeclarationFormat: "table",
};
