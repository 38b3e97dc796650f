// Lets configurations name every module of this package.
import * as encoders from "./layers/encoders/index.js";
import * as layers from "./layers/index.js";
import * as sparse from "./layers/sparse/index.js";
import * as losses from "./losses/index.js";
import { ModuleList, Sequential } from "./module/containers.js";
import { DistributedDataParallel } from "./module/data-parallel.js";
import { Module } from "./module/module.js";
import { type ModuleClass, registerModule } from "./module/setup.js";

/** The positional parameters of the classes whose names match. The others take only options. */
const SIGNATURES: [names: RegExp, positional: string[]][] = [
  [/^(Conv\dd|ConvTranspose\dd|NormConv2d|Add2d|PyConv2d|SparseConv.*)$/, ["inChannels", "outChannels", "kernelSize"]],
  [/^(SlimConv2d|Involution2d)$/, ["inChannels", "kernelSize"]],
  [/^(FReLU|SAM)$/, ["inChannels"]],
  [/^LambdaLayer$/, ["inChannels", "outChannels", "dimK"]],
  [/^MultiheadAttention$/, ["embedDim", "numHeads"]],
  [/^(Linear|ExU)$/, ["inFeatures", "outFeatures"]],
  [/^NLinear$/, ["n", "inFeatures", "outFeatures"]],
  [/^Embedding$/, ["numEmbeddings", "embeddingDim"]],
  [/^((Max|Avg)Pool\dd|Sparse(Max|Avg|Sum)Pool)$/, ["kernelSize"]],
  [/^Adaptive(Max|Avg)Pool\dd$/, ["outputSize"]],
  [/^BlurPool2d$/, ["channels"]],
  [/^ConcatDownsample2d$/, ["scaleFactor"]],
  [/^SPP$/, ["kernelSizes"]],
  [/^(BatchNorm\dd|SparseBatchNorm)$/, ["numFeatures"]],
  [/^(LayerNorm|RMSNorm)$/, ["normalizedShape"]],
  [/^GroupNorm$/, ["numGroups", "numChannels"]],
  [/^Unflatten$/, ["dim", "unflattenedSize"]],
  [/^View$/, ["shape"]],
  [/^(Sequential|SparseSequential)$/, ["...layers"]],
  [/^ModuleList$/, ["...modules"]],
  [/^SparsePointwise$/, ["layer"]],
  [/^ResidualBlock$/, ["residual"]],
  [/^(MulticlassFlatten|DistributedDataParallel)$/, ["module"]],
  [/^(RelativeLoss|TransformedLoss)$/, ["criterion"]],
  [/^ClassBalancedWrapper$/, ["criterion", "numSamples"]],
  [/^BinaryFocalLoss$/, ["loss"]],
  [/^AsinhNumericalEncoder$/, ["scale"]],
  [/CosSinNumericalEncoder$/, ["frequency", "phaseShift"]],
  [/^PiecewiseLinearNumericalEncoder$/, ["bins"]],
];

function isModuleClass(value: unknown): value is ModuleClass {
  return typeof value === "function" && value.prototype instanceof Module;
}

const containers = { DistributedDataParallel, ModuleList, Sequential };

for (const [name, value] of Object.entries({ ...encoders, ...layers, ...losses, ...sparse, ...containers })) {
  if (!isModuleClass(value) || name.startsWith("Base")) continue;
  registerModule(value, { name, positional: SIGNATURES.find(([names]) => names.test(name))?.[1] });
}
