import { cat, type Tensor } from "@x/core";
import { checkInteger, defineSignature, readOptions } from "@x/core/internal";
import { checkRank } from "../../checks.js";
import type { Sizes } from "../../functional/spatial.js";
import { Module } from "../../module/module.js";
import { BatchNorm2d } from "../normalization/batch-norm.js";
import { CONV_DEFAULTS, Conv2d, type ConvOptions } from "./convolution.js";

/** The options of `SlimConv2d`. Those of `Conv2d` go to the last convolution of each path. */
export interface SlimConv2dOptions extends ConvOptions {
  /** The gate has inChannels ÷ r hidden features. Default 32. */
  r?: number;
  /** The least number of those. Default 2. */
  L?: number;
}

function addHalves(input: Tensor): Tensor {
  const [first, second] = input.chunk(2, 1);
  return first.add(second);
}

/**
 * Turns C channels into C÷2 + C÷4, by joining convTop(fold(x·g)) and convBot2(convBot1(fold(x·g′))). The gate g is
 * sigmoid(fc2(relu(bn(fc1(spatial mean of x))))), g′ is g reversed, and fold adds the two halves of the channels.
 *
 * From "SlimConv: Reducing Channel Redundancy in Convolutional Neural Networks by Weights Flipping".
 */
export class SlimConv2d extends Module {
  /** @internal */
  static readonly signature = defineSignature<SlimConv2d>({
    positional: ["inChannels", "kernelSize"],
    options: ["r", "L"],
    derived: ({ convTop, fc1 }) => {
      const { outChannels, ...shared } = Conv2d.signature.argumentsOf(convTop) ?? {};
      return { ...shared, inChannels: fc1.inChannels };
    },
  });

  readonly r: number;
  readonly L: number;
  readonly fc1: Conv2d;
  readonly bn: BatchNorm2d;
  readonly fc2: Conv2d;
  readonly convTop: Conv2d;
  readonly convBot1: Conv2d;
  readonly convBot2: Conv2d;

  constructor(inChannels: number, kernelSize: Sizes, options?: SlimConv2dOptions) {
    super();
    const op = new.target.name;
    const { r, L, ...convOptions } = readOptions(op, options, { ...CONV_DEFAULTS, r: 32, L: 2 });
    if (checkInteger(op, "inChannels", inChannels, 4) % 2 !== 0) {
      throw new RangeError(`${op}: inChannels must be even, got ${inChannels}`);
    }
    this.r = checkInteger(op, "r", r, 1);
    this.L = checkInteger(op, "L", L, 1);
    const [hidden, half, quarter] = [
      Math.max(Math.floor(inChannels / r), L),
      inChannels / 2,
      Math.floor(inChannels / 4),
    ];
    const placement = { dtype: convOptions.dtype, device: convOptions.device };
    this.fc1 = new Conv2d(inChannels, hidden, 1, placement);
    this.bn = new BatchNorm2d(hidden, placement);
    this.fc2 = new Conv2d(hidden, inChannels, 1, placement);
    this.convTop = new Conv2d(half, half, kernelSize, convOptions);
    this.convBot1 = new Conv2d(half, quarter, 1, placement);
    this.convBot2 = new Conv2d(quarter, quarter, kernelSize, convOptions);
  }

  forward(input: Tensor): Tensor {
    const means = checkRank("SlimConv2d", "the input", input, 4).mean({ dim: [2, 3], keepdim: true });
    const gate = this.fc2.forward(this.bn.forward(this.fc1.forward(means)).relu()).sigmoid();
    const top = this.convTop.forward(addHalves(input.mul(gate)));
    const bottom = this.convBot2.forward(this.convBot1.forward(addHalves(input.mul(gate.flip(1)))));
    return cat([top, bottom], 1);
  }

  protected override printedOptions(): Record<string, unknown> {
    return { r: this.r, L: this.L };
  }
}
