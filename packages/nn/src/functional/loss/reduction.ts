import type { Tensor } from "@x/core";
import { checkChoice, checkTensor } from "@x/core/internal";

/** How a loss combines its elements. */
export type Reduction = "mean" | "sum" | "none";

/** The option that every loss has. */
export interface ReductionOptions {
  /** Default `"mean"`. */
  reduction?: Reduction;
}

const REDUCTIONS: readonly Reduction[] = ["mean", "sum", "none"];

/** Returns `reduction`, or throws if it names none. */
export function checkReduction(op: string, reduction: unknown): Reduction {
  return checkChoice(op, "reduction", reduction, REDUCTIONS);
}

/** Throws unless the reduction is known, and each weight that is given is a tensor. */
export function checkWeightedLoss(
  op: string,
  options: ReductionOptions & { weight?: unknown; posWeight?: unknown },
): void {
  checkReduction(op, options.reduction);
  for (const name of ["weight", "posWeight"] as const) {
    if (options[name] !== undefined && options[name] !== null) checkTensor(op, options[name], name);
  }
}

/** Combines the elements of `loss`. The mean divides by `count`, by default their number. */
export function reduceLoss(op: string, loss: Tensor, reduction: Reduction, count?: Tensor | number): Tensor {
  if (checkReduction(op, reduction) === "none") return loss;
  if (reduction === "sum") return loss.sum();
  return count === undefined ? loss.mean() : loss.sum().div(count);
}
