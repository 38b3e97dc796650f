import type { Tensor } from "@x/core";
import { commonDType, isUnchanged, linear, type Stamp, stamp } from "@x/core/internal";

/** One product in a layer's sum: normalised `inputs`, which it owns, times `weight` from `firstColumn` on. */
export class Term {
  #known: { product: Tensor; weights: Stamp } | undefined;

  constructor(
    readonly weight: Tensor,
    readonly inputs: Tensor,
    readonly firstColumn: number = 0,
  ) {
    commonDType("Forward-Forward layer", inputs, weight);
  }

  /** This term's columns of the weight, or of a tensor of its shape. */
  columnsOf(matrix: Tensor): Tensor {
    return matrix.detach().narrow(1, this.firstColumn, this.inputs.shape[1]);
  }

  /** The product, outside the graph. It is computed once for each state of the weight, and must not be changed. */
  product(): Tensor {
    if (this.#known === undefined || !isUnchanged(this.weight, this.#known.weights)) {
      this.#known?.product.dispose();
      this.#known = { product: linear(this.inputs.detach(), this.columnsOf(this.weight)), weights: stamp(this.weight) };
    }
    return this.#known.product;
  }

  /** Frees the inputs and the product now, so that a deep network holds one layer's at a time. */
  release(): void {
    this.inputs.dispose();
    this.#known?.product.dispose();
  }
}
