import { cdist, type Tensor } from "@x/core";
import { checkFloating, checkRange, filledLike, formatShape, readOptions } from "@x/core/internal";

/**
 * The distance of order `p` (default 2) between each two rows of a matrix, as a vector. It holds the pairs (0, 1),
 * (0, 2), …, (1, 2), … in that order.
 */
export function pdist(input: Tensor, options?: { p?: number }): Tensor {
  const p = checkRange("pdist", "p", readOptions("pdist", options, { p: 2 }).p, 0);
  if (checkFloating("pdist", input).ndim !== 2) {
    throw new RangeError(`pdist: expected a matrix, got the shape ${formatShape(input.shape)}`);
  }
  const distances = cdist(input, input, { p, computeMode: "donot_use_mm_for_euclid_dist" });
  return distances.maskedSelect(filledLike(input, true, distances.shape, "bool").triu({ diagonal: 1 }));
}
