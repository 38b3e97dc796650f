import type { Tensor } from "@x/core";
import { checkSparse, defineSignature, describe } from "@x/core/internal";
import type { SparseTensor } from "@x/core/sparse";
import { type Layer, Module } from "../../module/module.js";

/** Runs a dense layer on the [sites, channels] features: any activation, `Linear`, `Dropout` or `LayerNorm`. */
export class SparsePointwise extends Module {
  /** @internal */
  static readonly signature = defineSignature<SparsePointwise>({ positional: ["layer"] });

  readonly layer: Layer;

  constructor(layer: Layer) {
    super();
    if (!(layer instanceof Module)) throw new TypeError(`SparsePointwise: expected a Module, got ${describe(layer)}`);
    this.layer = layer;
  }

  forward(input: SparseTensor): SparseTensor {
    return checkSparse("SparsePointwise", input).withFeatures(this.layer.forward(input.features));
  }
}

/** max(0, x) of each feature. `SparsePointwise` takes any other activation. */
export class SparseReLU extends Module {
  /** @internal */
  static readonly signature = defineSignature();

  forward(input: SparseTensor): SparseTensor {
    return checkSparse("SparseReLU", input).withFeatures(input.features.relu());
  }
}

/** Keeps the sites at which a bool vector is true. */
export class SparsePruning extends Module {
  /** @internal */
  static readonly signature = defineSignature();

  forward(input: SparseTensor, keep: Tensor): SparseTensor {
    return checkSparse("SparsePruning", input).prune(keep);
  }
}
