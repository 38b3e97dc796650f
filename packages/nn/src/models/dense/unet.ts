import { cat, type Tensor } from "@x/core";
import { formatShape } from "@x/core/internal";
import { interpolate } from "../../functional/indexing/interpolate.js";
import type { Conv2d } from "../../layers/convolution/convolution.js";
import { ReLU } from "../../layers/elementwise/activations.js";
import { MaxPool2d } from "../../layers/pooling/pooling.js";
import { ModuleList, Sequential } from "../../module/containers.js";
import { type Layer, Module } from "../../module/module.js";
import { conv, IMAGE_CHANNELS } from "../parts/layers.js";
import { ImageNetwork, type ModelOptions, readNumClasses } from "../parts/network.js";

/** Four poolings halve the sides. */
const SIDE_MULTIPLE = 16;

function twoConvolutions(from: number, middle: number, to: number): Layer[] {
  return [conv(from, middle, 3, { bias: true }), new ReLU(), conv(middle, to, 3, { bias: true }), new ReLU()];
}

function down(from: number, middle: number, to: number): Layer {
  return new Sequential(new MaxPool2d(2), ...twoConvolutions(from, middle, to));
}

/** Doubles the sides, and merges the result with the encoder's output of that size. */
class UpStep extends Module {
  readonly block: Sequential;

  constructor(from: number, to: number) {
    super();
    this.block = new Sequential(...twoConvolutions(2 * from, to, to));
  }

  forward(skipped: Tensor, input: Tensor): Tensor {
    const enlarged = interpolate(input, { scaleFactor: 2, mode: "bilinear", alignCorners: true });
    return this.block.forward(cat([skipped, enlarged], 1));
  }
}

/** From "U-Net: Convolutional Networks for Biomedical Image Segmentation". Its head is `classifier`. */
export class UNet extends ImageNetwork {
  readonly encoder: ModuleList = new ModuleList<Layer>(
    new Sequential(...twoConvolutions(IMAGE_CHANNELS, 64, 64)),
    down(64, 128, 128),
    down(128, 256, 256),
    down(256, 512, 512),
  );
  readonly bridge: Layer = down(512, 1024, 512);
  readonly decoder: ModuleList<UpStep> = new ModuleList(
    new UpStep(512, 256),
    new UpStep(256, 128),
    new UpStep(128, 64),
    new UpStep(64, 64),
  );
  classifier: Conv2d = conv(64, this.numClasses, 1, { bias: true });

  protected renewHead(numClasses: number): Module {
    this.classifier = conv(64, numClasses, 1, { bias: true });
    return this.classifier;
  }

  protected score(images: Tensor): Tensor {
    if (images.shape.slice(2).some((side) => side % SIDE_MULTIPLE !== 0)) {
      throw new RangeError(`UNet: the sides must be multiples of ${SIDE_MULTIPLE}, got ${formatShape(images.shape)}`);
    }
    const skipped: Tensor[] = [];
    let hidden = images;
    for (const step of this.encoder) {
      hidden = step.forward(hidden);
      skipped.push(hidden);
    }
    hidden = this.bridge.forward(hidden);
    for (const step of this.decoder) hidden = step.forward(skipped.pop() as Tensor, hidden);
    return this.classifier.forward(hidden);
  }
}

/**
 * U-Net, for 10 classes by default. It gives [N, classes, H, W] for images whose sides are multiples of 16, and takes
 * Holocron's checkpoints.
 */
export function unet(options?: ModelOptions): UNet {
  return new UNet(readNumClasses("unet", options, 10));
}
