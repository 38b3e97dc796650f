import { cat, type Tensor } from "@x/core";
import { conv2d } from "../../functional/convolution/convolution.js";
import { Conv2d } from "../../layers/convolution/convolution.js";
import { ReLU } from "../../layers/elementwise/activations.js";
import { BatchNorm2d } from "../../layers/normalization/batch-norm.js";
import { Linear } from "../../layers/product/linear.js";
import { Sequential } from "../../module/containers.js";
import { type Layer, Module } from "../../module/module.js";
import {
  type BlockPlace,
  BOTTLENECK_EXPANSION,
  DEEP_STAGES,
  ProjectedBlock,
  residualStages,
  STEM_WIDTH,
} from "../parts/blocks.js";
import { IMAGE_CHANNELS, initialized, reluUnit, stemPool, times } from "../parts/layers.js";
import { FeatureNetwork, type ModelOptions, readNumClasses } from "../parts/network.js";

const BRANCHES = 3;

class RepeatChannels extends Module {
  forward(input: Tensor): Tensor {
    const copies = times(BRANCHES, () => input);
    return cat(copies, 1);
  }
}

/** Applies one weight to each third of the channels, with the dilations 1, 2 and 3. */
class TridentConv extends Conv2d {
  override forward(input: Tensor): Tensor {
    const radius = Math.floor(this.kernelSize[0] / 2);
    const outputs = input.chunk(BRANCHES, 1).map((third, branch) => {
      const dilation = radius === 0 ? 1 : branch + 1;
      return conv2d(third, this.weight, { stride: this.stride, dilation, padding: radius * dilation });
    });
    return cat(outputs, 1);
  }
}

function tridentNorm(from: number, to: number, size: number, stride: number = 1): Layer[] {
  return [initialized(new TridentConv(from, to, size, { stride, bias: false })), new BatchNorm2d(BRANCHES * to)];
}

// The projection mixes the branches, as in the checkpoints and unlike in the paper.
function block(place: BlockPlace): Layer {
  const { inChannels, width, outChannels, stride } = place;
  const conv = new Sequential(
    ...tridentNorm(inChannels, width, 1),
    new ReLU(),
    ...tridentNorm(width, width, 3, stride),
    new ReLU(),
    ...tridentNorm(width, outChannels, 1),
  );
  return new ProjectedBlock({ conv }, place, BRANCHES);
}

/**
 * TridentNet-50, for 10 classes by default. It takes Holocron's checkpoints.
 *
 * From "Scale-Aware Trident Networks for Object Detection".
 */
export function tridentnet50(options?: ModelOptions): FeatureNetwork {
  const numClasses = readNumClasses("tridentnet50", options, 10);
  const features = new Sequential(
    ...reluUnit(IMAGE_CHANNELS, STEM_WIDTH, 7, { stride: 2 }),
    stemPool(),
    new RepeatChannels(),
    ...residualStages(DEEP_STAGES, BOTTLENECK_EXPANSION, block),
  );
  return new FeatureNetwork(features, (classes) => new Linear(BRANCHES * 2048, classes), numClasses);
}
