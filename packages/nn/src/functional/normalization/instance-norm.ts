import { noGrad, type Tensor, varMean } from "@x/core";
import { checkFloating, checkNumber, countElements, formatShape, readOptions } from "@x/core/internal";
import { checkRank } from "../../checks.js";
import { batchNorm, groupNorm, type NormalizationOptions, readAffine, readRunning } from "./normalization.js";

/** The options of `instanceNorm`. */
export interface InstanceNormCallOptions extends NormalizationOptions {
  /** The running mean of each channel. */
  runningMean?: Tensor | null;
  /** The running variance of each channel. */
  runningVar?: Tensor | null;
  /** Uses each sample's own statistics, and moves the running ones toward them. Default true. */
  useInputStats?: boolean;
  /** The share of the batch in the new running statistics. Default 0.1. */
  momentum?: number;
}

const DEFAULTS = {
  runningMean: null,
  runningVar: null,
  weight: null,
  bias: null,
  useInputStats: true,
  momentum: 0.1,
  eps: 1e-5,
} as const;

/** Gives each channel of each sample of [N, C, …] mean 0 and variance 1. */
export function instanceNorm(input: Tensor, options?: InstanceNormCallOptions): Tensor {
  const op = "instanceNorm";
  const { runningMean, runningVar, useInputStats, momentum, ...given } = readOptions(op, options, DEFAULTS);
  const [, channels, ...space] = checkRank(op, "the input", checkFloating(op, input), 2, Infinity).shape;
  const affine = readAffine(op, input, [channels], given);
  const running = readRunning(op, input, runningMean, runningVar, !useInputStats);
  checkNumber(op, "momentum", momentum);
  if (!useInputStats) return batchNorm(input, runningMean, runningVar, affine);
  if (countElements(space) === 1) {
    throw new RangeError(
      `${op}: expected more than one value in each channel, got the shape ${formatShape(input.shape)}`,
    );
  }
  if (input.numel() === 0) return input.clone();
  if (running) {
    noGrad(() => {
      const [variances, means] = varMean(input.flatten(2).to(running.mean.dtype), 2);
      runningMean?.lerp_(means.mean(0), momentum);
      runningVar?.lerp_(variances.mean(0), momentum);
    });
  }
  return groupNorm(input, channels, affine);
}
