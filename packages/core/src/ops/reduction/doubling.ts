import type { Tensor } from "../../tensor/tensor.js";
import { cat } from "../indexing/join.js";

/** Each element along `dim` that has one `reach` places before it, and that one: as [earlier, later]. */
export function pairsApart(x: Tensor, dim: number, reach: number): [earlier: Tensor, later: Tensor] {
  const count = x.shape[dim] - reach;
  return [x.narrow(dim, 0, count), x.narrow(dim, reach, count)];
}

/** The running result of an associative `combine` along `dim`. Each of its log₂ n rounds doubles the reach. */
export function scanByDoubling(
  x: Tensor,
  dim: number,
  combine: (earlier: Tensor, later: Tensor, reach: number) => Tensor,
): Tensor {
  let totals = x;
  for (let reach = 1; reach < (x.shape[dim] ?? 1); reach *= 2) {
    totals = cat([totals.narrow(dim, 0, reach), combine(...pairsApart(totals, dim, reach), reach)], dim);
  }
  return totals === x ? x.clone() : totals;
}
