import type { Tensor } from "@x/core";
import { BatchNorm2d } from "../../layers/normalization/batch-norm.js";
import { Linear } from "../../layers/product/linear.js";
import { ModuleList, Sequential } from "../../module/containers.js";
import { type Layer, Module } from "../../module/module.js";
import { convNorm, IMAGE_CHANNELS, times } from "../parts/layers.js";
import { FeatureNetwork, type ModelOptions, readNumClasses } from "../parts/network.js";

// Each stage has one block more than in the paper, as the checkpoints do.
const STAGES = [
  { width: 48, depth: 2 },
  { width: 48, depth: 3 },
  { width: 96, depth: 5 },
  { width: 192, depth: 15 },
  { width: 1280, depth: 2 },
];

class RepBlock extends Module {
  readonly branches: ModuleList;

  constructor(from: number, to: number, stride: number) {
    super();
    const convolutions = [3, 1].map((size) => new Sequential(...convNorm(from, to, size, { stride })));
    this.branches = new ModuleList<Layer>(...convolutions);
    if (stride === 1) this.branches.append(new BatchNorm2d(to));
  }

  forward(input: Tensor): Tensor {
    const outputs = Array.from(this.branches, (branch) => branch.forward(input));
    return outputs.reduce((sum, output) => sum.add(output)).relu();
  }
}

/**
 * RepVGG-A0, for 10 classes by default. It takes Holocron's checkpoints.
 *
 * From "RepVGG: Making VGG-style ConvNets Great Again".
 */
export function repvggA0(options?: ModelOptions): FeatureNetwork {
  const numClasses = readNumClasses("repvggA0", options, 10);
  const stages = STAGES.map(({ width, depth }, stage) => {
    const first = new RepBlock(stage === 0 ? IMAGE_CHANNELS : STAGES[stage - 1].width, width, 2);
    return new Sequential(first, ...times(depth - 1, () => new RepBlock(width, width, 1)));
  });
  return new FeatureNetwork(new Sequential(...stages), (classes) => new Linear(1280, classes), numClasses);
}
