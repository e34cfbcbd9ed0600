// The last step of a package's build, run in its folder.
import { resolve } from "node:path";
import { bundleCommand } from "./bundle-command.js";
import { bundleLibrary, isLibrary } from "./bundle-library.js";
import { readManifest } from "./workspace.js";

if (isLibrary(readManifest("."))) await bundleLibrary(process.cwd(), resolve("dist"));
else await bundleCommand(resolve("dist", "bundle"));
