import type { Tensor } from "@x/core";
import type { Conv2d } from "../../layers/convolution/convolution.js";
import { ReLU } from "../../layers/elementwise/activations.js";
import { BatchNorm2d } from "../../layers/normalization/batch-norm.js";
import type { MaxPool2d } from "../../layers/pooling/pooling.js";
import { Linear } from "../../layers/product/linear.js";
import type { Sequential } from "../../module/containers.js";
import type { Layer, Module } from "../../module/module.js";
import {
  type BlockPlace,
  BOTTLENECK_EXPANSION,
  DEEP_STAGES,
  ProjectedBlock,
  residualStages,
  STEM_WIDTH,
} from "../parts/blocks.js";
import { conv, IMAGE_CHANNELS, spatialMean, stemPool } from "../parts/layers.js";
import { ImageNetwork, type ModelOptions, readNumClasses } from "../parts/network.js";

function basicBlock(place: BlockPlace): Layer {
  const { inChannels, width, stride } = place;
  const branch = {
    conv1: conv(inChannels, width, 3, { stride }),
    bn1: new BatchNorm2d(width),
    relu: new ReLU(),
    conv2: conv(width, width, 3),
    bn2: new BatchNorm2d(width),
  };
  return new ProjectedBlock(branch, place);
}

function bottleneckBlock(place: BlockPlace): Layer {
  const { inChannels, width, outChannels, stride } = place;
  const branch = {
    conv1: conv(inChannels, width, 1),
    bn1: new BatchNorm2d(width),
    relu1: new ReLU(),
    conv2: conv(width, width, 3, { stride }),
    bn2: new BatchNorm2d(width),
    relu2: new ReLU(),
    conv3: conv(width, outChannels, 1),
    bn3: new BatchNorm2d(outChannels),
  };
  return new ProjectedBlock(branch, place);
}

/** A residual network, from "Deep Residual Learning for Image Recognition". Its head is `fc`. */
export class ResNet extends ImageNetwork {
  readonly conv1: Conv2d = conv(IMAGE_CHANNELS, STEM_WIDTH, 7, { stride: 2 });
  readonly bn1: BatchNorm2d = new BatchNorm2d(STEM_WIDTH);
  readonly maxpool: MaxPool2d = stemPool();
  readonly layer1: Sequential;
  readonly layer2: Sequential;
  readonly layer3: Sequential;
  readonly layer4: Sequential;
  fc: Linear;

  constructor(stages: readonly Sequential[], features: number, numClasses: number) {
    super(numClasses);
    [this.layer1, this.layer2, this.layer3, this.layer4] = stages;
    this.fc = new Linear(features, numClasses);
  }

  protected renewHead(numClasses: number): Module {
    this.fc = new Linear(this.fc.inFeatures, numClasses);
    return this.fc;
  }

  protected score(images: Tensor): Tensor {
    let hidden = this.maxpool.forward(this.bn1.forward(this.conv1.forward(images)).relu());
    for (const stage of [this.layer1, this.layer2, this.layer3, this.layer4]) hidden = stage.forward(hidden);
    return this.fc.forward(spatialMean(hidden));
  }
}

/** ResNet-18, for 1000 classes by default. It takes torchvision's checkpoints. */
export function resnet18(options?: ModelOptions): ResNet {
  const numClasses = readNumClasses("resnet18", options, 1000);
  return new ResNet(residualStages([2, 2, 2, 2], 1, basicBlock), 512, numClasses);
}

/** ResNet-34, for 1000 classes by default. It takes torchvision's checkpoints. */
export function resnet34(options?: ModelOptions): ResNet {
  const numClasses = readNumClasses("resnet34", options, 1000);
  return new ResNet(residualStages(DEEP_STAGES, 1, basicBlock), 512, numClasses);
}

/** ResNet-50, for 1000 classes by default. It takes torchvision's checkpoints. */
export function resnet50(options?: ModelOptions): ResNet {
  const numClasses = readNumClasses("resnet50", options, 1000);
  return new ResNet(residualStages(DEEP_STAGES, BOTTLENECK_EXPANSION, bottleneckBlock), 2048, numClasses);
}
