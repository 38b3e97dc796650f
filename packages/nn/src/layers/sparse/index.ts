export { SparseBatchNorm } from "./batch-norm.js";
export { SparseConv, type SparseConvLayerOptions, SparseConvTranspose } from "./convolution.js";
export { SparseInstanceNorm } from "./instance-norm.js";
export { SparsePointwise, SparsePruning, SparseReLU } from "./pointwise.js";
export {
  SparseAvgPool,
  SparseGlobalAvgPool,
  SparseGlobalMaxPool,
  SparseGlobalSumPool,
  SparseMaxPool,
  type SparsePoolLayerOptions,
  SparsePoolTranspose,
  SparseSumPool,
} from "./pooling.js";
export { type SparseLayer, SparseSequential } from "./sequential.js";
