import { ones, type Tensor, zeros } from "@x/core";
import { checkInteger, checkRange, defineSignature, formatShape, readOptions } from "@x/core/internal";
import { CHANNEL_NORM_DEFAULTS, type GroupNormOptions, NormBase } from "./normalization.js";

interface TrackingOptions extends GroupNormOptions {
  momentum?: number | null;
  trackRunningStats?: boolean;
}

/** A normalisation of channels that can keep running statistics of them. */
export abstract class TrackingNorm extends NormBase {
  /** @internal */
  static readonly signature = defineSignature<TrackingNorm>({
    positional: ["numFeatures"],
    options: ["eps", "momentum", "trackRunningStats"],
    derived: ({ weight, bias }) => ({ affine: weight !== null, bias: bias !== null }),
  });

  readonly numFeatures: number;
  eps: number;
  momentum: number | null;
  /** Set it to false later to freeze the running statistics. */
  trackRunningStats: boolean;
  declare runningMean: Tensor | null;
  declare runningVar: Tensor | null;
  declare numBatchesTracked: Tensor | null;

  /** `isOnByDefault` is the default of both `affine` and `trackRunningStats`. */
  constructor(numFeatures: number, options: TrackingOptions | undefined, isOnByDefault: boolean) {
    const op = new.target.name;
    const defaults = {
      ...CHANNEL_NORM_DEFAULTS,
      momentum: 0.1,
      affine: isOnByDefault,
      trackRunningStats: isOnByDefault,
    };
    const settings = readOptions(op, options, defaults);
    const { momentum, trackRunningStats: track, dtype, device } = settings;
    super([checkInteger(op, "numFeatures", numFeatures, 1)], settings.affine, settings);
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

  /** Returns `batch`, or throws unless it is [N, numFeatures, …]. */
  protected checkChannels(batch: Tensor): Tensor {
    if (batch.shape[1] === this.numFeatures) return batch;
    throw new RangeError(
      `${this.constructor.name}: expected ${this.numFeatures} channels, got the shape ${formatShape(batch.shape)}`,
    );
  }

  protected override printedOptions(): Record<string, unknown> {
    const { numFeatures, eps, momentum, trackRunningStats } = this;
    return { numFeatures, eps, momentum, trackRunningStats: trackRunningStats ? undefined : false };
  }
}
