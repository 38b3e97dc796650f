import { checkSparse, defineSignature } from "@x/core/internal";
import type { SparseTensor } from "@x/core/sparse";
import { batchNorm } from "../../functional/normalization/normalization.js";
import { Module } from "../../module/module.js";
import { BatchNorm1d, type BatchNormOptions } from "../normalization/batch-norm.js";

/**
 * Standardises each channel over the sites of the whole batch; empty cells do not count. Pruning can leave fewer than
 * two sites, which have no variance: those are standardised by the running statistics, and do not change them.
 */
export class SparseBatchNorm extends Module {
  /** @internal */
  static readonly signature = defineSignature<SparseBatchNorm>({
    positional: ["numFeatures"],
    derived: ({ bn }) => BatchNorm1d.signature.argumentsOf(bn),
  });

  readonly bn: BatchNorm1d;

  constructor(numFeatures: number, options?: BatchNormOptions) {
    super();
    this.bn = new BatchNorm1d(numFeatures, options);
  }

  forward(input: SparseTensor): SparseTensor {
    const { features, size } = checkSparse("SparseBatchNorm", input);
    if (size > 1) return input.withFeatures(this.bn.forward(features));
    const { runningMean, runningVar, weight, bias, eps } = this.bn;
    if (runningMean) return input.withFeatures(batchNorm(features, runningMean, runningVar, { weight, bias, eps }));
    // A lone site is its own mean.
    const centred = features.sub(features);
    return input.withFeatures(centred.mul(weight ?? 1).add(bias ?? 0));
  }
}
