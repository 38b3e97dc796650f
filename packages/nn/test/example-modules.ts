// Arguments for every built-in module class, with options that differ from the defaults.
import { tensor } from "@x/core";
import * as nn from "@x/nn";

/** Every concrete module class that the package exports, by name. */
export const MODULE_CLASSES = Object.entries(nn).filter(
  ([, value]) =>
    value.prototype instanceof nn.Module && value !== nn.BaseAlphaActivation && value !== nn.BaseRelativeIndicator,
);

const WINDOW = { stride: 2, padding: 1, dilation: 2, groups: 2, bias: false };
const CONV = { ...WINDOW, paddingMode: "reflect" };
const BATCH_NORM = { eps: 0.1, momentum: null, trackRunningStats: false, bias: false };
const POOL = { stride: 1, padding: 1, ceilMode: true };
const RECURRENT = { numLayers: 2, bias: false, batchFirst: true, dropout: 0.2, bidirectional: true };
const TRANSFORMER = {
  dimFeedforward: 6,
  dropout: 0.2,
  activation: "gelu",
  layerNormEps: 0.1,
  batchFirst: true,
  normFirst: true,
  bias: false,
};
const CLASS_LOSS = { weight: [1, 2], ignoreIndex: 1, reduction: "sum" };
const rows = (offset = 0) => tensor([1, 2, 4, 3, 5, 9], { shape: [2, 3] }).add(offset);
const unreduced = () => new nn.L1Loss({ reduction: "none" });
const relative = () => ({ indicator: new nn.MomentMeanIndicator({ k: 2 }), eps: 0.1, reduction: "sum" });

const EXAMPLES: [classes: unknown[], makeArguments: () => unknown[]][] = [
  [[nn.Conv1d, nn.Conv2d, nn.Conv3d], () => [4, 6, 3, CONV]],
  [[nn.ConvTranspose1d, nn.ConvTranspose2d, nn.ConvTranspose3d], () => [4, 6, 3, { ...WINDOW, outputPadding: 1 }]],
  [[nn.NormConv2d], () => [4, 6, 3, { ...CONV, eps: 0.1 }]],
  [[nn.Add2d], () => [4, 6, 3, { ...CONV, eps: 0.1, normalizeSlices: true }]],
  [[nn.PyConv2d], () => [4, 16, 3, { ...CONV, numLevels: 3, groups: [2, 1, 4] }]],
  [[nn.SlimConv2d], () => [8, 3, { ...CONV, r: 2, L: 3 }]],
  [[nn.Involution2d], () => [8, 3, { stride: 2, padding: 1, dilation: 2, groups: 2, reductionRatio: 3 }]],
  [[nn.SparseConv, nn.SparseConvTranspose], () => [4, 6, 3, { ...WINDOW, dimension: 2, expandCoordinates: true }]],
  [[nn.SAM], () => [3]],
  [[nn.FReLU], () => [3, { kernelSize: 5 }]],
  [[nn.LambdaLayer], () => [3, 8, 5, { r: 3, numHeads: 2, dimU: 6 }]],
  [[nn.LambdaLayer], () => [3, 8, 5, { n: 9 }]],
  [[nn.MultiheadAttention], () => [4, 2, { dropout: 0.1, bias: false, addBiasKv: true, kdim: 3, vdim: 5 }]],
  [[nn.MultiheadAttention], () => [4, 2, { addZeroAttn: true, batchFirst: true }]],
  [[nn.TransformerEncoderLayer, nn.TransformerDecoderLayer], () => [4, 2, TRANSFORMER]],
  [[nn.TransformerEncoder], () => [new nn.TransformerEncoderLayer(4, 2, TRANSFORMER), 2, { norm: new nn.RMSNorm(4) }]],
  [[nn.TransformerDecoder], () => [new nn.TransformerDecoderLayer(4, 2, TRANSFORMER), 2, { norm: new nn.RMSNorm(4) }]],
  [[nn.Transformer], () => [{ ...TRANSFORMER, dModel: 4, nhead: 2, numEncoderLayers: 1, numDecoderLayers: 2 }]],
  [[nn.RNN], () => [2, 3, { ...RECURRENT, nonlinearity: "relu" }]],
  [[nn.GRU], () => [2, 3, RECURRENT]],
  [[nn.LSTM], () => [2, 3, { ...RECURRENT, projSize: 2 }]],
  [[nn.RNNCell], () => [2, 3, { bias: false, nonlinearity: "relu" }]],
  [[nn.GRUCell, nn.LSTMCell], () => [2, 3, { bias: false }]],
  [[nn.Linear, nn.ExU], () => [2, 3, { bias: false }]],
  [[nn.NLinear], () => [4, 2, 3, { bias: false }]],
  [[nn.Embedding], () => [5, 3, { paddingIdx: 1, maxNorm: 2, normType: 1, scaleGradByFreq: true }]],
  [[nn.MaxPool1d, nn.MaxPool2d, nn.MaxPool3d], () => [3, { ...POOL, dilation: 2, returnIndices: true }]],
  [[nn.AvgPool1d, nn.AvgPool2d, nn.AvgPool3d], () => [3, { ...POOL, countIncludePad: false }]],
  [[nn.AdaptiveAvgPool1d, nn.AdaptiveAvgPool2d, nn.AdaptiveAvgPool3d], () => [2]],
  [[nn.AdaptiveMaxPool1d, nn.AdaptiveMaxPool2d, nn.AdaptiveMaxPool3d], () => [2, { returnIndices: true }]],
  [[nn.SparseSumPool, nn.SparseAvgPool, nn.SparseMaxPool], () => [3, { stride: 2, padding: 1, dilation: 2 }]],
  [[nn.SparsePoolTranspose], () => [3, { stride: 2, region: "cross" }]],
  [[nn.SparseInstanceNorm], () => [3]],
  [[nn.BlurPool2d], () => [2, { kernelSize: 4, stride: 3 }]],
  [[nn.ConcatDownsample2d], () => [2]],
  [[nn.SPP, nn.View], () => [[3, 5]]],
  [[nn.BatchNorm1d, nn.BatchNorm2d, nn.BatchNorm3d, nn.SparseBatchNorm], () => [3, BATCH_NORM]],
  [[nn.BatchNorm1d], () => [3, { affine: false }]],
  [[nn.LayerNorm], () => [[2, 3], { eps: 0.1, bias: false }]],
  [[nn.LayerNorm, nn.RMSNorm], () => [3, { eps: 0.1, elementwiseAffine: false }]],
  [[nn.GroupNorm], () => [2, 4, { eps: 0.1, bias: false }]],
  [[nn.GroupNorm], () => [2, 4, { affine: false }]],
  [
    [nn.InstanceNorm1d, nn.InstanceNorm2d, nn.InstanceNorm3d],
    () => [3, { ...BATCH_NORM, affine: true, trackRunningStats: true }],
  ],
  [[nn.LocalResponseNorm], () => [3, { alpha: 0.1, beta: 0.5, k: 2 }]],
  [[nn.ZeroPad1d, nn.ZeroPad2d, nn.ZeroPad3d, nn.CircularPad1d, nn.CircularPad2d, nn.CircularPad3d], () => [2]],
  [[nn.ReflectionPad1d, nn.ReflectionPad2d, nn.ReflectionPad3d], () => [2]],
  [[nn.ReplicationPad1d, nn.ReplicationPad2d, nn.ReplicationPad3d], () => [2]],
  [[nn.ConstantPad1d, nn.ConstantPad2d, nn.ConstantPad3d], () => [2, 0.5]],
  [[nn.PixelShuffle, nn.PixelUnshuffle, nn.ChannelShuffle], () => [2]],
  [[nn.LPPool1d, nn.LPPool2d, nn.LPPool3d], () => [2, 3, { stride: 1, ceilMode: true }]],
  [[nn.MaxUnpool1d, nn.MaxUnpool2d, nn.MaxUnpool3d, nn.Unfold], () => [3, { stride: 2, padding: 1 }]],
  [[nn.Fold], () => [[4, 5], 2, { stride: 2, padding: 1, dilation: 2 }]],
  [[nn.Bilinear], () => [2, 3, 4, { bias: false }]],
  [[nn.EmbeddingBag], () => [5, 3, { mode: "max", paddingIdx: 1, includeLastOffset: true }]],
  [[nn.Threshold], () => [0.5, 2, { inplace: true }]],
  [[nn.RReLU], () => [{ lower: 0.1, upper: 0.2, inplace: true }]],
  [[nn.Unflatten], () => [1, [2, 3]]],
  [[nn.Upsample], () => [{ scaleFactor: 2, mode: "bilinear", alignCorners: true }]],
  [[nn.Softmax, nn.LogSoftmax, nn.GLU, nn.ConcatFusion, nn.ZPool, nn.Squeeze], () => [{ dim: 2 }]],
  [[nn.Flatten], () => [{ startDim: 0, endDim: 2 }]],
  [[nn.LeakyReLU], () => [{ negativeSlope: 0.3, inplace: true }]],
  [[nn.Clamp], () => [{ min: null, max: 3 }]],
  [[nn.PReLU], () => [{ numParameters: 3, init: 0.5 }]],
  [[nn.Gaussian], () => [{ numParameters: 3, learnable: false }]],
  [[nn.Dropout, nn.DropBlock2d], () => [{ p: 0.3, inplace: true }]],
  [[nn.Sequential, nn.ModuleList], () => [new nn.Linear(2, 3), new nn.Tanh()]],
  [[nn.ModuleDict], () => [{ first: new nn.Linear(2, 3) }]],
  [[nn.ParameterList], () => [new nn.Parameter(rows())]],
  [[nn.SparseSequential], () => [new nn.SparseReLU(), new nn.SparseBatchNorm(2)]],
  [[nn.SparsePointwise, nn.DistributedDataParallel], () => [new nn.Linear(2, 3)]],
  [[nn.ResidualBlock], () => [new nn.Linear(2, 3), { skip: new nn.Tanh() }]],
  [[nn.AsinhNumericalEncoder], () => [rows(), { learnable: true }]],
  [[nn.CosSinNumericalEncoder, nn.AsinhCosSinNumericalEncoder], () => [rows(), rows(1), { learnable: true }]],
  [[nn.PiecewiseLinearNumericalEncoder], () => [rows()]],
  [[nn.Loss, nn.FocalLoss, nn.PolyLoss, nn.ComplementCrossEntropy, nn.MutualChannelLoss], () => [CLASS_LOSS]],
  [[nn.CrossEntropyLoss], () => [{ weight: tensor([1, 2]), labelSmoothing: 0.1 }]],
  [[nn.BinaryFocalLoss], () => [unreduced(), { alpha: 0.1, gamma: 3, reduction: "sum" }]],
  [[nn.ClassBalancedWrapper], () => [new nn.FocalLoss(), [1, 2]]],
  [[nn.RelativeLoss], () => [unreduced(), relative()]],
  [[nn.RelativeMSELoss, nn.RelativeSmoothL1Loss], () => [relative()]],
  [[nn.TransformedLoss], () => [unreduced(), { prediction: new nn.Tanh(), target: new nn.Exp() }]],
  [[nn.MulticlassFlatten], () => [unreduced()]],
];

/** One or more lists of arguments for a class. One without an example is given none. */
export function exampleArguments(moduleClass: unknown): unknown[][] {
  const lists = EXAMPLES.filter(([classes]) => classes.includes(moduleClass)).map(([, make]) => make());
  return lists.length > 0 ? lists : [[]];
}
