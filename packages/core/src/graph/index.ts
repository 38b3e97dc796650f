import "../methods/install.js";

export { type CompiledModel, compile } from "./compile.js";
