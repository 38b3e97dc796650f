import type { Tensor } from "@x/core";
import { defineSignature, perAxis, readOptions, readRegion } from "@x/core/internal";
import {
  type CoordinateMap,
  type PerAxis,
  type SparseAvgPoolOptions,
  type SparseTensor,
  type SparseWindowOptions,
  sparseAvgPool,
  sparseGlobalAvgPool,
  sparseGlobalMaxPool,
  sparseGlobalSumPool,
  sparseMaxPool,
  sparsePoolTranspose,
  sparseSumPool,
} from "@x/core/sparse";
import { Module } from "../../module/module.js";

/** The options of the sparse pooling layers. The stride defaults to the kernel size. */
export type SparsePoolLayerOptions = Omit<SparseWindowOptions, "coordinates">;

type Pool = typeof sparseSumPool;

const DEFAULTS = {
  stride: undefined,
  dilation: undefined,
  padding: undefined,
  region: undefined,
  expandCoordinates: false,
} as const;

abstract class SparsePooling extends Module {
  /** @internal */
  static readonly signature = defineSignature<SparsePooling>({
    positional: ["kernelSize"],
    derived: (layer) => layer.#options,
  });

  readonly kernelSize: PerAxis;
  readonly #pool: Pool;
  readonly #options: SparsePoolLayerOptions;

  constructor(pool: Pool, kernelSize: PerAxis, options: SparsePoolLayerOptions) {
    super();
    const { stride, dilation, padding } = options;
    for (const [name, value] of Object.entries({ kernelSize, stride, dilation, padding })) {
      // The number of axes is known only once there is an input.
      const axes = Array.isArray(value) ? value.length : 1;
      const isDefault = value === undefined && name !== "kernelSize";
      if (!isDefault) perAxis(new.target.name, name, value, axes, name === "padding" ? 0 : 1);
    }
    readRegion(new.target.name, [kernelSize].flat(), options);
    this.kernelSize = kernelSize;
    this.#pool = pool;
    this.#options = options;
  }

  /** `coordinates` chooses the sites of the result. */
  forward(input: SparseTensor, coordinates?: CoordinateMap): SparseTensor {
    return this.#pool(input, this.kernelSize, { ...this.#options, coordinates });
  }

  protected override printedOptions(): Record<string, unknown> {
    return { kernelSize: this.kernelSize, ...this.#options };
  }
}

/** The sum of the sites in each window. */
export class SparseSumPool extends SparsePooling {
  constructor(kernelSize: PerAxis, options?: SparsePoolLayerOptions) {
    super(sparseSumPool, kernelSize, readOptions(new.target.name, options, DEFAULTS));
  }
}

/** The mean of the sites in each window. */
export class SparseAvgPool extends SparsePooling {
  constructor(kernelSize: PerAxis, options?: Omit<SparseAvgPoolOptions, "coordinates">) {
    super(sparseAvgPool, kernelSize, readOptions(new.target.name, options, { ...DEFAULTS, countIncludeEmpty: false }));
  }
}

/** The largest value among the sites in each window. */
export class SparseMaxPool extends SparsePooling {
  constructor(kernelSize: PerAxis, options?: SparsePoolLayerOptions) {
    super(sparseMaxPool, kernelSize, readOptions(new.target.name, options, DEFAULTS));
  }
}

/** Undoes the stride of a pooling: each site of the finer grid gets the sum of the inputs whose window holds it. */
export class SparsePoolTranspose extends SparsePooling {
  constructor(kernelSize: PerAxis, options?: SparsePoolLayerOptions) {
    super(sparsePoolTranspose, kernelSize, readOptions(new.target.name, options, DEFAULTS));
  }
}

/** The sum over each sample's sites, as a dense [batch, channels]. */
export class SparseGlobalSumPool extends Module {
  /** @internal */
  static readonly signature = defineSignature();

  forward(input: SparseTensor): Tensor {
    return sparseGlobalSumPool(input);
  }
}

/** The mean over each sample's sites, as a dense [batch, channels]. */
export class SparseGlobalAvgPool extends Module {
  /** @internal */
  static readonly signature = defineSignature();

  forward(input: SparseTensor): Tensor {
    return sparseGlobalAvgPool(input);
  }
}

/** The largest value over each sample's sites, as a dense [batch, channels]. */
export class SparseGlobalMaxPool extends Module {
  /** @internal */
  static readonly signature = defineSignature();

  forward(input: SparseTensor): Tensor {
    return sparseGlobalMaxPool(input);
  }
}
