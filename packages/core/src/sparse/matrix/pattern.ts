import { declareKernel } from "../../dispatch/kernel.js";
import { range } from "../../ops/creation/fill.js";
import type { Tensor } from "../../tensor/tensor.js";
import { allocateIndices, buildLasting } from "../indices.js";

/** A pattern as kernels take it. */
export type PatternArguments = [offsets: Tensor, indices: Tensor];

/** Those arguments, in a kernel's declaration. */
export const PATTERN = ["offsets: tensor", "indices: tensor"] as const;

const listRows = declareKernel("sparseRows", "rows: out", "offsets: tensor");
const transposePattern = declareKernel(
  "sparseTranspose",
  "newOffsets: out",
  "newIndices: out",
  "order: out",
  ...PATTERN,
);

/** A pattern's transpose, and for each of its entries the position that it had before. */
export interface Transposition {
  readonly pattern: Pattern;
  readonly order: Tensor;
}

/**
 * Where the entries of a matrix are, in compressed rows: those of row r are in the columns
 * `indices[offsets[r]] … indices[offsets[r + 1] - 1]`. Both tensors are int32 and never change.
 */
export class Pattern {
  #transposed?: Transposition;

  constructor(
    readonly offsets: Tensor,
    readonly indices: Tensor,
    readonly columns: number,
  ) {}

  /** The pattern with one entry in each row, in the column `indices[row]`. */
  static ofOnePerRow(indices: Tensor, columns: number): Pattern {
    return new Pattern(range(indices, indices.numel() + 1, "int32"), indices, columns);
  }

  /** The pattern whose row g lists, in order, the positions at which `groups` holds g. */
  static ofGroups(groups: Tensor, count: number): Pattern {
    return Pattern.ofOnePerRow(groups, count).transposed.pattern;
  }

  get rows(): number {
    return this.offsets.numel() - 1;
  }

  get entries(): number {
    return this.indices.numel();
  }

  get arguments(): PatternArguments {
    return [this.offsets, this.indices];
  }

  /** Built on first use and then kept, since every backward pass needs it. Its rows are sorted. */
  get transposed(): Transposition {
    this.#transposed ??= buildLasting(() => {
      const [offsets, indices, order] = [this.columns + 1, this.entries, this.entries].map((length) =>
        allocateIndices(this.offsets, length),
      );
      transposePattern(offsets, indices, order, ...this.arguments);
      return { pattern: new Pattern(offsets, indices, this.rows), order };
    });
    return this.#transposed;
  }

  /** The row of each entry. */
  rowIndices(): Tensor {
    const rows = allocateIndices(this.offsets, this.entries);
    listRows(rows, this.offsets);
    return rows;
  }

  /** The number of entries in each row. */
  rowLengths(): Tensor {
    return this.offsets.narrow(0, 1, this.rows).sub(this.offsets.narrow(0, 0, this.rows));
  }
}
