import "katex/dist/katex.min.css";
import "./theme.css";

export { default } from "vitepress/theme";
