import { cat, onesLike, type Tensor, tensor } from "@x/core";
import { defineSignature, readOptions } from "@x/core/internal";
import { copyAsRows, NumericalEncoder, type Rows } from "./encoder.js";

/**
 * Encodes a number x by how far it has come through each bin: (x − edge) / width, clamped to [0, 1]. The first bin is
 * open below and the last above. `bins` holds the boundaries, as [features, outputSize + 1] or one such row.
 *
 * Gorishniy et al., "On Embeddings for Numerical Features in Tabular Deep Learning" (arXiv:2203.05556).
 */
export class PiecewiseLinearNumericalEncoder extends NumericalEncoder {
  /** @internal */
  static readonly signature = defineSignature<PiecewiseLinearNumericalEncoder>({
    positional: ["bins"],
    derived: ({ edges, width }) => ({ bins: cat([edges, edges.add(width).narrow(1, edges.shape[1] - 1, 1)], 1) }),
  });

  /** Where each bin starts: [inputSize, outputSize]. */
  declare edges: Tensor;
  /** The width of each bin, or 1 if it has none: [inputSize, outputSize]. */
  declare width: Tensor;
  declare private lowest: Tensor;
  declare private highest: Tensor;

  constructor(bins: Rows, options?: Record<string, never>) {
    super();
    const op = new.target.name;
    readOptions(op, options, {});
    const sorted = copyAsRows(op, "bins", bins).sort(1).values;
    if (!sorted.isfinite().all().item()) throw new RangeError(`${op}: bins must be finite`);
    const count = Math.max(sorted.shape[1] - 1, 1);
    const edges = sorted.narrow(1, 0, count).clone();
    const width = sorted.shape[1] === 1 ? onesLike(edges) : sorted.narrow(1, 1, count).sub(edges);
    this.registerBuffer("edges", edges);
    this.registerBuffer("width", width.maskedFill(width.eq(0), 1));

    const bounds = (values: number[]): Tensor => tensor(values, { dtype: edges.dtype, device: edges.device });
    this.registerBuffer("lowest", bounds(Array(count).fill(0).with(0, -Infinity)), { persistent: false });
    this.registerBuffer("highest", bounds(Array(count).fill(1).with(-1, Infinity)), { persistent: false });
  }

  get inputSize(): number {
    return this.edges.shape[0];
  }

  get outputSize(): number {
    return this.edges.shape[1];
  }

  protected encode(values: Tensor): Tensor {
    return values.sub(this.edges).div(this.width).clamp({ min: this.lowest, max: this.highest });
  }
}
