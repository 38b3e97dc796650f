import { type Dims, noGrad, type Shape, type Tensor } from "@x/core";
import type { Affine } from "@x/core/internal";
import {
  accumulatorType,
  checkFloating,
  checkInteger,
  checkIntegers,
  checkNumber,
  checkRange,
  countElements,
  formatShape,
  inFullPrecision,
  perChannel,
  readOptions,
  sameShape,
  scaleAndShift,
  standardizeChannels,
  standardizeRows,
} from "@x/core/internal";
import { checkRank, checkShapeIs } from "../../checks.js";
import type { Sizes } from "../spatial.js";

/** The options of the normalising functions. */
export interface NormalizationOptions {
  /** Multiplies the result. */
  weight?: Tensor | null;
  /** Is added last. */
  bias?: Tensor | null;
  /** Added to the variance. Default 1e-5. */
  eps?: number;
}

/** The options of `batchNorm`. */
export interface BatchNormCallOptions extends NormalizationOptions {
  /** Uses the batch's own statistics, and moves the running ones toward them. Default false. */
  training?: boolean;
  /** The share of the batch in the new running statistics. Default 0.1. */
  momentum?: number;
}

const DEFAULTS = { weight: null, bias: null, eps: 1e-5 } as const;
const BATCH_DEFAULTS = { ...DEFAULTS, training: false, momentum: 0.1 } as const;

/** Checks a tensor that goes with `input`, and gives it as a vector of the dtype that `input` is computed in. */
function readVector(op: string, name: string, value: Tensor, input: Tensor, shape: Shape): Tensor {
  const wide = accumulatorType(input.dtype);
  const { dtype, ndim } = checkShapeIs(op, name, value, shape);
  if (dtype === input.dtype || dtype === wide) return (ndim === 1 ? value : value.flatten()).to(wide);
  throw new TypeError(
    `${op}: dtypes differ: the input is ${input.dtype} and ${name} is ${dtype}; convert one with to()`,
  );
}

/** Checks the scale, the shift and `eps` of a normalisation of `input`. */
export function readAffine(op: string, input: Tensor, shape: Shape, { weight, bias, eps }: Affine): Affine {
  return {
    weight: weight === null ? null : readVector(op, "the weight", weight, input, shape),
    bias: bias === null ? null : readVector(op, "the bias", bias, input, shape),
    eps: checkRange(op, "eps", eps, 0),
  };
}

/** `normalizedShape` as a list. */
export function readNormalizedShape(op: string, normalizedShape: Sizes): number[] {
  const shape = checkIntegers(op, "normalizedShape", [normalizedShape].flat(), 0);
  if (shape.length === 0) throw new RangeError(`${op}: normalizedShape needs at least one size`);
  return shape;
}

function normalizeTrailing(
  op: string,
  input: Tensor,
  normalizedShape: Sizes,
  centre: boolean,
  settings: Affine,
): Tensor {
  const shape = readNormalizedShape(op, normalizedShape);
  if (!sameShape(input.shape.slice(-shape.length), shape)) {
    throw new RangeError(
      `${op}: expected an input that ends in ${formatShape(shape)}, got ${formatShape(input.shape)}`,
    );
  }
  const affine = readAffine(op, input, shape, settings);
  const matrix = [countElements(input.shape.slice(0, -shape.length)), countElements(shape)];
  return inFullPrecision(input, (x) => standardizeRows(x.reshape(matrix), centre, affine).reshape(input.shape));
}

/** Gives each sample mean 0 and variance 1 over its last dimensions, which must be `normalizedShape`. */
export function layerNorm(input: Tensor, normalizedShape: Sizes, options?: NormalizationOptions): Tensor {
  const op = "layerNorm";
  return normalizeTrailing(op, checkFloating(op, input), normalizedShape, true, readOptions(op, options, DEFAULTS));
}

/** Divides each sample by its root mean square over its last dimensions. `eps` defaults to that of the arithmetic. */
export function rmsNorm(input: Tensor, normalizedShape: Sizes, options?: Omit<NormalizationOptions, "bias">): Tensor {
  const op = "rmsNorm";
  const eps = checkFloating(op, input).dtype === "float64" ? 2 ** -52 : 2 ** -23;
  const settings = readOptions(op, options, { weight: null, eps });
  return normalizeTrailing(op, input, normalizedShape, false, { ...settings, bias: null });
}

/** Throws unless `channels` split evenly into `numGroups`. */
export function checkGroups(op: string, numGroups: number, channels: number): void {
  if (channels % checkInteger(op, "numGroups", numGroups, 1) === 0) return;
  throw new RangeError(`${op}: ${numGroups} groups do not divide ${channels} channels`);
}

/** Gives each group of channels in each sample of [N, C, …] mean 0 and variance 1. */
export function groupNorm(input: Tensor, numGroups: number, options?: NormalizationOptions): Tensor {
  const op = "groupNorm";
  const [batch, channels, ...space] = checkRank(op, "the input", checkFloating(op, input), 2, Infinity).shape;
  checkGroups(op, numGroups, channels);
  const { weight, bias, eps } = readAffine(op, input, [channels], readOptions(op, options, DEFAULTS));
  const matrix = [batch * numGroups, (channels / numGroups) * countElements(space)];
  return inFullPrecision(input, (x) => {
    const standard = standardizeRows(x.reshape(matrix), true, { weight: null, bias: null, eps }).reshape(x.shape);
    return scaleAndShift(standard, weight && perChannel(weight, x), bias && perChannel(bias, x));
  });
}

/** Checks the running statistics of the channels of `input`. Unless they are `needed`, both may be null. */
export function readRunning(
  op: string,
  input: Tensor,
  runningMean: Tensor | null,
  runningVar: Tensor | null,
  needed: boolean,
): { mean: Tensor; variance: Tensor } | null {
  if (!runningMean && !runningVar && !needed) return null;
  if (!runningMean || !runningVar) {
    throw new TypeError(`${op}: expected both runningMean and runningVar, or in training neither`);
  }
  return {
    mean: readVector(op, "runningMean", runningMean, input, [input.shape[1]]),
    variance: readVector(op, "runningVar", runningVar, input, [input.shape[1]]),
  };
}

/** Standardises each channel of [N, C, …]. In training the running statistics may be null, and are updated if not. */
export function batchNorm(
  input: Tensor,
  runningMean: Tensor | null,
  runningVar: Tensor | null,
  options?: BatchNormCallOptions,
): Tensor {
  const op = "batchNorm";
  const settings = readOptions(op, options, BATCH_DEFAULTS);
  const [batch, channels, ...space] = checkRank(op, "the input", checkFloating(op, input), 2, Infinity).shape;
  const affine = readAffine(op, input, [channels], settings);
  const running = readRunning(op, input, runningMean, runningVar, !settings.training);
  if (!settings.training) return inFullPrecision(input, (x) => standardizeChannels(x, running, affine).output);

  const [count, momentum] = [batch * countElements(space), checkNumber(op, "momentum", settings.momentum)];
  if (count === 1) {
    throw new RangeError(
      `${op}: training needs more than one value in each channel, got the shape ${formatShape(input.shape)}`,
    );
  }
  if (count === 0) return input.clone();
  return inFullPrecision(input, (x) => {
    const { output, mean, variance } = standardizeChannels(x, null, affine);
    noGrad(() => {
      runningMean?.mul_(1 - momentum).add_(mean, { alpha: momentum });
      runningVar?.mul_(1 - momentum).add_(variance, { alpha: (momentum * count) / (count - 1) });
    });
    return output;
  });
}

/** The options of `normalize`. */
export interface NormalizeOptions {
  /** The exponent of the norm. Default 2. */
  p?: number;
  /** Default 1. */
  dim?: Dims;
  /** The smallest divisor. Default 1e-12. */
  eps?: number;
}

/** Divides by the p-norm along `dim`. */
export function normalize(input: Tensor, options?: NormalizeOptions): Tensor {
  const op = "normalize";
  const { p, dim, eps } = readOptions(op, options, { p: 2, dim: 1, eps: 1e-12 });
  const min = checkNumber(op, "eps", eps);
  return inFullPrecision(checkFloating(op, input), (x) => x.div(x.norm({ p, dim, keepdim: true }).clamp({ min })));
}
