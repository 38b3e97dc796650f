import type { Tensor } from "@x/core";
import { defineSignature, expandSizes, readOptions } from "@x/core/internal";
import { adaptiveAvgPool, adaptiveMaxPool, type OutputSize } from "../../functional/pooling/adaptive-pooling.js";
import type { Pooled } from "../../functional/pooling/pooling.js";
import { Module } from "../../module/module.js";

abstract class AdaptivePool extends Module {
  readonly outputSize: OutputSize;
  protected readonly rank: number;

  constructor(rank: number, outputSize: OutputSize) {
    super();
    const given = Array.isArray(outputSize) ? outputSize.map((size) => size ?? 1) : (outputSize as number);
    expandSizes(new.target.name, "outputSize", given, rank, 1);
    this.rank = rank;
    this.outputSize = outputSize;
  }

  protected override printedOptions(): Record<string, unknown> {
    return { outputSize: this.outputSize };
  }
}

abstract class AdaptiveAvgPool extends AdaptivePool {
  /** @internal */
  static readonly signature = defineSignature<AdaptiveAvgPool>({ positional: ["outputSize"] });

  forward(input: Tensor): Tensor {
    return adaptiveAvgPool(this.constructor.name, this.rank, input, this.outputSize);
  }
}

abstract class AdaptiveMaxPool<Indices extends boolean> extends AdaptivePool {
  /** @internal */
  static readonly signature = defineSignature<AdaptiveMaxPool<boolean>>({
    positional: ["outputSize"],
    options: ["returnIndices"],
  });

  readonly returnIndices: boolean;

  constructor(rank: number, outputSize: OutputSize, options?: { returnIndices?: boolean }) {
    super(rank, outputSize);
    this.returnIndices = readOptions(new.target.name, options, { returnIndices: false }).returnIndices;
  }

  forward(input: Tensor): Pooled<Indices> {
    return adaptiveMaxPool(
      this.constructor.name,
      this.rank,
      input,
      this.outputSize,
      this.returnIndices,
    ) as Pooled<Indices>;
  }
}

/** Averages [N, C, L] over windows chosen to give `outputSize`. */
export class AdaptiveAvgPool1d extends AdaptiveAvgPool {
  constructor(outputSize: OutputSize) {
    super(1, outputSize);
  }
}

/** Averages [N, C, H, W] over windows chosen to give `outputSize`. */
export class AdaptiveAvgPool2d extends AdaptiveAvgPool {
  constructor(outputSize: OutputSize) {
    super(2, outputSize);
  }
}

/** Averages [N, C, D, H, W] over windows chosen to give `outputSize`. */
export class AdaptiveAvgPool3d extends AdaptiveAvgPool {
  constructor(outputSize: OutputSize) {
    super(3, outputSize);
  }
}

/** The maxima of [N, C, L] over windows chosen to give `outputSize`. */
export class AdaptiveMaxPool1d<Indices extends boolean = false> extends AdaptiveMaxPool<Indices> {
  constructor(outputSize: OutputSize, options?: { returnIndices?: Indices }) {
    super(1, outputSize, options);
  }
}

/** The maxima of [N, C, H, W] over windows chosen to give `outputSize`. */
export class AdaptiveMaxPool2d<Indices extends boolean = false> extends AdaptiveMaxPool<Indices> {
  constructor(outputSize: OutputSize, options?: { returnIndices?: Indices }) {
    super(2, outputSize, options);
  }
}

/** The maxima of [N, C, D, H, W] over windows chosen to give `outputSize`. */
export class AdaptiveMaxPool3d<Indices extends boolean = false> extends AdaptiveMaxPool<Indices> {
  constructor(outputSize: OutputSize, options?: { returnIndices?: Indices }) {
    super(3, outputSize, options);
  }
}
