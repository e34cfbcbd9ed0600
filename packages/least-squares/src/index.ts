export * from "./fit-statistics.js";
export * from "./levenberg-marquardt.js";
export * from "./with-least-squares.js";
