import { bareDim } from "../../checks/options.js";
import { checkFloating, type Tensor } from "../../tensor/tensor.js";
import type { Dims } from "./dims.js";
import type { VarianceOptions } from "./statistics.js";

function withMean(spread: "var" | "std", input: Tensor, options?: Dims | VarianceOptions): [Tensor, Tensor] {
  const first = checkFloating(`${spread}Mean`, input)[spread](options);
  const { dim, keepdim } = bareDim<VarianceOptions>(options) ?? {};
  return [first, input.mean({ dim, keepdim })];
}

/** The variance and the mean over `dim`, or over everything. */
export function varMean(input: Tensor, options?: Dims | VarianceOptions): [variance: Tensor, mean: Tensor] {
  return withMean("var", input, options);
}

/** The standard deviation and the mean over `dim`, or over everything. */
export function stdMean(input: Tensor, options?: Dims | VarianceOptions): [deviation: Tensor, mean: Tensor] {
  return withMean("std", input, options);
}
