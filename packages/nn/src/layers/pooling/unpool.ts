import type { Shape, Tensor } from "@x/core";
import { defineSignature, readOptions } from "@x/core/internal";
import { type MaxUnpoolOptions, readUnpool, runUnpool, type UnpooledSize } from "../../functional/pooling/unpool.js";
import type { Sizes } from "../../functional/spatial.js";
import { DescribedModule } from "../../module/described.js";

abstract class MaxUnpool extends DescribedModule {
  /** @internal */
  static readonly signature = defineSignature<MaxUnpool>({
    positional: ["kernelSize"],
    options: ["stride", "padding"],
  });

  declare readonly kernelSize: Shape;
  declare readonly stride: Shape;
  declare readonly padding: Shape;

  constructor(rank: number, kernelSize: Sizes, options?: MaxUnpoolOptions) {
    super();
    Object.assign(this, readUnpool(new.target.name, rank, kernelSize, options));
  }

  forward(input: Tensor, indices: Tensor, options?: UnpooledSize): Tensor {
    const op = this.constructor.name;
    return runUnpool(op, input, indices, this, readOptions(op, options, { outputSize: undefined }).outputSize);
  }
}

/** Puts the maxima of `MaxPool1d` back at their indices, among zeros. */
export class MaxUnpool1d extends MaxUnpool {
  constructor(kernelSize: Sizes, options?: MaxUnpoolOptions) {
    super(1, kernelSize, options);
  }
}

/** Puts the maxima of `MaxPool2d` back at their indices, among zeros. */
export class MaxUnpool2d extends MaxUnpool {
  constructor(kernelSize: Sizes, options?: MaxUnpoolOptions) {
    super(2, kernelSize, options);
  }
}

/** Puts the maxima of `MaxPool3d` back at their indices, among zeros. */
export class MaxUnpool3d extends MaxUnpool {
  constructor(kernelSize: Sizes, options?: MaxUnpoolOptions) {
    super(3, kernelSize, options);
  }
}
