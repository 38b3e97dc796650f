// Poolings that summarise feature maps: over all positions, at several scales, or across a dimension.
import { cat, type Tensor } from "@x/core";
import { bareDim, checkInteger, checkIntegers, defineSignature, readOptions } from "@x/core/internal";
import { checkRank } from "../../checks.js";
import { slidingMaximum, zPool } from "../../functional/pooling/downsample.js";
import { Module } from "../../module/module.js";
import { PlainModule } from "../../module/plain.js";

/** The options of `GlobalAvgPool2d` and `GlobalMaxPool2d`. */
export interface GlobalPool2dOptions {
  /** Whether to give [N, C] instead of [N, C, 1, 1]. Default false. */
  flatten?: boolean;
}

abstract class GlobalPool2d extends Module {
  /** @internal */
  static readonly signature = defineSignature<GlobalPool2d>({ options: ["flatten"] });

  readonly flatten: boolean;

  constructor(options?: GlobalPool2dOptions) {
    super();
    this.flatten = readOptions(new.target.name, options, { flatten: false }).flatten;
  }

  /** Reduces [N, C, positions] to [N, C]. */
  protected abstract pool(channels: Tensor): Tensor;

  forward(input: Tensor): Tensor {
    const pooled = this.pool(checkRank(this.constructor.name, "the input", input, 4).flatten(2));
    return this.flatten ? pooled : pooled.reshape([...pooled.shape, 1, 1]);
  }

  protected override printedOptions(): Record<string, unknown> {
    return { flatten: this.flatten };
  }
}

/** The mean of each channel of [N, C, H, W], as in "TResNet: High Performance GPU-Dedicated Architecture". */
export class GlobalAvgPool2d extends GlobalPool2d {
  protected pool(channels: Tensor): Tensor {
    return channels.mean(2);
  }
}

/** The maximum of each channel of [N, C, H, W], as in "TResNet: High Performance GPU-Dedicated Architecture". */
export class GlobalMaxPool2d extends GlobalPool2d {
  protected pool(channels: Tensor): Tensor {
    return channels.max(2).values;
  }
}

/**
 * Joins, along the channels of [N, C, H, W], the input and its max-pool for each size, at stride 1 and keeping H and W.
 *
 * From "Spatial Pyramid Pooling in Deep Convolutional Networks for Visual Recognition".
 */
export class SPP extends PlainModule {
  /** @internal */
  static override readonly signature = defineSignature<SPP>({ positional: ["kernelSizes"] });

  readonly kernelSizes: readonly number[];

  constructor(kernelSizes: readonly number[], options?: Record<string, never>) {
    super(options);
    this.kernelSizes = checkIntegers(new.target.name, "kernelSizes", kernelSizes, 1);
  }

  forward(input: Tensor): Tensor {
    checkRank("SPP", "the input", input, 4);
    return cat([input, ...this.kernelSizes.map((size) => slidingMaximum("SPP", input, size, "after"))], 1);
  }

  protected override printedOptions(): Record<string, unknown> {
    return { kernelSizes: this.kernelSizes };
  }
}

/** The options of `ZPool`. */
export interface ZPoolOptions {
  /** The dimension to pool. Default 1. */
  dim?: number;
}

/**
 * The maximum and then the mean along a dimension, which ends with size 2.
 *
 * From "Rotate to Attend: Convolutional Triplet Attention Module".
 */
export class ZPool extends Module {
  /** @internal */
  static readonly signature = defineSignature<ZPool>({ options: ["dim"] });

  readonly dim: number;

  constructor(options?: number | ZPoolOptions) {
    super();
    const op = new.target.name;
    this.dim = checkInteger(op, "dim", readOptions(op, bareDim<ZPoolOptions>(options), { dim: 1 }).dim);
  }

  forward(input: Tensor): Tensor {
    return zPool(input, this.dim);
  }

  protected override printedOptions(): Record<string, unknown> {
    return { dim: this.dim };
  }
}
