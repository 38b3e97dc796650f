import type { Tensor } from "@x/core";
import { checkInteger, checkNumber, checkPositive, checkRange, defineSignature, readOptions } from "@x/core/internal";
import {
  COMPLEMENT_DEFAULTS,
  type ComplementCrossEntropyOptions,
  complementCrossEntropy,
  multilabelCrossEntropy,
  POLY_DEFAULTS,
  type PolyLossOptions,
  polyLoss,
} from "../functional/loss/cross-entropy-variants.js";
import { DICE_DEFAULTS, type DiceLossOptions, diceLoss } from "../functional/loss/dice.js";
import { FOCAL_DEFAULTS, type FocalLossOptions, focalLoss } from "../functional/loss/focal.js";
import {
  MUTUAL_CHANNEL_DEFAULTS,
  type MutualChannelLossOptions,
  mutualChannelLoss,
} from "../functional/loss/mutual-channel.js";
import { Loss, type LossOptions, splitLossOptions } from "./loss.js";

/**
 * −w_y (1 − p_y)^γ ln p_y, for scores of [N, K, …] with the softmax p, and int64 classes y of [N, …].
 *
 * From "Focal Loss for Dense Object Detection".
 */
export class FocalLoss extends Loss {
  /** @internal */
  static override readonly signature = defineSignature<FocalLoss>({
    options: ["weight", "ignoreIndex", "reduction", "gamma"],
  });

  readonly gamma: number;

  constructor(options?: LossOptions<FocalLossOptions>) {
    const [shared, { gamma }] = splitLossOptions(new.target.name, options, FOCAL_DEFAULTS);
    super(shared);
    this.gamma = checkRange(new.target.name, "gamma", gamma, 0);
  }

  override forward(input: Tensor, target: Tensor): Tensor {
    return focalLoss(input, target, { gamma: this.gamma, ...this.settings });
  }

  protected override printedOptions(): Record<string, unknown> {
    return { gamma: this.gamma, ...super.printedOptions() };
  }
}

/** −Σ_k w_k t_k ln p_k, for scores of [N, K, …] with the softmax p, and a target t of the same shape. */
export class MultiLabelCrossEntropy extends Loss {
  override forward(input: Tensor, target: Tensor): Tensor {
    return multilabelCrossEntropy(input, target, this.settings);
  }
}

/**
 * w_y (−ln p_y + ε (1 − p_y)), for scores of [N, K, …] with the softmax p, and int64 classes y of [N, …].
 * A target t shaped like the scores gives Σ_k w_k (−t_k ln p_k + ε (1 − p_k^t_k)).
 *
 * From "PolyLoss: A Polynomial Expansion Perspective of Classification Loss Functions".
 */
export class PolyLoss extends Loss {
  /** @internal */
  static override readonly signature = defineSignature<PolyLoss>({
    options: ["weight", "ignoreIndex", "reduction", "eps"],
  });

  readonly eps: number;

  constructor(options?: LossOptions<PolyLossOptions>) {
    const [shared, { eps }] = splitLossOptions(new.target.name, options, POLY_DEFAULTS);
    super(shared);
    this.eps = checkNumber(new.target.name, "eps", eps);
  }

  override forward(input: Tensor, target: Tensor): Tensor {
    return polyLoss(input, target, { eps: this.eps, ...this.settings });
  }

  protected override printedOptions(): Record<string, unknown> {
    return { eps: this.eps, ...super.printedOptions() };
  }
}

/**
 * The cross entropy plus γ times −Σ_{k≠y} w_k q_k ln q_k / (K − 1), where q is the softmax of the scores other than
 * that of the class y. The scores are [N, K, …], and the classes int64 [N, …].
 *
 * From "Imbalanced Image Classification with Complement Cross Entropy".
 */
export class ComplementCrossEntropy extends Loss {
  /** @internal */
  static override readonly signature = defineSignature<ComplementCrossEntropy>({
    options: ["weight", "ignoreIndex", "reduction", "gamma"],
  });

  readonly gamma: number;

  constructor(options?: LossOptions<ComplementCrossEntropyOptions>) {
    const [shared, { gamma }] = splitLossOptions(new.target.name, options, COMPLEMENT_DEFAULTS);
    super(shared);
    this.gamma = checkNumber(new.target.name, "gamma", gamma);
  }

  override forward(input: Tensor, target: Tensor): Tensor {
    return complementCrossEntropy(input, target, { gamma: this.gamma, ...this.settings });
  }

  protected override printedOptions(): Record<string, unknown> {
    return { gamma: this.gamma, ...super.printedOptions() };
  }
}

/**
 * crossEntropy(s, y) − α·d, for features of [N, K·ξ, …] and int64 classes y of [N, …]. The score s of a class is the
 * maximum of its channels, after all but a random ⌈ξ/2⌉ are zeroed. The diversity d is the mean over classes of the
 * maximum of their channels' spatial softmax.
 *
 * From "The Devil is in the Channels: Mutual-Channel Loss for Fine-Grained Image Classification".
 */
export class MutualChannelLoss extends Loss {
  /** @internal */
  static override readonly signature = defineSignature<MutualChannelLoss>({
    options: ["weight", "ignoreIndex", "reduction", "xi", "alpha"],
  });

  readonly xi: number;
  readonly alpha: number;

  constructor(options?: LossOptions<MutualChannelLossOptions>) {
    const [shared, { xi, alpha }] = splitLossOptions(new.target.name, options, MUTUAL_CHANNEL_DEFAULTS);
    super(shared);
    this.xi = checkInteger(new.target.name, "xi", xi, 1);
    this.alpha = checkNumber(new.target.name, "alpha", alpha);
  }

  override forward(input: Tensor, target: Tensor): Tensor {
    return mutualChannelLoss(input, target, { xi: this.xi, alpha: this.alpha, ...this.settings });
  }

  protected override printedOptions(): Record<string, unknown> {
    return { xi: this.xi, alpha: this.alpha, ...super.printedOptions() };
  }
}

/**
 * 1 − (1 + 1/γ) Σ w_k D_k / Σ w_k, for probabilities x and t of [N, K, …].
 * D_k = (γ Σxt + ε) / (Σ(x + γt) + ε), summed over all but the classes.
 *
 * From "V-Net: Fully Convolutional Neural Networks for Volumetric Medical Image Segmentation".
 */
export class DiceLoss extends Loss {
  /** @internal */
  static override readonly signature = defineSignature<DiceLoss>({ options: ["weight", "gamma", "eps"] });

  readonly gamma: number;
  readonly eps: number;

  constructor(options?: LossOptions<DiceLossOptions>) {
    const { weight, gamma, eps } = readOptions(new.target.name, options, DICE_DEFAULTS);
    super({ weight });
    this.gamma = checkPositive(new.target.name, "gamma", gamma);
    this.eps = checkRange(new.target.name, "eps", eps, 0);
  }

  override forward(input: Tensor, target: Tensor): Tensor {
    return diceLoss(input, target, { gamma: this.gamma, eps: this.eps, weight: this.weight });
  }

  protected override printedOptions(): Record<string, unknown> {
    return { gamma: this.gamma, eps: this.eps, weight: this.weight ?? undefined };
  }
}
