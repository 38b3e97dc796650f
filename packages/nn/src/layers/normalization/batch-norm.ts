import type { Tensor } from "@x/core";
import { checkRank } from "../../checks.js";
import { batchNorm } from "../../functional/normalization/normalization.js";
import type { GroupNormOptions } from "./normalization.js";
import { TrackingNorm } from "./tracking-norm.js";

/** The options of `BatchNorm1d`, `BatchNorm2d` and `BatchNorm3d`. */
export interface BatchNormOptions extends GroupNormOptions {
  /** The share of each batch in the running statistics, or null for a plain average of all. Default 0.1. */
  momentum?: number | null;
  /** Whether to keep statistics for evaluation, rather than always using the batch's. Default true. */
  trackRunningStats?: boolean;
}

/** What the batch normalization layers share. */
export abstract class BatchNorm extends TrackingNorm {
  /** Whether to use the running statistics in training too, and so leave them as they are. `freeze` sets it. */
  frozenStats: boolean = false;
  readonly #rank: number;

  constructor(rank: number, numFeatures: number, options?: BatchNormOptions) {
    super(numFeatures, options, true);
    this.#rank = rank;
  }

  forward(input: Tensor): Tensor {
    const [op, { weight, bias, eps, runningMean, runningVar, numBatchesTracked: seen }] = [this.constructor.name, this];
    this.checkChannels(checkRank(op, "the input", input, this.#rank === 1 ? 2 : this.#rank + 2, this.#rank + 2));
    const usesRunningStats = !this.training || this.frozenStats;
    if (usesRunningStats && runningMean) return batchNorm(input, runningMean, runningVar, { weight, bias, eps });
    if (!this.trackRunningStats || !seen) return batchNorm(input, null, null, { weight, bias, eps, training: true });
    const update = (mean: Tensor | null, variance: Tensor | null, momentum: number): Tensor => {
      const output = batchNorm(input, mean, variance, { weight, bias, eps, momentum, training: true });
      seen.add_(1);
      return output;
    };
    if (this.momentum !== null) return update(runningMean, runningVar, this.momentum);
    // The share of a batch in a plain average stays a tensor, since reading the count would make a GPU wait.
    const running = [runningMean, runningVar] as Tensor[];
    const [mean, variance] = running.map((statistic) => statistic.clone());
    const output = update(mean, variance, 1);
    const share = seen.to("float64").reciprocal().to(mean.dtype);
    running[0].lerp_(mean, share);
    running[1].lerp_(variance, share);
    return output;
  }
}

/** Standardises each channel of [N, C] or [N, C, L]: by the batch in training, and by running statistics after. */
export class BatchNorm1d extends BatchNorm {
  constructor(numFeatures: number, options?: BatchNormOptions) {
    super(1, numFeatures, options);
  }
}

/** Standardises each channel of [N, C, H, W]: by the batch in training, and by running statistics after. */
export class BatchNorm2d extends BatchNorm {
  constructor(numFeatures: number, options?: BatchNormOptions) {
    super(2, numFeatures, options);
  }
}

/** Standardises each channel of [N, C, D, H, W]: by the batch in training, and by running statistics after. */
export class BatchNorm3d extends BatchNorm {
  constructor(numFeatures: number, options?: BatchNormOptions) {
    super(3, numFeatures, options);
  }
}
