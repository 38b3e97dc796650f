import { accumulatorType } from "../../device/dtype.js";
import { declareKernel } from "../../dispatch/kernel.js";
import { filledLike } from "../../ops/creation/fill.js";
import type { Tensor } from "../../tensor/tensor.js";
import { allocateIndices, buildLasting, trim } from "../indices.js";
import { Pattern } from "./pattern.js";
import type { Compressed } from "./sparse-product.js";

const coalesceKernel = declareKernel(
  "sparseCoalesce",
  "offsets: out",
  "indices: out",
  "slots: out",
  "rows: tensor",
  "columns: tensor",
);

/** The number of rows and of columns. */
export type MatrixShape = readonly [rows: number, columns: number];

/** Where the entries of a COO matrix are: in any order, and perhaps repeated. Both tensors are int32 and never change. */
export class Triplets {
  #merged?: { pattern: Pattern; slots: Tensor };

  constructor(
    readonly rows: Tensor,
    readonly columns: Tensor,
    readonly shape: MatrixShape,
  ) {}

  /** Sorts the entries and sums those at one position, with gradients. The order is worked out once. */
  compress(values: Tensor): Compressed {
    this.#merged ??= buildLasting(() => {
      const [offsets, indices, slots] = [this.shape[0] + 1, this.rows.numel(), this.rows.numel()].map((length) =>
        allocateIndices(this.rows, length),
      );
      const entries = coalesceKernel(offsets, indices, slots, this.rows, this.columns);
      return { pattern: new Pattern(offsets, trim(indices, entries), this.shape[1]), slots };
    });
    const { pattern, slots } = this.#merged;
    const terms = values.to(accumulatorType(values.dtype));
    const sums = filledLike(terms, 0, [pattern.entries]).indexAdd_(0, slots, terms);
    return { pattern, values: sums.to(values.dtype) };
  }
}
