import { pullBack } from "../../autograd/grad.js";
import { apply } from "../../dispatch/apply.js";
import { declareKernel } from "../../dispatch/kernel.js";
import { defineOp } from "../../dispatch/op.js";
import type { Tensor } from "../../tensor/tensor.js";
import { inFullPrecision } from "../elementwise/precision.js";
import { attentionWeights, type Weighting } from "./weights.js";

type Operands = [query: Tensor, key: Tensor, value: Tensor, mask: Tensor | null];

const SHARED_PARAMETERS = [
  "query: tensor",
  "key: tensor",
  "value: tensor",
  "mask: tensor?",
  "scale: number",
  "isCausal: flag",
  "dropout: number",
  "seed: integer",
  "draw: integer",
] as const;
const forwardKernel = declareKernel("attention", "out: out", "statistics: out", ...SHARED_PARAMETERS);
const gradientKernel = declareKernel(
  "attentionGradient",
  "ofQuery: out",
  "ofKey: out",
  "ofValue: out",
  "grad: tensor",
  "statistics: tensor",
  ...SHARED_PARAMETERS,
);

function settingsOf({ scale, isCausal, dropout }: Weighting): [number, boolean, number, number, number] {
  return [scale, isCausal, dropout?.p ?? 0, dropout?.seed ?? 0, dropout?.offset ?? 0];
}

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

/** The gradient of a mask is as large as the scores, so it comes from the composed form. */
const gradientOp = defineOp<
  [grad: Tensor, statistics: Tensor | null, ...Operands],
  Weighting & { readonly withMask: boolean }
>({
  name: "attentionGradient",
  kernel: gradientKernel,
  suits: ([, statistics], { withMask }) => statistics !== null && !withMask,
  infer: ([, , query, key, value]) => [query, key, value].map(({ shape, dtype }) => ({ shape, dtype })),
  run: ([ofQuery, ofKey, ofValue], [grad, statistics, ...operands], weighting) =>
    gradientKernel(ofQuery, ofKey, ofValue, grad, statistics as Tensor, ...operands, ...settingsOf(weighting)),
  decompose([grad, , query, key, value, mask], weighting) {
    const varied = mask && weighting.withMask ? [query, key, value, mask] : [query, key, value];
    return pullBack((q, k, v, learned) => composed([q, k, v, learned ?? mask], weighting), varied, grad);
  },
  gradient: "decomposed",
});

const attentionOp = defineOp<Operands, Weighting>({
  name: "attention",
  kernel: forwardKernel,
  suits: ([query, , value]) => query.numel() > 0 && value.numel() > 0,
  results: 1,
  infer: ([{ shape, dtype }, , value]) => [
    { shape: shape.with(3, value.shape[3]), dtype },
    { shape: [shape[0], shape[1], 2, shape[2]], dtype },
  ],
  run: ([out, statistics], operands, weighting) =>
    forwardKernel(out, statistics, ...operands, ...settingsOf(weighting)),
  decompose: (operands, weighting) => [composed(operands, weighting)],
  saves: () => ({ inputs: [true, true, true, true], outputs: [false, true] }),
  gradient: ([grad], { inputs, outputs: [, statistics = null] }, weighting, needs) =>
    apply(gradientOp, [grad, statistics, ...inputs], { ...weighting, withMask: needs[3] }),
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
