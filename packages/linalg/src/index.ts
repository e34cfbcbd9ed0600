export * from "./expanded-system.js";
