import { ones, type Tensor, zeros } from "@x/core";
import { checkInteger, checkRange, defineSignature, formatShape, readOptions } from "@x/core/internal";
import { checkRank } from "../../checks.js";
import { batchNorm } from "../../functional/normalization/normalization.js";
import { CHANNEL_NORM_DEFAULTS, type GroupNormOptions, NormBase } from "./normalization.js";

/** The options of `BatchNorm1d`, `BatchNorm2d` and `BatchNorm3d`. */
export interface BatchNormOptions extends GroupNormOptions {
  /** The share of each batch in the running statistics, or null for a plain average of all. Default 0.1. */
  momentum?: number | null;
  /** Whether to keep statistics for evaluation, rather than always using the batch's. Default true. */
  trackRunningStats?: boolean;
}

const DEFAULTS = { ...CHANNEL_NORM_DEFAULTS, momentum: 0.1, trackRunningStats: true } as const;

/** What the batch normalization layers share. */
export abstract class BatchNorm extends NormBase {
  /** @internal */
  static readonly signature = defineSignature<BatchNorm>({
    positional: ["numFeatures"],
    options: ["eps", "momentum", "trackRunningStats"],
    derived: ({ weight, bias }) => ({ affine: weight !== null, bias: bias !== null }),
  });

  readonly numFeatures: number;
  eps: number;
  momentum: number | null;
  /** Set it to false later to freeze the running statistics. */
  trackRunningStats: boolean;
  /** Whether to use the running statistics in training too, and so leave them as they are. `freeze` sets it. */
  frozenStats: boolean = false;
  declare runningMean: Tensor | null;
  declare runningVar: Tensor | null;
  declare numBatchesTracked: Tensor | null;
  readonly #rank: number;

  constructor(rank: number, numFeatures: number, options?: BatchNormOptions) {
    const op = new.target.name;
    const settings = readOptions(op, options, DEFAULTS);
    const { momentum, trackRunningStats: track, dtype, device } = settings;
    super([checkInteger(op, "numFeatures", numFeatures, 1)], settings.affine, settings);
    this.#rank = rank;
    this.numFeatures = numFeatures;
    this.eps = checkRange(op, "eps", settings.eps, 0);
    this.momentum = momentum === null ? null : checkRange(op, "momentum", momentum, 0, 1);
    this.trackRunningStats = track;
    this.registerBuffer("runningMean", track ? zeros([numFeatures], { dtype, device }) : null);
    this.registerBuffer("runningVar", track ? ones([numFeatures], { dtype, device }) : null);
    this.registerBuffer("numBatchesTracked", track ? zeros([], { dtype: "int64", device }) : null);
  }

  /** Forgets the batches seen so far. */
  resetRunningStats(): void {
    this.runningMean?.zero_();
    this.runningVar?.fill_(1);
    this.numBatchesTracked?.zero_();
  }

  /** Sets the weight to ones and the bias to zeros, and forgets the batches seen so far. */
  override resetParameters(): void {
    super.resetParameters();
    this.resetRunningStats();
  }

  forward(input: Tensor): Tensor {
    const [op, { weight, bias, eps, runningMean, runningVar, numBatchesTracked: seen }] = [this.constructor.name, this];
    const { shape } = checkRank(op, "the input", input, this.#rank === 1 ? 2 : this.#rank + 2, this.#rank + 2);
    if (shape[1] !== this.numFeatures) {
      throw new RangeError(`${op}: expected ${this.numFeatures} channels, got the shape ${formatShape(shape)}`);
    }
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

  protected override printedOptions(): Record<string, unknown> {
    const { numFeatures, eps, momentum, trackRunningStats } = this;
    return { numFeatures, eps, momentum, trackRunningStats: trackRunningStats ? undefined : false };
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
