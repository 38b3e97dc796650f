import type { Tensor } from "@x/core";
import { instanceNorm } from "../../functional/normalization/instance-norm.js";
import { withBatch } from "../../functional/spatial.js";
import type { GroupNormOptions } from "./normalization.js";
import { TrackingNorm } from "./tracking-norm.js";

/** The options of `InstanceNorm1d`, `InstanceNorm2d` and `InstanceNorm3d`. */
export interface InstanceNormOptions extends GroupNormOptions {
  /** Whether to learn a scale for each channel. Default false. */
  affine?: boolean;
  /** The share of each batch in the running statistics. With null they stay as they are. Default 0.1. */
  momentum?: number | null;
  /** Whether to keep statistics for evaluation, rather than always using each sample's. Default false. */
  trackRunningStats?: boolean;
}

abstract class InstanceNorm extends TrackingNorm {
  readonly #rank: number;
  #hasWarned = false;

  constructor(rank: number, numFeatures: number, options?: InstanceNormOptions) {
    super(numFeatures, options, false);
    this.#rank = rank;
  }

  forward(input: Tensor): Tensor {
    const { weight, bias, eps, runningMean, runningVar } = this;
    const useInputStats = this.training || !this.trackRunningStats;
    const settings = { weight, bias, eps, runningMean, runningVar, useInputStats, momentum: this.momentum ?? 0 };
    return withBatch(this.constructor.name, input, this.#rank, (batch) =>
      instanceNorm(this.checkChannels(batch), settings),
    );
  }

  /** A layer without state works on any number of channels, so as in PyTorch it only warns. */
  protected override checkChannels(batch: Tensor): Tensor {
    if (this.weight || this.runningMean) return super.checkChannels(batch);
    if (batch.shape[1] !== this.numFeatures && !this.#hasWarned) {
      this.#hasWarned = true;
      process.emitWarning(
        `${this.constructor.name}: built for ${this.numFeatures} channels, but got ${batch.shape[1]}`,
      );
    }
    return batch;
  }
}

/** Gives each channel of each sample of [N, C, L] mean 0 and variance 1. */
export class InstanceNorm1d extends InstanceNorm {
  constructor(numFeatures: number, options?: InstanceNormOptions) {
    super(1, numFeatures, options);
  }
}

/** Gives each channel of each sample of [N, C, H, W] mean 0 and variance 1. */
export class InstanceNorm2d extends InstanceNorm {
  constructor(numFeatures: number, options?: InstanceNormOptions) {
    super(2, numFeatures, options);
  }
}

/** Gives each channel of each sample of [N, C, D, H, W] mean 0 and variance 1. */
export class InstanceNorm3d extends InstanceNorm {
  constructor(numFeatures: number, options?: InstanceNormOptions) {
    super(3, numFeatures, options);
  }
}
