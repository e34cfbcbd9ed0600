export * from "./moduli.js";
