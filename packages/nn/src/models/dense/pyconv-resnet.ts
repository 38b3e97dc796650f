import { PyConv2d } from "../../layers/convolution/pyramid-convolution.js";
import { ReLU } from "../../layers/elementwise/activations.js";
import { BatchNorm2d } from "../../layers/normalization/batch-norm.js";
import { Linear } from "../../layers/product/linear.js";
import { Sequential } from "../../module/containers.js";
import type { Layer } from "../../module/module.js";
import {
  type BlockPlace,
  BOTTLENECK_EXPANSION,
  DEEP_STAGES,
  ProjectedBlock,
  residualStages,
  STEM_WIDTH,
} from "../parts/blocks.js";
import { convNorm, IMAGE_CHANNELS, initialized, reluUnit } from "../parts/layers.js";
import { FeatureNetwork, type ModelOptions, readNumClasses } from "../parts/network.js";

/** The groups of each level of the pyramid, by stage. */
const GROUPS = [[1, 4, 8, 16], [1, 4, 8], [1, 4], [1]];

function block(place: BlockPlace): Layer {
  const { stage, inChannels, width, outChannels, stride } = place;
  const groups = GROUPS[stage];
  const pyramid = new PyConv2d(width, width, 3, { numLevels: groups.length, groups, stride, padding: 1, bias: false });
  for (const level of pyramid.levels) initialized(level);
  const conv = new Sequential(
    ...reluUnit(inChannels, width, 1),
    pyramid,
    new BatchNorm2d(width),
    new ReLU(),
    ...convNorm(width, outChannels, 1),
  );
  return new ProjectedBlock({ conv }, place);
}

/**
 * PyConvResNet-50, for 10 classes by default. It takes Holocron's checkpoints, so its first stage has no stride.
 *
 * From "Pyramidal Convolution: Rethinking Convolutional Neural Networks for Visual Recognition".
 */
export function pyconvResnet50(options?: ModelOptions): FeatureNetwork {
  const numClasses = readNumClasses("pyconvResnet50", options, 10);
  const features = new Sequential(
    ...reluUnit(IMAGE_CHANNELS, STEM_WIDTH, 7, { stride: 2 }),
    ...residualStages(DEEP_STAGES, BOTTLENECK_EXPANSION, block),
  );
  return new FeatureNetwork(features, (classes) => new Linear(2048, classes), numClasses);
}
