import { type RandomOptions, type Tensor, where, zerosLike } from "@x/core";
import { checkFinite, checkFloating, checkPositive, inFullPrecision, readOptions, unitUniform } from "@x/core/internal";
import type { InplaceOptions } from "../elementwise/activation-options.js";
import { leakyRelu } from "../elementwise/activations.js";

/** The options of the layer `RReLU`. */
export interface RReLUOptions extends InplaceOptions, RandomOptions {
  /** The smallest slope. Default 1/8. */
  lower?: number;
  /** The largest slope. Default 1/3. */
  upper?: number;
}

/** The options of `gumbelSoftmax`. */
export interface GumbelSoftmaxOptions extends RandomOptions {
  /** The temperature. Default 1. */
  tau?: number;
  /** Gives one-hot samples, with the gradient of the soft ones. Default false. */
  hard?: boolean;
  /** Default: the last dimension. */
  dim?: number;
}

/** The defaults of `RReLUOptions`. */
export const RRELU_DEFAULTS = { lower: 1 / 8, upper: 1 / 3, inplace: false, generator: undefined } as const;

/** Throws unless the slopes are finite and in order. */
export function checkSlopes(op: string, { lower, upper }: RReLUOptions): void {
  checkFinite(op, "upper", upper, checkFinite(op, "lower", lower));
}

/** `leakyRelu` with a random slope for each element if `training`, which is off by default, and else with their mean. */
export function rrelu(input: Tensor, options?: RReLUOptions & { training?: boolean }): Tensor {
  const op = "rrelu";
  const { lower, upper, training, inplace, generator } = readOptions(op, options, {
    ...RRELU_DEFAULTS,
    training: false,
  });
  checkSlopes(op, { lower, upper });
  checkFloating(op, input);
  if (!training) return leakyRelu(input, { negativeSlope: (lower + upper) / 2, inplace });
  const slopes = unitUniform(input, input.shape, generator)
    .mul(upper - lower)
    .add(lower);
  const factors = where(input.gt(0), 1, slopes).to(input.dtype);
  return inplace ? input.mul_(factors) : input.mul(factors);
}

/** A differentiable sample of the categories whose unnormalised log-probabilities lie along `dim`. */
export function gumbelSoftmax(logits: Tensor, options?: GumbelSoftmaxOptions): Tensor {
  const op = "gumbelSoftmax";
  const { tau, hard, dim, generator } = readOptions(op, options, {
    tau: 1,
    hard: false,
    dim: -1,
    generator: undefined,
  });
  return inFullPrecision(checkFloating(op, logits, "the logits"), (scores) => {
    // A draw of exactly 0 would give infinite noise.
    const noise = unitUniform(scores, scores.shape, generator).clamp({ min: 1e-30 }).log().neg().log();
    const soft = scores
      .sub(noise)
      .div(checkPositive(op, "tau", tau))
      .softmax(dim);
    return hard
      ? soft.sub(soft.detach()).add(zerosLike(soft).scatter_(dim, soft.argmax({ dim, keepdim: true }), 1))
      : soft;
  });
}
