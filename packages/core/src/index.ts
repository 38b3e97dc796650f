import "./methods/install.js";

export { detectAnomaly } from "./autograd/anomaly.js";
export { checkpoint } from "./autograd/checkpoint.js";
export { defineFunction, type FunctionContext, type FunctionDefinition } from "./autograd/function.js";
export { type GradOptions, grad } from "./autograd/grad.js";
export { type GradcheckOptions, gradcheck } from "./autograd/gradcheck.js";
export type { GradientHook, HookHandle } from "./autograd/hooks.js";
export { type Device, getDefaultDevice, setDefaultDevice } from "./device/backend.js";
export type { DType } from "./device/dtype.js";
export type { CudaInfo } from "./device/gpu.js";
export { getMemoryLimit, setMemoryLimit } from "./device/memory-limit.js";
export {
  type BackendInfo,
  backendInfo,
  collectGarbage,
  cuda,
  emptyCache,
  getNumThreads,
  type MemoryStats,
  memoryStats,
  setNumThreads,
} from "./device/runtime.js";
export { enableGrad, isGradEnabled, noGrad } from "./dispatch/grad-mode.js";
export { type OpProfile, type Profile, profile } from "./dispatch/profile.js";
export type { BackwardOptions } from "./methods/autograd.js";
export type { TensorJson } from "./methods/protocols.js";
export { fromTransferable, type TransferableTensor, toTransferable } from "./methods/transfer.js";
export { broadcastTensors, cartesianProd, type MeshgridOptions, meshgrid } from "./ops/arrangement/grids.js";
export { blockDiag, columnStack, dstack, hstack, vstack } from "./ops/arrangement/stacking.js";
export {
  type ArangeOptions,
  arange,
  eye,
  full,
  fullLike,
  linspace,
  ones,
  onesLike,
  type TensorOptions,
  zeros,
  zerosLike,
} from "./ops/creation/factories.js";
export { type TensorDataOptions, type TensorLike, tensor } from "./ops/creation/from-data.js";
export {
  type LogspaceOptions,
  logspace,
  type TriangleIndicesOptions,
  trilIndices,
  triuIndices,
} from "./ops/creation/patterns.js";
export type { ClampOptions } from "./ops/elementwise/clamp.js";
export type { CloseOptions } from "./ops/elementwise/compare.js";
export type { ToOptions } from "./ops/elementwise/convert.js";
export type { Operand } from "./ops/elementwise/promotion.js";
export { where } from "./ops/elementwise/where.js";
export { cat, stack } from "./ops/indexing/join.js";
export type { ValuesAndIndices } from "./ops/indexing/selection.js";
export type { SortOptions } from "./ops/indexing/sorting.js";
export { type CdistOptions, cdist } from "./ops/product/distances.js";
export { einsum } from "./ops/product/einsum.js";
export { type TensordotOptions, tensordot } from "./ops/product/tensordot.js";
export type { RandomOptions } from "./ops/random/draw.js";
export {
  type RandomTensorOptions,
  rand,
  randint,
  randLike,
  randn,
  randnLike,
  randperm,
} from "./ops/random/factories.js";
export { type DistributionOptions, randBeta, randGamma } from "./ops/random/gamma.js";
export {
  PackedSequence,
  type PackedSequenceOptions,
  packPaddedSequence,
  padPackedSequence,
} from "./ops/recurrent/packed-sequence.js";
export { type PadSequenceOptions, padSequence } from "./ops/recurrent/pad-sequence.js";
export type { Dims, ReduceOptions } from "./ops/reduction/dims.js";
export { cumulativeTrapezoid, type TrapezoidOptions, trapezoid } from "./ops/reduction/integrals.js";
export { stdMean, varMean } from "./ops/reduction/moments.js";
export type { QuantileOptions } from "./ops/reduction/order-statistics.js";
export type { ScatterReduceOptions, ScatterReduction } from "./ops/selection/scatter-reduce.js";
export {
  type BucketizeOptions,
  bucketize,
  type IsinOptions,
  isin,
  type SearchOptions,
  searchsorted,
} from "./ops/selection/search.js";
export type { Selector, SelectorList, SliceSelector } from "./ops/selection/selectors.js";
export type { PutOptions } from "./ops/selection/subscript.js";
export type { SliceOptions } from "./ops/views/slicing.js";
export { defaultGenerator, Generator, type GeneratorState, manualSeed } from "./tensor/generator.js";
export type { GradFn } from "./tensor/graph.js";
export type { NestedArray, NestedNumbers, NumericData, TensorData, TensorValues } from "./tensor/host.js";
export type { Shape } from "./tensor/shape.js";
export { Tensor } from "./tensor/tensor.js";
