// Compares each package's public API with its report in tools/api, or with --write updates it.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { CompilerState, Extractor, ExtractorConfig } from "@microsoft/api-extractor";
import { packages, ROOT } from "./workspace.js";

const write = process.argv.includes("--write");
const scratch = mkdtempSync(join(tmpdir(), "inset-api-"));

function configure({ name, folder }, subpath, { types }) {
  return ExtractorConfig.prepare({
    configObjectFullPath: undefined,
    packageJsonFullPath: join(folder, "package.json"),
    configObject: {
      projectFolder: folder,
      mainEntryPointFilePath: join(folder, types),
      newlineKind: "lf",
      compiler: {
        overrideTsconfig: {
          extends: join(ROOT, "tsconfig.base.json"),
          compilerOptions: { types: ["node"] },
          files: [types],
        },
      },
      apiReport: {
        enabled: true,
        reportFileName: name + subpath.slice(1).replace("/", "."),
        reportFolder: join(ROOT, "tools", "api"),
        reportTempFolder: scratch,
        // A type that is reachable but has no exported name can still break its users.
        includeForgottenExports: true,
      },
      // The site's build checks the comments.
      messages: {
        extractorMessageReporting: { default: { logLevel: "none" } },
        tsdocMessageReporting: { default: { logLevel: "none" } },
      },
    },
  });
}

const configs = packages.flatMap((each) =>
  Object.entries(each.manifest.exports)
    .filter(([subpath]) => subpath !== "./internal")
    .map(([subpath, files]) => configure(each, subpath, files)),
);

// One program for all the entry points is many times quicker than one for each.
const additionalEntryPoints = configs.map((config) => config.mainEntryPointFilePath);
const compilerState = CompilerState.create(configs[0], { additionalEntryPoints });

let changed = false;
for (const config of configs) {
  const result = Extractor.invoke(config, {
    compilerState,
    localBuild: write,
    printApiReportDiff: !write,
    messageCallback(message) {
      message.handled = message.logLevel === "info";
    },
  });
  changed ||= !result.succeeded;
}
rmSync(scratch, { recursive: true });

if (changed) {
  console.error("The public API has changed. If that is meant, run `pnpm run api` and commit.");
  process.exitCode = 1;
}
