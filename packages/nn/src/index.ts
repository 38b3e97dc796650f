import "./built-in-modules.js";

export * from "./layers/encoders/index.js";
export * from "./layers/index.js";
export * from "./layers/sparse/index.js";
export * from "./losses/index.js";
export * from "./module/index.js";
