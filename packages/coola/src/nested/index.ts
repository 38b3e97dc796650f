export * from "./columns.js";
export type { Dict } from "./dicts.js";
export * from "./flat.js";
export * from "./merge.js";
export * from "./remove-keys.js";
