import { sourcePages } from "../.vitepress/sources.js";

export default { paths: sourcePages };
