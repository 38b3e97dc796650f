export { type ExportOnnxOptions, exportOnnx } from "./export/export.js";
export type { OnnxInput } from "./import/declarations.js";
export { type LoadOnnxOptions, loadOnnx } from "./import/load.js";
export type { OnnxDescription, OnnxModel, OnnxNode } from "./import/model.js";
