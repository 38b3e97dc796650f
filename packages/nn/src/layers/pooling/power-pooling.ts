import type { Shape, Tensor } from "@x/core";
import { defineSignature } from "@x/core/internal";
import { type LPPoolOptions, readLPPool, runLPPool } from "../../functional/pooling/power-pooling.js";
import type { Sizes } from "../../functional/spatial.js";
import { DescribedModule } from "../../module/described.js";

abstract class LPPool extends DescribedModule {
  /** @internal */
  static readonly signature = defineSignature<LPPool>({
    positional: ["normType", "kernelSize"],
    options: ["stride", "ceilMode"],
  });

  declare readonly normType: number;
  declare readonly kernelSize: Shape;
  declare readonly stride: Shape;
  declare readonly ceilMode: boolean;

  constructor(rank: number, normType: number, kernelSize: Sizes, options?: LPPoolOptions) {
    super();
    Object.assign(this, readLPPool(new.target.name, rank, normType, kernelSize, options));
  }

  forward(input: Tensor): Tensor {
    return runLPPool(this.constructor.name, input, this);
  }
}

/** (Σ xᵖ)^(1/p) over each window of [N, C, L], where p is `normType`. */
export class LPPool1d extends LPPool {
  constructor(normType: number, kernelSize: Sizes, options?: LPPoolOptions) {
    super(1, normType, kernelSize, options);
  }
}

/** (Σ xᵖ)^(1/p) over each window of [N, C, H, W], where p is `normType`. */
export class LPPool2d extends LPPool {
  constructor(normType: number, kernelSize: Sizes, options?: LPPoolOptions) {
    super(2, normType, kernelSize, options);
  }
}

/** (Σ xᵖ)^(1/p) over each window of [N, C, D, H, W], where p is `normType`. */
export class LPPool3d extends LPPool {
  constructor(normType: number, kernelSize: Sizes, options?: LPPoolOptions) {
    super(3, normType, kernelSize, options);
  }
}
