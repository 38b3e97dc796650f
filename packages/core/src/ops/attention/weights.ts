// Attention from plain operations, with the whole matrix of scores in memory.

import { type GeneratorState, nextDraw } from "../../tensor/generator.js";
import type { Tensor } from "../../tensor/tensor.js";
import { range } from "../creation/fill.js";
import { unitUniformAt } from "../random/draw.js";

/** How scores become weights. */
export interface Weighting {
  /** The factor on the scores. */
  readonly scale: number;
  /** Whether query i sees only the keys up to i. */
  readonly isCausal: boolean;
  /** The probability of dropping a weight, and the draw that decides which; or null to drop none. */
  readonly dropout: (GeneratorState & { readonly p: number }) | null;
}

/** Takes a draw from the default generator, unless `p` is 0. */
export function drawDropout(p: number): Weighting["dropout"] {
  return p === 0 ? null : { p, ...nextDraw("attention") };
}

function maskedSoftmax(scores: Tensor, mask: Tensor): Tensor {
  const masked = mask.dtype === "bool" ? scores.maskedFill(mask.logicalNot(), -Infinity) : scores.add(mask);
  const seesNothing = masked.eq(-Infinity).all({ dim: -1, keepdim: true });
  return masked.maskedFill(seesNothing, 0).softmax(-1).maskedFill(seesNothing, 0);
}

/**
 * How much each query takes of each key, [..., L, S]. A bool mask is true where that is allowed, and any other is added
 * to the scores. A query with every key masked takes nothing.
 */
export function attentionWeights(query: Tensor, key: Tensor, mask: Tensor | null, weighting: Weighting): Tensor {
  const { scale, isCausal, dropout } = weighting;
  let scores = query.mul(scale).matmul(key.transpose(-2, -1));
  if (isCausal) {
    const [queries, keys] = scores.shape.slice(-2);
    scores = scores.maskedFill(range(scores, queries).unsqueeze(1).lt(range(scores, keys)), -Infinity);
  }
  const weights = mask ? maskedSoftmax(scores, mask) : scores.softmax(-1);
  if (!dropout) return weights;
  const isKept = unitUniformAt(weights, weights.shape, dropout).lt(1 - dropout.p);
  return weights.mul(isKept.to(weights.dtype).div(dropout.p < 1 ? 1 - dropout.p : 1));
}
