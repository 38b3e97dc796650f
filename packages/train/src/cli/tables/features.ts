import { cat, linspace, type Tensor, tensor } from "@x/core";
import type { Feature } from "@x/core/data";
import { Module, PiecewiseLinearNumericalEncoder } from "@x/nn";

/** One flag is then about as large as all bins of a number together. */
const FLAG_SCALE = 3;

/** Spreads each continuous feature over bins of equally many rows, so that a network can bend anywhere, as trees do. */
export class BinnedFeatures extends Module {
  /** How many numbers it gives for a row. */
  readonly width: number;
  /** For each of those numbers, which of the table's used columns it comes from. */
  readonly columnOf: Tensor;
  readonly bins: PiecewiseLinearNumericalEncoder | null;
  readonly #continuous: Tensor;
  readonly #flags: Tensor;

  constructor(features: readonly Feature[], rows: Tensor, binCount: number) {
    super();
    const positions = (isContinuous: boolean): Tensor =>
      tensor(
        [...features.keys()].filter((at) => features[at].isContinuous === isContinuous),
        { dtype: "int64" },
      );
    [this.#continuous, this.#flags] = [positions(true), positions(false)];
    const values = rows.indexSelect(1, this.#continuous);
    this.bins =
      values.numel() > 0
        ? new PiecewiseLinearNumericalEncoder(values.quantile(linspace(0, 1, binCount + 1), 0).t())
        : null;
    const columns = [...new Set(features.map(({ column }) => column))];
    const origins = tensor(
      features.map(({ column }) => columns.indexOf(column)),
      { dtype: "int64" },
    );
    const [ofValues, ofFlags] = [this.#continuous, this.#flags].map((some) => origins.indexSelect(0, some));
    this.columnOf = cat([ofValues.repeatInterleave(binCount), ofValues, ofFlags]);
    this.width = this.columnOf.numel();
  }

  forward(rows: Tensor): Tensor {
    if (!this.bins) return rows.mul(FLAG_SCALE);
    const values = rows.indexSelect(1, this.#continuous);
    // The clamps keep one mistyped number from deciding a prediction.
    const binned = this.bins.forward(values).clamp({ min: 0, max: 1 }).flatten(1).sub(0.5);
    return cat([binned, values.clamp({ min: -5, max: 5 }), rows.indexSelect(1, this.#flags).mul(FLAG_SCALE)], 1);
  }
}
