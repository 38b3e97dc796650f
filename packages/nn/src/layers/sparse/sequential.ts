import { defineSignature, describe } from "@x/core/internal";
import type { SparseTensor } from "@x/core/sparse";
import { Module } from "../../module/module.js";

/** A module that maps one sparse tensor to another. */
export interface SparseLayer extends Module {
  forward(input: SparseTensor): SparseTensor;
}

/** Runs sparse layers one after another. Their state keys are `0`, `1`, … */
export class SparseSequential extends Module {
  /** @internal */
  static readonly signature = defineSignature<SparseSequential>({
    positional: ["...layers"],
    derived: (sequence) => ({ layers: [...sequence.#layers] }),
  });

  readonly #layers: readonly SparseLayer[];

  constructor(...layers: SparseLayer[]) {
    super();
    for (const [position, layer] of layers.entries()) {
      if (!(layer instanceof Module))
        throw new TypeError(`SparseSequential: expected a Module, got ${describe(layer)}`);
      this.addModule(String(position), layer);
    }
    this.#layers = layers;
  }

  forward(input: SparseTensor): SparseTensor {
    return this.#layers.reduce((output, layer) => layer.forward(output), input);
  }
}
