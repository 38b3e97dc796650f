import type { Tensor } from "@x/core";
import { checkInteger, checkRange, checkTensor, defineSignature, readOptions } from "@x/core/internal";
import { read } from "../../functional/elementwise/activation-options.js";
import { hardMish, nlRelu, readNLReLU } from "../../functional/elementwise/rectifiers.js";
import { Module } from "../../module/module.js";
import { PARAMETER_DEFAULTS, type ParameterOptions } from "../../module/parameter.js";
import { layerOf } from "../../module/wrappers.js";
import { optionReader } from "../../options.js";
import { Conv2d } from "../convolution/convolution.js";
import { BatchNorm2d } from "../normalization/batch-norm.js";

/** x/2 · clamp(x + 2, 0, 2), the piecewise form of Mish from "H-Mish". */
export class HardMish extends layerOf(hardMish, read.inplace) {}

/**
 * ln(1 + β · relu(x)).
 *
 * From "Natural-Logarithm-Rectified Activation Function in Convolutional Neural Networks".
 */
export class NLReLU extends layerOf(nlRelu, readNLReLU) {}

/** The options of `FReLU`. */
export interface FReLUOptions extends ParameterOptions {
  /** The size of the filter. An even one reaches further down and right. Default 3. */
  kernelSize?: number;
}

/**
 * max(x, bn(conv(x))), where the convolution is depthwise and keeps the size of [N, C, H, W].
 *
 * From "Funnel Activation for Visual Recognition".
 */
export class FReLU extends Module {
  /** @internal */
  static readonly signature = defineSignature<FReLU>({
    positional: ["inChannels"],
    derived: ({ conv }) => ({ inChannels: conv.inChannels, kernelSize: conv.kernelSize }),
  });

  readonly conv: Conv2d;
  readonly bn: BatchNorm2d;

  constructor(inChannels: number, options?: FReLUOptions) {
    super();
    const op = new.target.name;
    const { kernelSize, ...placement } = readOptions(op, options, { kernelSize: 3, ...PARAMETER_DEFAULTS });
    const groups = checkInteger(op, "inChannels", inChannels, 1);
    this.conv = new Conv2d(inChannels, inChannels, kernelSize, { padding: "same", groups, ...placement });
    this.bn = new BatchNorm2d(inChannels, placement);
  }

  forward(input: Tensor): Tensor {
    return this.bn.forward(this.conv.forward(input)).maximum(input);
  }
}

/** The options of `ReLUn`. */
export interface ReLUnOptions {
  /** The upper bound n. Default 1. */
  max?: number;
}

/** clamp(x, 0, max). */
export class ReLUn extends layerOf(
  (input, { max }) => checkTensor("ReLUn", input, "the input").clamp({ min: 0, max }),
  optionReader<ReLUnOptions>({ max: 1 }, (op, { max }) => checkRange(op, "max", max, 0)),
) {}

/**
 * relu(x)².
 *
 * So et al., "Primer: Searching for Efficient Transformers for Language Modeling" (arXiv:2109.08668).
 */
export class SquaredReLU extends layerOf(
  (input) => checkTensor("SquaredReLU", input, "the input").relu().square(),
  read.nothing,
) {}
