// The reduction of the built-in losses, for those who write their own.
import type { Tensor } from "@x/core";
import { checkTensor } from "@x/core/internal";
import { checkReduction, type Reduction, reduceLoss as reduceAs } from "./reduction.js";

/** The mean or the sum of `loss`, or `loss` itself for `"none"`. */
export function reduceLoss(loss: Tensor, reduction: Reduction): Tensor {
  return reduceAs("reduceLoss", checkTensor("reduceLoss", loss, "the loss"), reduction);
}

/** Throws unless `reduction` is `"mean"`, `"sum"` or `"none"`. */
export function checkLossReductionStrategy(reduction: string): asserts reduction is Reduction {
  checkReduction("checkLossReductionStrategy", reduction);
}
