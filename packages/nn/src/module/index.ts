export type { BackwardHook, BackwardPreHook, ModuleGradients } from "./backward-hooks.js";
export { type ClipGradNormOptions, clipGradNorm_, clipGradValue_ } from "./clip.js";
export { ModuleDict, ModuleList, ParameterList, Sequential } from "./containers.js";
export { type DeepCopyOptions, deepCopy } from "./copy/deep-copy.js";
export { DistributedDataParallel, type DistributedDataParallelOptions } from "./data-parallel.js";
export type { ForwardHook, ForwardPreHook, HookHandle } from "./hooks.js";
export * as init from "./init.js";
export { type Layer, Module } from "./module.js";
export { Parameter, type ParameterOptions } from "./parameter.js";
export { removeParametrizations } from "./parametrize.js";
export {
  type ModuleClass,
  type ModuleConfig,
  type RegisterModuleOptions,
  registerModule,
  setupModule,
} from "./setup.js";
export type { LoadResult, StateDict } from "./state.js";
export { type SpectralNormOptions, spectralNorm, type WeightNormOptions, weightNorm } from "./weight-norms.js";
export type { Criterion } from "./wrappers.js";
