import { apply } from "../../dispatch/apply.js";
import { defineOp } from "../../dispatch/op.js";
import type { Tensor } from "../../tensor/tensor.js";
import { inFullPrecision } from "../elementwise/precision.js";
import { attentionWeights, type Weighting } from "./weights.js";

type Operands = [query: Tensor, key: Tensor, value: Tensor, mask: Tensor | null];

function composed([query, key, value, mask]: Operands, weighting: Weighting): Tensor {
  const [batch, heads] = query.shape;
  const forEachHead = (shared: Tensor): Tensor => {
    const [, groups, ...matrix] = shared.shape;
    if (groups === heads) return shared;
    const repeated = shared.unsqueeze(2).expand([batch, groups, heads / groups, ...matrix]);
    return repeated.reshape([batch, heads, ...matrix]);
  };
  return attentionWeights(query, forEachHead(key), mask, weighting).matmul(forEachHead(value));
}

const attentionOp = defineOp<Operands, Weighting>({
  name: "attention",
  decompose: (operands, weighting) => [composed(operands, weighting)],
  gradient: "decomposed",
});

/**
 * Attends from a query [N, H, L, E] to a key [N, G, S, E] and a value [N, G, S, V], where each run of H / G heads shares
 * one of the G. The mask broadcasts to [N, H, L, S].
 */
export function attend(query: Tensor, key: Tensor, value: Tensor, mask: Tensor | null, weighting: Weighting): Tensor {
  return inFullPrecision(query, (wide) => {
    const wideMask = mask?.isFloatingPoint() ? mask.to(wide.dtype) : mask;
    return apply(attentionOp, [wide, key.to(wide.dtype), value.to(wide.dtype), wideMask], weighting)[0];
  });
}
