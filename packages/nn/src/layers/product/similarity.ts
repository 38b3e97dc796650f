import type { Tensor } from "@x/core";
import { bareDim } from "@x/core/internal";
import {
  type CosineSimilarityOptions,
  cosineSimilarity,
  type PairwiseDistanceOptions,
  pairwiseDistance,
  read,
} from "../../functional/product/similarity.js";
import { moduleOf } from "../../module/wrappers.js";

type Pair = [x1: Tensor, x2: Tensor];

/** The cosine of the angle between the vectors of two inputs along `dim`. */
export class CosineSimilarity extends moduleOf<Pair, CosineSimilarityOptions>(cosineSimilarity, read.cosine) {
  constructor(options?: number | CosineSimilarityOptions) {
    super(bareDim(options));
  }
}

/** The p-norm of x1 − x2 + eps over the last dimension. */
export class PairwiseDistance extends moduleOf<Pair, PairwiseDistanceOptions>(pairwiseDistance, read.pairwise) {}
