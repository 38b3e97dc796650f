import "../methods/install.js";

export { type SparseBroadcastOptions, sparseBroadcast, sparseCat } from "./coordinates/combine.js";
export type { SparseWindowOptions } from "./coordinates/connect.js";
export { type SparseConvOptions, sparseConv, sparseConvTranspose } from "./coordinates/convolution.js";
export { CoordinateMap, type CoordinateOptions } from "./coordinates/coordinate-map.js";
export type { DenseGridOptions } from "./coordinates/dense-grid.js";
export type { KernelMap } from "./coordinates/kernel-map.js";
export {
  type SparseAvgPoolOptions,
  sparseAvgPool,
  sparseGlobalAvgPool,
  sparseGlobalMaxPool,
  sparseGlobalSumPool,
  sparseMaxPool,
  sparsePoolTranspose,
  sparseSumPool,
} from "./coordinates/pooling.js";
export type { SparseReduction } from "./coordinates/reduce-rows.js";
export { type SparseSample, SparseTensor, type SparseTensorOptions } from "./coordinates/sparse-tensor.js";
export type { PerAxis, TapOptions, TapRegion } from "./coordinates/window.js";
export { type SparseLayout, SparseMatrix } from "./matrix/sparse-matrix.js";
export type { MatrixShape } from "./matrix/triplets.js";
export {
  type BatchedCoordinatesOptions,
  batchedCoordinates,
  type Collated,
  type SparseCollateOptions,
  sparseCollate,
} from "./points/clouds.js";
export { type Quantized, type QuantizeOptions, quantize } from "./points/quantize.js";
export { TensorField } from "./points/tensor-field.js";
