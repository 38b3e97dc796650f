export type { AvgPoolOptions, MaxPoolOptions } from "../functional/pooling/pooling.js";
export type { DropoutOptions } from "../functional/random/dropout.js";
export type { Sizes } from "../functional/spatial.js";
export * from "./attention/gated-attention.js";
export * from "./attention/lambda.js";
export * from "./attention/multihead-attention.js";
export * from "./attention/transformer.js";
export {
  type DecoderMasks,
  type EncoderLayerMasks,
  type TransformerActivation,
  TransformerDecoderLayer,
  TransformerEncoderLayer,
  type TransformerLayerOptions,
} from "./attention/transformer-layers.js";
export { Conv1d, Conv2d, Conv3d, type ConvOptions, type PaddingMode } from "./convolution/convolution.js";
export * from "./convolution/fold.js";
export * from "./convolution/involution.js";
export * from "./convolution/patch-convolution.js";
export * from "./convolution/pyramid-convolution.js";
export * from "./convolution/slim-convolution.js";
export * from "./convolution/transposed-convolution.js";
export * from "./elementwise/activations.js";
export * from "./elementwise/conversion.js";
export * from "./elementwise/coordinate-activations.js";
export * from "./elementwise/fusion.js";
export * from "./elementwise/math.js";
export * from "./elementwise/rectifiers.js";
export * from "./elementwise/residual.js";
export * from "./elementwise/thresholds.js";
export * from "./indexing/embedding.js";
export * from "./indexing/embedding-bag.js";
export * from "./indexing/padding.js";
export { BatchNorm1d, BatchNorm2d, BatchNorm3d, type BatchNormOptions } from "./normalization/batch-norm.js";
export * from "./normalization/instance-norm.js";
export * from "./normalization/local-response.js";
export {
  GroupNorm,
  type GroupNormOptions,
  LayerNorm,
  type LayerNormOptions,
  RMSNorm,
  type RMSNormOptions,
} from "./normalization/normalization.js";
export * from "./pooling/adaptive-pooling.js";
export * from "./pooling/downsample.js";
export * from "./pooling/feature-pooling.js";
export * from "./pooling/pooling.js";
export * from "./pooling/power-pooling.js";
export * from "./pooling/unpool.js";
export * from "./product/bilinear.js";
export * from "./product/exu.js";
export * from "./product/linear.js";
export * from "./product/n-linear.js";
export * from "./product/similarity.js";
export * from "./random/dropblock.js";
export * from "./random/dropout.js";
export * from "./random/rrelu.js";
export * from "./recurrent/cells.js";
export * from "./recurrent/recurrent.js";
export * from "./views/shaping.js";
export * from "./views/shuffle.js";
export * from "./views/view.js";
