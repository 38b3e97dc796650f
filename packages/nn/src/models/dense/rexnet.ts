import type { Tensor } from "@x/core";
import { ReLU6, Sigmoid, SiLU } from "../../layers/elementwise/activations.js";
import { Linear } from "../../layers/product/linear.js";
import { Dropout } from "../../layers/random/dropout.js";
import { Sequential } from "../../module/containers.js";
import { type Layer, Module } from "../../module/module.js";
import { ShortcutBlock } from "../parts/blocks.js";
import { conv, convNorm, IMAGE_CHANNELS, unitWith } from "../parts/layers.js";
import { FeatureNetwork, type ModelOptions, readNumClasses } from "../parts/network.js";

/** 16 + 11.25 · i for block i, rounded half to even. */
const WIDTHS = [16, 27, 38, 50, 61, 72, 84, 95, 106, 117, 128, 140, 151, 162, 174, 185];
const STRIDED_BLOCKS = [1, 3, 5, 11];
const FIRST_GATED_BLOCK = 3;

const unit = unitWith(() => new SiLU());

/** Scales each channel by a gate that it computes from the means of all of them. */
class SqueezeExcitation extends Module {
  readonly conv: Sequential;

  constructor(channels: number) {
    super();
    const narrow = Math.floor(channels / 12);
    const squeeze = [...convNorm(channels, narrow, 1), new ReLU6()];
    this.conv = new Sequential(...squeeze, conv(narrow, channels, 1, { bias: true }), new Sigmoid());
  }

  forward(input: Tensor): Tensor {
    return input.mul(this.conv.forward(input.mean({ dim: [2, 3], keepdim: true })));
  }
}

function block(to: number, index: number): Layer {
  const from = index === 0 ? 32 : WIDTHS[index - 1];
  const wide = index === 0 ? from : 6 * from;
  const stride = STRIDED_BLOCKS.includes(index) ? 2 : 1;
  const layers = [
    ...(index === 0 ? [] : unit(from, wide, 1)),
    ...convNorm(wide, wide, 3, { stride, groups: wide }),
    ...(index < FIRST_GATED_BLOCK ? [] : [new SqueezeExcitation(wide)]),
    new ReLU6(),
    ...convNorm(wide, to, 1),
  ];
  return new ShortcutBlock(layers, stride === 1 && from <= to);
}

/**
 * ReXNet at a width of 1.0, for 1000 classes by default. It takes the checkpoints of Holocron's `rexnet1_0x`.
 *
 * From "Rethinking Channel Dimensions for Efficient Model Design".
 */
export function rexnet10x(options?: ModelOptions): FeatureNetwork {
  const numClasses = readNumClasses("rexnet10x", options, 1000);
  const stem = unit(IMAGE_CHANNELS, 32, 3, { stride: 2 });
  const features = new Sequential(...stem, ...WIDTHS.map(block), ...unit(185, 1280, 1));
  const head = (classes: number): Layer => new Sequential(new Dropout({ p: 0.2 }), new Linear(1280, classes));
  return new FeatureNetwork(features, head, numClasses);
}
