export * from "./filter.js";
export * from "./leaves.js";
