import type { Tensor } from "@x/core";
import {
  AdaptiveAvgPool2d,
  BatchNorm2d,
  Conv2d,
  Flatten,
  Identity,
  type Layer,
  Linear,
  Module,
  ReLU,
  Sequential,
} from "@x/nn";

function normalized(channels: number, filters: number, kernel: number, stride = 1): Layer[] {
  const options = { stride, padding: (kernel - 1) / 2, bias: false };
  return [new Conv2d(channels, filters, kernel, options), new BatchNorm2d(filters)];
}

class Block extends Module {
  readonly branch: Layer;
  readonly shortcut: Layer;

  constructor(channels: number, filters: number) {
    super();
    const stride = filters / channels;
    this.branch = new Sequential(
      ...normalized(channels, filters, 3, stride),
      new ReLU(),
      ...normalized(filters, filters, 3),
    );
    this.shortcut = stride === 1 ? new Identity() : new Sequential(...normalized(channels, filters, 1, stride));
  }

  forward(x: Tensor): Tensor {
    return this.branch.forward(x).add(this.shortcut.forward(x)).relu();
  }
}

/** The residual network of 20 layers for images of 3×32×32 (He et al., 2015), with projections as shortcuts. */
export function resnet20(): Sequential {
  const widths = [16, 16, 16, 16, 32, 32, 32, 64, 64, 64];
  return new Sequential(
    ...normalized(3, 16, 3),
    new ReLU(),
    ...widths.slice(1).map((filters, index) => new Block(widths[index], filters)),
    new AdaptiveAvgPool2d(1),
    new Flatten(),
    new Linear(64, 10),
  );
}
