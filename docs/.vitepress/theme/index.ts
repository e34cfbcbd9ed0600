import "katex/dist/katex.min.css";
import { onContentUpdated, type Theme } from "vitepress";
import DefaultTheme from "vitepress/theme";
import { onMounted } from "vue";
import { fitTables } from "./fit-tables.js";
import "./theme.css";

export default {
  extends: DefaultTheme,
  setup() {
    onContentUpdated(fitTables);
    onMounted(() => {
      addEventListener("resize", fitTables);
      document.fonts.addEventListener("loadingdone", fitTables);
    });
  },
} satisfies Theme;
