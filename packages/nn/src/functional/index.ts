export { type AttentionOptions, scaledDotProductAttention } from "./attention/attention.js";
export { type BoxFormat, boxConvert } from "./boxes/formats.js";
export * from "./boxes/overlap.js";
export { nms } from "./boxes/suppression.js";
export {
  type ConvGeometry,
  type ConvPadding,
  type ConvTransposeGeometry,
  conv1d,
  conv2d,
  conv3d,
  convTranspose1d,
  convTranspose2d,
  convTranspose3d,
} from "./convolution/convolution.js";
export { type AdderOptions, add2d, type NormConvOptions, normConv2d } from "./convolution/patch-convolution.js";
export { fold, type UnfoldOptions, unfold } from "./convolution/unfold.js";
export type {
  EluOptions,
  GeluOptions,
  HardtanhOptions,
  InplaceOptions,
  LeakyReluOptions,
  SoftplusOptions,
} from "./elementwise/activation-options.js";
export * from "./elementwise/activations.js";
export { hardMish, type NLReLUOptions, nlRelu } from "./elementwise/rectifiers.js";
export { type SafeExpOptions, type SafeLogOptions, safeExp, safeLog } from "./elementwise/safe-math.js";
export { hardshrink, type ShrinkOptions, softshrink, tanhshrink, threshold } from "./elementwise/thresholds.js";
export { type EmbeddingLookupOptions, embedding, oneHot } from "./indexing/embedding.js";
export { type BagContents, type BagOptions, embeddingBag } from "./indexing/embedding-bag.js";
export { type AffineGridOptions, affineGrid, type GridSampleOptions, gridSample } from "./indexing/grid-sample.js";
export { type InterpolateOptions, type InterpolationMode, interpolate } from "./indexing/interpolate.js";
export { type PadMode, type PadOptions, pad } from "./indexing/padding.js";
export {
  type BinaryFocalLossWithLogitsOptions,
  type BinaryPoly1LossOptions,
  binaryFocalLossWithLogits,
  binaryPoly1Loss,
  binaryPoly1LossWithLogits,
} from "./loss/binary-losses.js";
export { type CrossEntropyLossOptions, crossEntropy, type NLLLossOptions, nllLoss } from "./loss/class-losses.js";
export type { ClassLossOptions } from "./loss/class-targets.js";
export {
  type ComplementCrossEntropyOptions,
  complementCrossEntropy,
  multilabelCrossEntropy,
  type PolyLossOptions,
  polyLoss,
} from "./loss/cross-entropy-variants.js";
export { type DiceLossOptions, diceLoss } from "./loss/dice.js";
export {
  type PoissonRegressionLossOptions,
  poissonRegressionLoss,
  type QuantileRegressionLossOptions,
  quantileRegressionLoss,
} from "./loss/distribution-losses.js";
export { type FocalLossOptions, focalLoss } from "./loss/focal.js";
export { checkLossReductionStrategy, reduceLoss } from "./loss/for-own-losses.js";
export {
  arithmeticalMeanIndicator,
  classicalRelativeIndicator,
  geometricMeanIndicator,
  type MomentMeanOptions,
  maximumMeanIndicator,
  minimumMeanIndicator,
  momentMeanIndicator,
  reversedRelativeIndicator,
} from "./loss/indicators.js";
export { type CTCLossOptions, ctcLoss, type Lengths } from "./loss/likelihood/ctc.js";
export {
  type GaussianNLLOptions,
  gaussianNllLoss,
  type PoissonNLLOptions,
  poissonNllLoss,
} from "./loss/likelihood/distributions.js";
export {
  type MultilabelSoftMarginOptions,
  type MultiMarginOptions,
  multilabelMarginLoss,
  multilabelSoftMarginLoss,
  multiMarginLoss,
  softMarginLoss,
} from "./loss/margin/class-margins.js";
export {
  cosineEmbeddingLoss,
  hingeEmbeddingLoss,
  type MarginOptions,
  marginRankingLoss,
  type TripletDistanceOptions,
  type TripletMarginOptions,
  tripletMarginLoss,
  tripletMarginWithDistanceLoss,
} from "./loss/margin/pair-losses.js";
export { type MutualChannelLossOptions, mutualChannelLoss } from "./loss/mutual-channel.js";
export {
  type BCELossOptions,
  type BCEWithLogitsLossOptions,
  binaryCrossEntropy,
  binaryCrossEntropyWithLogits,
  type KLDivLossOptions,
  klDiv,
} from "./loss/probability-losses.js";
export type { Reduction, ReductionOptions } from "./loss/reduction.js";
export {
  type HuberLossOptions,
  huberLoss,
  l1Loss,
  mseLoss,
  type RegressionLossOptions,
  type SmoothL1LossOptions,
  smoothL1Loss,
} from "./loss/regression-losses.js";
export {
  absoluteError,
  absoluteRelativeError,
  type RelativeErrorOptions,
  type RelativeLossOptions,
  relativeLoss,
  symmetricAbsoluteRelativeError,
} from "./loss/relative.js";
export {
  asinhMseLoss,
  asinhSmoothL1Loss,
  generalRobustRegressionLoss,
  type LogCoshLossOptions,
  logCoshLoss,
  msleLoss,
  type RobustRegressionOptions,
} from "./loss/robust-losses.js";
export { type InstanceNormCallOptions, instanceNorm } from "./normalization/instance-norm.js";
export { type LocalResponseOptions, localResponseNorm } from "./normalization/local-response.js";
export {
  type BatchNormCallOptions,
  batchNorm,
  groupNorm,
  layerNorm,
  type NormalizationOptions,
  type NormalizeOptions,
  normalize,
  rmsNorm,
} from "./normalization/normalization.js";
export {
  adaptiveAvgPool1d,
  adaptiveAvgPool2d,
  adaptiveAvgPool3d,
  adaptiveMaxPool1d,
  adaptiveMaxPool2d,
  adaptiveMaxPool3d,
  type OutputSize,
} from "./pooling/adaptive-pooling.js";
export { concatDownsample2d, zPool } from "./pooling/downsample.js";
export {
  type AvgPoolOptions,
  avgPool1d,
  avgPool2d,
  avgPool3d,
  type MaxPoolOptions,
  maxPool1d,
  maxPool2d,
  maxPool3d,
  type Pooled,
} from "./pooling/pooling.js";
export { type LPPoolOptions, lpPool1d, lpPool2d, lpPool3d } from "./pooling/power-pooling.js";
export { type MaxUnpoolOptions, maxUnpool1d, maxUnpool2d, maxUnpool3d, type UnpooledSize } from "./pooling/unpool.js";
export { bilinear } from "./product/bilinear.js";
export { linear } from "./product/linear.js";
export { pdist } from "./product/pdist.js";
export {
  type CosineSimilarityOptions,
  cosineSimilarity,
  type PairwiseDistanceOptions,
  pairwiseDistance,
} from "./product/similarity.js";
export { type DropBlockOptions, dropblock2d } from "./random/dropblock.js";
export {
  alphaDropout,
  type DropoutCallOptions,
  dropout,
  dropout1d,
  dropout2d,
  dropout3d,
  featureAlphaDropout,
} from "./random/dropout.js";
export { type GumbelSoftmaxOptions, gumbelSoftmax, type RReLUOptions, rrelu } from "./random/noisy-activations.js";
export type { Sizes } from "./spatial.js";
export { channelShuffle, pixelShuffle, pixelUnshuffle } from "./views/shuffle.js";
