import type { Shape, Tensor } from "@x/core";
import { defineSignature } from "@x/core/internal";
import {
  type AvgPoolOptions,
  type MaxPoolOptions,
  type Pooled,
  type PoolWindow,
  readAvgPool,
  readMaxPool,
  runAvgPool,
  runMaxPool,
} from "../../functional/pooling/pooling.js";
import type { Sizes } from "../../functional/spatial.js";
import { Module } from "../../module/module.js";
import { unlessAll } from "../convolution/convolution-base.js";

abstract class Pool extends Module implements PoolWindow {
  readonly kernelSize: Shape;
  readonly stride: Shape;
  readonly padding: Shape;
  readonly ceilMode: boolean;

  constructor({ kernelSize, stride, padding, ceilMode }: PoolWindow) {
    super();
    this.kernelSize = kernelSize;
    this.stride = stride;
    this.padding = padding;
    this.ceilMode = ceilMode;
  }

  protected override printedOptions(): Record<string, unknown> {
    const { kernelSize, stride, padding, ceilMode } = this;
    return { kernelSize, stride, padding: unlessAll(padding, 0), ceilMode: ceilMode || undefined };
  }
}

abstract class MaxPool<Indices extends boolean> extends Pool {
  /** @internal */
  static readonly signature = defineSignature<MaxPool<boolean>>({
    positional: ["kernelSize"],
    options: ["stride", "padding", "ceilMode", "dilation", "returnIndices"],
  });

  readonly dilation: Shape;
  readonly returnIndices: boolean;

  constructor(rank: number, kernelSize: Sizes, options?: MaxPoolOptions<Indices>) {
    const settings = readMaxPool(new.target.name, rank, kernelSize, options);
    super(settings);
    this.dilation = settings.dilation;
    this.returnIndices = settings.returnIndices;
  }

  forward(input: Tensor): Pooled<Indices> {
    return runMaxPool(this.constructor.name, input, this) as Pooled<Indices>;
  }

  protected override printedOptions(): Record<string, unknown> {
    return {
      ...super.printedOptions(),
      dilation: unlessAll(this.dilation, 1),
      returnIndices: this.returnIndices || undefined,
    };
  }
}

abstract class AvgPool extends Pool {
  /** @internal */
  static readonly signature = defineSignature<AvgPool>({
    positional: ["kernelSize"],
    options: ["stride", "padding", "ceilMode", "countIncludePad", "divisorOverride"],
  });

  readonly countIncludePad: boolean;
  readonly divisorOverride: number | undefined;

  constructor(rank: number, kernelSize: Sizes, options?: AvgPoolOptions) {
    const settings = readAvgPool(new.target.name, rank, kernelSize, options);
    super(settings);
    this.countIncludePad = settings.countIncludePad;
    this.divisorOverride = settings.divisorOverride;
  }

  forward(input: Tensor): Tensor {
    return runAvgPool(this.constructor.name, input, this);
  }

  protected override printedOptions(): Record<string, unknown> {
    const { countIncludePad, divisorOverride } = this;
    return { ...super.printedOptions(), countIncludePad: countIncludePad ? undefined : false, divisorOverride };
  }
}

/** The largest value of each window of [N, C, L]. */
export class MaxPool1d<Indices extends boolean = false> extends MaxPool<Indices> {
  constructor(kernelSize: Sizes, options?: MaxPoolOptions<Indices>) {
    super(1, kernelSize, options);
  }
}

/** The largest value of each window of [N, C, H, W]. */
export class MaxPool2d<Indices extends boolean = false> extends MaxPool<Indices> {
  constructor(kernelSize: Sizes, options?: MaxPoolOptions<Indices>) {
    super(2, kernelSize, options);
  }
}

/** The largest value of each window of [N, C, D, H, W]. */
export class MaxPool3d<Indices extends boolean = false> extends MaxPool<Indices> {
  constructor(kernelSize: Sizes, options?: MaxPoolOptions<Indices>) {
    super(3, kernelSize, options);
  }
}

/** The mean of each window of [N, C, L]. */
export class AvgPool1d extends AvgPool {
  constructor(kernelSize: Sizes, options?: AvgPoolOptions) {
    super(1, kernelSize, options);
  }
}

/** The mean of each window of [N, C, H, W]. */
export class AvgPool2d extends AvgPool {
  constructor(kernelSize: Sizes, options?: AvgPoolOptions) {
    super(2, kernelSize, options);
  }
}

/** The mean of each window of [N, C, D, H, W]. */
export class AvgPool3d extends AvgPool {
  constructor(kernelSize: Sizes, options?: AvgPoolOptions) {
    super(3, kernelSize, options);
  }
}
