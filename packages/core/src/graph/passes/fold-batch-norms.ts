import { defineOp } from "../../dispatch/op.js";
import type { Tensor } from "../../tensor/tensor.js";
import type { Argument, Graph, Node, Value } from "../graph.js";
import { Rewriter, tracedNames } from "./rewriter.js";

const scaleOp = defineOp<[variance: Tensor, weight: Tensor | null], { eps: number }>({
  name: "batchNormScale",
  decompose: ([variance, weight], { eps }) => [
    variance
      .add(eps)
      .rsqrt()
      .mul(weight ?? 1),
  ],
  gradient: "constant",
});

const scaledWeightOp = defineOp<[weight: Tensor, scale: Tensor]>({
  name: "scaledWeight",
  decompose: ([weight, scale]) => [weight.mul(scale.reshape(weight.shape.map((size, dim) => (dim === 0 ? size : 1))))],
  gradient: "constant",
});

const shiftedBiasOp = defineOp<[bias: Tensor | null, mean: Tensor, scale: Tensor, shift: Tensor | null]>({
  name: "shiftedBias",
  decompose: ([bias, mean, scale, shift], _) => [(bias?.sub(mean) ?? mean.neg()).mul(scale).add(shift ?? 0)],
  gradient: "constant",
});

/** The layer before a batch norm, if it can take the norm into its weights. */
function foldableLayer(rewriter: Rewriter, input: Argument): Node | undefined {
  const layer = rewriter.soleSource(input);
  const isLayer = layer?.op.name === "convolution" || layer?.op.name === "linear";
  return isLayer && layer.inputs.slice(1).every((weights) => rewriter.isConstant(weights)) ? layer : undefined;
}

/** Moves each batch norm with fixed moments into the weights and the bias of the layer before it. */
export function foldBatchNorms(graph: Graph): Graph {
  const rewriter = new Rewriter(graph);
  return rewriter.run(({ op, inputs: [input, ...state], attributes, outputs: [output] }) => {
    if (op.name !== "batchNorm") return undefined;
    const [gain, shift, mean, variance] = state;
    const layer = foldableLayer(rewriter, input);
    if (!layer || mean === null || !state.every((item) => rewriter.isConstant(item))) return undefined;

    const [source, weight, bias] = layer.inputs;
    const { eps } = attributes as { eps: number };
    const scale = rewriter.add({ op: scaleOp, inputs: [variance, gain], attributes: { eps } }, mean as Value);
    const inputs = [
      source,
      rewriter.add({ op: scaledWeightOp, inputs: [weight, scale], attributes: undefined }, weight as Value),
      rewriter.add({ op: shiftedBiasOp, inputs: [bias, mean, scale, shift], attributes: undefined }, scale),
    ];
    const fused = [...tracedNames(layer), op.name];
    return rewriter.add({ op: layer.op as never, inputs, attributes: layer.attributes, fused }, output);
  });
}
