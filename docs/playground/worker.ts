import { run } from "./run.js";
import type { Settings } from "./settings.js";

addEventListener("message", ({ data }: MessageEvent<Settings>) => postMessage(run(data)));
