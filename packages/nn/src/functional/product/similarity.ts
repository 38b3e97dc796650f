// How alike the vectors of two batches are, pair by pair.

import { broadcastTensors, type Tensor, where } from "@x/core";
import {
  accumulatorType,
  bareDim,
  checkFloating,
  checkRange,
  checkTensor,
  inFullPrecision,
  promoteTypes,
} from "@x/core/internal";
import { optionReader } from "../../options.js";

/** The options of `cosineSimilarity`. */
export interface CosineSimilarityOptions {
  /** The dimension along which the vectors lie. Default 1. */
  dim?: number;
  /** The smallest length that a vector is divided by. Default 1e-8. */
  eps?: number;
}

/** The options of `pairwiseDistance`. */
export interface PairwiseDistanceOptions {
  /** The order of the norm. Default 2. */
  p?: number;
  /** Added to each difference. Default 1e-6. */
  eps?: number;
  /** Keeps the last dimension, with size 1. Default false. */
  keepdim?: boolean;
}

/** The readers that each function shares with its layer. */
export const read = {
  cosine: optionReader<CosineSimilarityOptions>({ dim: 1, eps: 1e-8 }, (op, { eps }) => checkRange(op, "eps", eps, 0)),
  pairwise: optionReader<PairwiseDistanceOptions>({ p: 2, eps: 1e-6, keepdim: false }),
};

/** max(x, least), with the gradient of x everywhere. */
export function raisedTo(x: Tensor, least: number): Tensor {
  return where(x.lt(least), x.sub(x.detach()).add(least), x);
}

/** The cosine of the angle between the vectors along `dim`. The two inputs broadcast. */
export function cosineSimilarity(x1: Tensor, x2: Tensor, options?: number | CosineSimilarityOptions): Tensor {
  const op = "cosineSimilarity";
  const { dim, eps } = read.cosine(op, bareDim(options));
  const inputs = broadcastTensors(checkFloating(op, x1, "x1"), checkFloating(op, x2, "x2"));
  const dtype = promoteTypes(x1.dtype, x2.dtype);
  const [first, second] = inputs
    .map((x) => x.to(accumulatorType(dtype)))
    .map((x) => x.div(raisedTo(x.norm({ dim, keepdim: true }), eps)));
  return first.mul(second).sum(dim).to(dtype);
}

/** The p-norm of x1 − x2 + eps over the last dimension. */
export function pairwiseDistance(x1: Tensor, x2: Tensor, options?: PairwiseDistanceOptions): Tensor {
  const op = "pairwiseDistance";
  const { p, eps, keepdim } = read.pairwise(op, options);
  const difference = checkTensor(op, x1, "x1").sub(checkTensor(op, x2, "x2"));
  return inFullPrecision(difference.isFloatingPoint() ? difference : difference.to("float32"), (gaps) =>
    gaps.add(eps).norm({ p, dim: -1, keepdim }),
  );
}
