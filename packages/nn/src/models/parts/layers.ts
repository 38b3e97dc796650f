// The runs of layers that the networks are written in. Runs are arrays, since a checkpoint numbers their layers one by
// one in the `Sequential` that they are spread into.
import type { Tensor } from "@x/core";
import { Conv2d } from "../../layers/convolution/convolution.js";
import { ReLU } from "../../layers/elementwise/activations.js";
import { BatchNorm2d } from "../../layers/normalization/batch-norm.js";
import { MaxPool2d } from "../../layers/pooling/pooling.js";
import { kaimingNormal_, zeros_ } from "../../module/init.js";
import type { Layer } from "../../module/module.js";
import type { Parameter } from "../../module/parameter.js";

/** The channels of the images that every dense network takes. */
export const IMAGE_CHANNELS = 3;

interface UnitOptions {
  stride?: number;
  groups?: number;
  bias?: boolean;
}

/** Gives a convolution the start that all the networks use, and returns it. */
export function initialized<Conv extends { weight: Parameter; bias: Parameter | null }>(layer: Conv): Conv {
  kaimingNormal_(layer.weight, { mode: "fan_out" });
  if (layer.bias) zeros_(layer.bias);
  return layer;
}

/** A convolution that keeps the size at stride 1, and has no bias unless asked. */
export function conv(from: number, to: number, size: number, options?: UnitOptions): Conv2d {
  return initialized(new Conv2d(from, to, size, { padding: Math.floor(size / 2), bias: false, ...options }));
}

/** A convolution and its batch normalization. */
export function convNorm(from: number, to: number, size: number, options?: UnitOptions): Layer[] {
  return [conv(from, to, size, options), new BatchNorm2d(to)];
}

/** Makes the function that gives a convolution, its batch normalization and a network's activation. */
export function unitWith(activation: () => Layer): typeof convNorm {
  return (from, to, size, options) => [...convNorm(from, to, size, options), activation()];
}

/** A convolution, its batch normalization and a ReLU. */
export const reluUnit: typeof convNorm = unitWith(() => new ReLU());

/** The pooling that follows the first convolution of a residual network. */
export function stemPool(): MaxPool2d {
  return new MaxPool2d(3, { stride: 2, padding: 1 });
}

/** The mean of each channel of [N, C, H, W], as [N, C]. */
export function spatialMean(input: Tensor): Tensor {
  return input.mean([2, 3]);
}

/** The results of `make(0)` to `make(count − 1)`. */
export function times<Item>(count: number, make: (index: number) => Item): Item[] {
  return Array.from({ length: count }, (_, index) => make(index));
}
