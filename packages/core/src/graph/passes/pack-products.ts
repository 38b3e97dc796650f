import { countElements } from "../../tensor/shape.js";
import type { Graph, Value } from "../graph.js";
import { NO_EPILOGUE, packedConvolutionOp } from "../inference/layers.js";
import { packFiltersOp, panelsFor } from "../inference/packing.js";
import { Rewriter, suitsKernels, tracedNames } from "./rewriter.js";

const ONE_BY_ONE = { kernelSize: [1, 1], stride: [1, 1], padding: [0, 0], dilation: [1, 1] };

/** The panels of `packedConvolutionOp`, from a constant of [filters, channels, …]. */
export function packFilters(rewriter: Rewriter, weight: Value): Value {
  const [filters, channels, ...window] = weight.shape;
  const { panels, width } = panelsFor(filters);
  const shape = [panels, countElements(window), channels, width];
  return rewriter.add({ op: packFiltersOp, inputs: [weight], attributes: undefined }, weight, shape);
}

/** Packs the constant factor of each dense layer and matrix product, and runs it as a 1×1 convolution of its rows. */
export function packProducts(graph: Graph): Graph {
  const rewriter = new Rewriter(graph);
  return rewriter.run((node) => {
    if (node.op.name !== "linear" && node.op.name !== "matmul") return undefined;
    const [input, factor, bias = null] = node.inputs as Value[];
    const isPackable = factor.shape.length === 2 && rewriter.isConstant(factor) && !rewriter.isConstant(input);
    if (!isPackable || !suitsKernels(input) || !suitsKernels(factor)) return undefined;

    const weights = packFilters(rewriter, node.op.name === "linear" ? factor : rewriter.permute(factor, [1, 0]));
    const [output] = node.outputs;
    const shape = [1, 1, ...output.shape];
    const inputs = [rewriter.reshape(input, [1, 1, ...input.shape]), weights, bias, null];
    const attributes = { shape, ...ONE_BY_ONE, ...NO_EPILOGUE };
    const rows = rewriter.add({ op: packedConvolutionOp, inputs, attributes, fused: tracedNames(node) }, output, shape);
    return rewriter.reshape(rows, output.shape);
  });
}
