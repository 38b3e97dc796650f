import type { Tensor } from "@x/core";
import { defineSignature, readOptions } from "@x/core/internal";
import { checkRank } from "../../checks.js";
import { Sequential } from "../../module/containers.js";
import { type Layer, Module } from "../../module/module.js";
import { PARAMETER_DEFAULTS, type ParameterOptions } from "../../module/parameter.js";
import { Conv2d } from "../convolution/convolution.js";
import { BatchNorm2d } from "../normalization/batch-norm.js";
import { ZPool } from "../pooling/feature-pooling.js";

/**
 * Spatial attention, x · sigmoid(conv(x)), with a 1×1 convolution to one channel.
 *
 * From "CBAM: Convolutional Block Attention Module", as "YOLOv4: Optimal Speed and Accuracy of Object Detection" has it.
 */
export class SAM extends Module {
  /** @internal */
  static readonly signature = defineSignature<SAM>({
    positional: ["inChannels"],
    derived: ({ conv }) => ({ inChannels: conv.inChannels }),
  });

  readonly conv: Conv2d;

  constructor(inChannels: number, options?: ParameterOptions) {
    super();
    this.conv = new Conv2d(inChannels, 1, 1, readOptions(new.target.name, options, PARAMETER_DEFAULTS));
  }

  forward(input: Tensor): Tensor {
    return this.conv.forward(input).sigmoid().mul(input);
  }
}

/** The gate that [N, C, H, W] gets from pooling the dimension `dim` away. */
class AttentionGate extends Module {
  readonly dim: number;
  readonly compress: Sequential;

  constructor(dim: number, placement: ParameterOptions) {
    super();
    this.dim = dim;
    this.compress = new Sequential(
      new ZPool(),
      new Conv2d(2, 1, 7, { padding: 3, bias: false, ...placement }),
      new BatchNorm2d(1, { momentum: 0.01, ...placement }),
    );
  }

  forward(input: Tensor): Tensor {
    return this.compress.forward(input.transpose(1, this.dim)).sigmoid().transpose(1, this.dim);
  }

  protected override printedOptions(): Record<string, unknown> {
    return { dim: this.dim };
  }
}

/**
 * Scales [N, C, H, W] by the mean of three gates, sigmoid(bn(conv(zPool(x)))), which pool the channels, the rows and
 * the columns in turn.
 *
 * From "Rotate to Attend: Convolutional Triplet Attention Module".
 */
export class TripletAttention extends Module {
  /** @internal */
  static readonly signature = defineSignature();

  readonly cBranch: Layer;
  readonly hBranch: Layer;
  readonly wBranch: Layer;

  constructor(options?: ParameterOptions) {
    super();
    const placement = readOptions(new.target.name, options, PARAMETER_DEFAULTS);
    this.cBranch = new AttentionGate(1, placement);
    this.hBranch = new AttentionGate(2, placement);
    this.wBranch = new AttentionGate(3, placement);
  }

  forward(input: Tensor): Tensor {
    checkRank("TripletAttention", "the input", input, 4);
    const thirds = [this.cBranch, this.hBranch, this.wBranch].map((branch) => branch.forward(input).div(3));
    return input.mul(thirds.reduce((sum, gate) => sum.add(gate)));
  }
}
