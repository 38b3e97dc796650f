import { rand, type Tensor } from "@x/core";
import { checkInteger, checkNumber, countElements } from "@x/core/internal";
import { crossEntropy } from "./class-losses.js";
import { type ClassLossOptions, HardTargets, overScores, readClassLossOptions } from "./class-targets.js";

/** The options of `mutualChannelLoss`. */
export interface MutualChannelLossOptions extends ClassLossOptions {
  /** The number ξ of consecutive channels that each class owns. Default 2. */
  xi?: number;
  /** The factor α on the diversity. Default 1. */
  alpha?: number;
}

/** The defaults of the options that only the mutual channel loss has. */
export const MUTUAL_CHANNEL_DEFAULTS = { xi: 2, alpha: 1 };

/**
 * crossEntropy(s, y) − α·d, for features of [N, K·ξ, …] and int64 classes y of [N, …]. The score s of a class is the
 * maximum of its channels, after all but a random ⌈ξ/2⌉ are zeroed. The diversity d is the mean over classes of the
 * maximum of their channels' spatial softmax.
 */
export function mutualChannelLoss(input: Tensor, target: Tensor, options?: MutualChannelLossOptions): Tensor {
  const op = "mutualChannelLoss";
  const [settings, { xi, alpha }] = readClassLossOptions(op, options, MUTUAL_CHANNEL_DEFAULTS);
  checkNumber(op, "alpha", alpha);
  return overScores(op, input, (wide) => {
    const [batch, channels, ...space] = wide.shape;
    if (channels % checkInteger(op, "xi", xi, 1) !== 0) {
      throw new RangeError(`${op}: ${channels} channels do not divide into classes of xi = ${xi}`);
    }
    const classCount = channels / xi;
    const features = wide.reshape([batch, classCount, xi, countElements(space)]);
    const strongest = (values: Tensor): Tensor => values.max(2).values.reshape([batch, classCount, ...space]);

    const shuffled = rand([classCount, xi, 1], { device: input.device }).argsort(1);
    const scores = strongest(features.mul(shuffled.lt(Math.ceil(xi / 2))));
    const diversity = new HardTargets(op, scores, target, settings).reduce(strongest(features.softmax(3)).mean(1));
    return crossEntropy(scores, target, settings).sub(diversity, { alpha });
  });
}
