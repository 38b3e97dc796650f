import { cat, type Tensor } from "@x/core";
import { LeakyReLU } from "../../layers/elementwise/activations.js";
import { MaxPool2d } from "../../layers/pooling/pooling.js";
import { Linear } from "../../layers/product/linear.js";
import { Sequential } from "../../module/containers.js";
import { type Layer, Module } from "../../module/module.js";
import { ShortcutBlock } from "../parts/blocks.js";
import { conv, IMAGE_CHANNELS, spatialMean, times, unitWith } from "../parts/layers.js";
import { ClassifierNetwork, type ModelOptions, readNumClasses } from "../parts/network.js";

/** The output channels of each stage, whose input has half as many. */
const WIDTHS = [64, 128, 256, 512, 1024];
const PLAIN_DEPTHS = [0, 1, 1, 2, 2];
const CROSS_STAGE_DEPTHS = [1, 2, 8, 8, 4];

const plainUnit = unitWith(() => new LeakyReLU({ negativeSlope: 0.1 }));
// The paper's slope is 0.1, and that of the checkpoints is this one.
const crossStageUnit = unitWith(() => new LeakyReLU({ negativeSlope: 0.01 }));

/** `stem`, and then the stages under the key that the checkpoints give them. */
class Body extends Module {
  readonly stem: Sequential;
  private readonly stagesKey: string;

  constructor(unit: typeof plainUnit, key: string, stages: readonly Layer[]) {
    super();
    this.stem = new Sequential(...unit(IMAGE_CHANNELS, 32, 3));
    this.stagesKey = key;
    this.addModule(key, new Sequential(...stages));
  }

  forward(images: Tensor): Tensor {
    const stages = new Map(this.namedChildren()).get(this.stagesKey) as Layer;
    return stages.forward(this.stem.forward(images));
  }
}

/** Its head is a convolution, which comes before the mean. */
class Darknet extends ClassifierNetwork {
  protected override score(images: Tensor): Tensor {
    return spatialMean(this.head.forward(this.features.forward(images)));
  }
}

/**
 * Darknet-19, for 10 classes by default. It takes Holocron's checkpoints.
 *
 * From "YOLO9000: Better, Faster, Stronger".
 */
export function darknet19(options?: ModelOptions): ClassifierNetwork {
  const numClasses = readNumClasses("darknet19", options, 10);
  const stages = WIDTHS.map((width, stage) => {
    const widen = (): Layer[] => plainUnit(width / 2, width, 3);
    const first = widen();
    const rest = times(PLAIN_DEPTHS[stage], () => [...plainUnit(width, width / 2, 1), ...widen()]);
    return new Sequential(new MaxPool2d(2), ...first, ...rest.flat());
  });
  const head = (classes: number): Layer => conv(1024, classes, 1, { bias: true });
  return new Darknet(new Body(plainUnit, "layers", stages), head, numClasses);
}

/** Sends half of its channels through residual blocks, and the other half around them. */
class CrossStage extends Module {
  readonly baseLayer: Sequential;
  readonly main: Sequential;
  readonly transition: Sequential;

  constructor(width: number, half: number, depth: number) {
    super();
    const unit = crossStageUnit;
    const block = (): Layer => new ShortcutBlock([...unit(half, width / 2, 1), ...unit(width / 2, half, 3)], true);
    this.baseLayer = new Sequential(...unit(width / 2, width, 3, { stride: 2 }), ...unit(width, 2 * half, 1));
    this.main = new Sequential(...times(depth, block), ...unit(half, half, 1));
    this.transition = new Sequential(...unit(2 * half, width, 1));
  }

  forward(input: Tensor): Tensor {
    const [around, through] = this.baseLayer.forward(input).chunk(2, 1);
    return this.transition.forward(cat([around, this.main.forward(through)], 1));
  }
}

/**
 * CSPDarknet-53, for 10 classes by default. It takes Holocron's checkpoints.
 *
 * From "CSPNet: A New Backbone that can Enhance Learning Capability of CNN".
 */
export function cspdarknet53(options?: ModelOptions): ClassifierNetwork {
  const numClasses = readNumClasses("cspdarknet53", options, 10);
  const stages = WIDTHS.map(
    (width, stage) => new CrossStage(width, stage === 0 ? width : width / 2, CROSS_STAGE_DEPTHS[stage]),
  );
  const head = (classes: number): Layer => new Linear(1024, classes);
  return new ClassifierNetwork(new Body(crossStageUnit, "stages", stages), head, numClasses);
}
