import { type DType, type Tensor, where } from "@x/core";
import type { ElementOp } from "@x/core/internal";
import {
  applyElementOp,
  applyElementOpInPlace,
  bareDim,
  checkFloating,
  checkTensor,
  commonDType,
  curves,
  formatShape,
  normalizeDim,
  perChannel,
  readOptions,
} from "@x/core/internal";
import { checkRank } from "../../checks.js";
import {
  type EluOptions,
  type GeluOptions,
  type HardtanhOptions,
  type InplaceOptions,
  type LeakyReluOptions,
  read,
  type SoftplusOptions,
} from "./activation-options.js";

const SELU_ALPHA = 1.6732632423543772;
const SELU_SCALE = 1.0507009873554805;

function applyCurve(
  op: string,
  curve: ElementOp,
  input: Tensor,
  inplace: boolean = false,
  ...constants: number[]
): Tensor {
  const operands = [checkFloating(op, input), ...constants];
  return inplace ? applyElementOpInPlace(curve, operands) : applyElementOp(curve, operands);
}

/** max(x, 0). */
export function relu(input: Tensor, options?: InplaceOptions): Tensor {
  checkTensor("relu", input, "the input");
  return read.inplace("relu", options).inplace ? input.relu_() : input.relu();
}

/** x limited to [0, 6]. */
export function relu6(input: Tensor, options?: InplaceOptions): Tensor {
  return applyCurve("relu6", curves.hardtanh, input, read.inplace("relu6", options).inplace, 0, 6);
}

/** x limited to [minVal, maxVal]. */
export function hardtanh(input: Tensor, options?: HardtanhOptions): Tensor {
  const { minVal, maxVal, inplace } = read.hardtanh("hardtanh", options);
  return applyCurve("hardtanh", curves.hardtanh, input, inplace, minVal, maxVal);
}

/** x above 0, and negativeSlope·x below. */
export function leakyRelu(input: Tensor, options?: LeakyReluOptions): Tensor {
  const { negativeSlope, inplace } = read.leakyRelu("leakyRelu", options);
  return applyCurve("leakyRelu", curves.leakyRelu, input, inplace, negativeSlope);
}

/** x above 0, and weight·x below, with one weight for all channels (dimension 1) or one for each. */
export function prelu(input: Tensor, weight: Tensor): Tensor {
  const op = "prelu";
  commonDType(op, checkFloating(op, input), checkRank(op, "the weight", weight, 0, 1));
  const shared = weight.numel() === 1;
  if (!shared && weight.numel() !== input.shape[1]) {
    throw new RangeError(`${op}: ${weight.numel()} weights do not fit the channels of ${formatShape(input.shape)}`);
  }
  return where(input.gt(0), input, input.mul(shared ? weight.reshape([]) : perChannel(weight, input)));
}

/** x above 0, and alpha·(eˣ − 1) below. */
export function elu(input: Tensor, options?: EluOptions): Tensor {
  const { alpha, inplace } = read.elu("elu", options);
  return applyCurve("elu", curves.elu, input, inplace, alpha, 1);
}

/** x above 0, and alpha·(e^(x / alpha) − 1) below. */
export function celu(input: Tensor, options?: EluOptions): Tensor {
  const { alpha, inplace } = read.celu("celu", options);
  return applyCurve("celu", curves.celu, input, inplace, alpha);
}

/** `elu` with the constants that keep activations at mean 0 and variance 1. */
export function selu(input: Tensor, options?: InplaceOptions): Tensor {
  return applyCurve("selu", curves.elu, input, read.inplace("selu", options).inplace, SELU_ALPHA, SELU_SCALE);
}

/** x·Φ(x), where Φ is the standard normal distribution function. */
export function gelu(input: Tensor, options?: GeluOptions): Tensor {
  return applyCurve("gelu", read.gelu("gelu", options).approximate === "tanh" ? curves.geluTanh : curves.gelu, input);
}

/** x·sigmoid(x). */
export function silu(input: Tensor, options?: InplaceOptions): Tensor {
  return applyCurve("silu", curves.silu, input, read.inplace("silu", options).inplace);
}

/** x·tanh(softplus(x)). */
export function mish(input: Tensor, options?: InplaceOptions): Tensor {
  return applyCurve("mish", curves.mish, input, read.inplace("mish", options).inplace);
}

/** 1 / (1 + e⁻ˣ). */
export function sigmoid(input: Tensor): Tensor {
  return checkTensor("sigmoid", input, "the input").sigmoid();
}

/** The hyperbolic tangent. */
export function tanh(input: Tensor): Tensor {
  return checkTensor("tanh", input, "the input").tanh();
}

/** ln(1 + e^(beta·x)) / beta. */
export function softplus(input: Tensor, options?: SoftplusOptions): Tensor {
  const { beta, threshold } = read.softplus("softplus", options);
  return applyCurve("softplus", curves.softplus, input, false, beta, threshold);
}

/** x / (1 + |x|). */
export function softsign(input: Tensor): Tensor {
  return applyCurve("softsign", curves.softsign, input);
}

/** (x + 3) / 6, limited to [0, 1]. */
export function hardsigmoid(input: Tensor, options?: InplaceOptions): Tensor {
  return applyCurve("hardsigmoid", curves.hardsigmoid, input, read.inplace("hardsigmoid", options).inplace);
}

/** x·hardsigmoid(x). */
export function hardswish(input: Tensor, options?: InplaceOptions): Tensor {
  return applyCurve("hardswish", curves.hardswish, input, read.inplace("hardswish", options).inplace);
}

/** ln sigmoid(x), without overflow. */
export function logsigmoid(input: Tensor): Tensor {
  return applyCurve("logsigmoid", curves.logSigmoid, input);
}

/** a·sigmoid(b), where a and b are the halves of `dim`, by default the last. */
export function glu(input: Tensor, options?: number | { dim?: number }): Tensor {
  const { dim } = readOptions("glu", bareDim(options), { dim: -1 });
  const size = checkFloating("glu", input).shape[normalizeDim("glu", dim, input.ndim)];
  if (size % 2 !== 0) throw new RangeError(`glu: dim ${dim} of ${formatShape(input.shape)} cannot be halved`);
  return input.narrow(dim, 0, size / 2).mul(input.narrow(dim, size / 2, size / 2).sigmoid());
}

/** The options of `softmax` and `logSoftmax`. */
export interface SoftmaxOptions {
  /** The dimension that sums to 1. Default: 1, or 0 for inputs of 0, 1 or 3 dimensions, as in PyTorch. */
  dim?: number;
  /** Converts the input first. */
  dtype?: DType;
}

function normalizeExponentials(op: "softmax" | "logSoftmax", input: Tensor, options?: number | SoftmaxOptions): Tensor {
  const { dim, dtype } = readOptions(op, bareDim(options), { dim: undefined, dtype: undefined });
  const { ndim } = checkTensor(op, input, "the input");
  return (dtype ? input.to(dtype) : input)[op](dim ?? (ndim < 2 || ndim === 3 ? 0 : 1));
}

/** eˣ divided by its sum along `dim`. */
export function softmax(input: Tensor, options?: number | SoftmaxOptions): Tensor {
  return normalizeExponentials("softmax", input, options);
}

/** The logarithm of `softmax`, without overflow. */
export function logSoftmax(input: Tensor, options?: number | SoftmaxOptions): Tensor {
  return normalizeExponentials("logSoftmax", input, options);
}

/** `softmax` of −x, so that the smallest value gets the largest share. */
export function softmin(input: Tensor, options?: number | SoftmaxOptions): Tensor {
  const settings = readOptions("softmin", bareDim(options), { dim: undefined, dtype: undefined });
  return softmax(checkTensor("softmin", input, "the input").neg(), settings);
}
