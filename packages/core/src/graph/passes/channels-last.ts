// Keeps images as [batch, height, width, channels] from one convolution to the next, so that a vector holds a block of
// channels. A value in that layout is a `permute` of it, which costs a copy only where another operation reads it.

import type { Shape } from "../../tensor/shape.js";
import { sameShape } from "../../tensor/shape.js";
import type { Argument, Graph, Node, Value } from "../graph.js";
import { isValue } from "../graph.js";
import type { ImageWindow } from "../inference/layers.js";
import { maxPoolImagesOp } from "../inference/layers.js";
import { addConvolution, hasInferenceKernel } from "./choose-convolution.js";
import { Rewriter, suitsKernels } from "./rewriter.js";

const TO_LAST = [0, 2, 3, 1];
const TO_FIRST = [0, 3, 1, 2];

const shapeLast = (shape: Shape): Shape => TO_LAST.map((dim) => shape[dim]);

/** The channels-last images that `argument` is a view of, if it is. */
function imagesBehind(rewriter: Rewriter, argument: Argument): Value | undefined {
  const source = rewriter.producerOf(argument);
  const isView = source?.op.name === "permute" && sameShape((source.attributes as { order: Shape }).order, TO_FIRST);
  return isView ? (source.inputs[0] as Value) : undefined;
}

/** An operand that broadcasts to images, as one that broadcasts to the same images with their channels last. */
function toLast(rewriter: Rewriter, value: Value): Value {
  if (value.shape.length === 0) return value;
  const ranked = (): Value => rewriter.reshape(value, [1, 1, 1, ...value.shape].slice(-4));
  return imagesBehind(rewriter, value) ?? rewriter.permute(ranked(), TO_LAST);
}

/** The first output of `node` with its channels last, if it can be computed so. */
function computeLast(rewriter: Rewriter, node: Node): Value | undefined {
  const { op, outputs } = node;
  const [output] = outputs;
  const shape = shapeLast(output.shape);
  const operands = (): Argument[] => node.inputs.map((input) => (isValue(input) ? toLast(rewriter, input) : input));
  const repeat = (attributes: unknown): Value =>
    rewriter.add({ op: op as never, inputs: operands(), attributes }, output, shape);

  if (op.name === "convolution" && hasInferenceKernel(rewriter, node)) {
    return addConvolution(rewriter, node, toLast(rewriter, node.inputs[0] as Value), shape);
  }
  if (!node.inputs.some((input) => imagesBehind(rewriter, input))) return undefined;
  if (op.isElementwise) return repeat(node.attributes);
  if (op.name === "maxPool" && suitsKernels(output) && rewriter.readersOf(outputs[1]).length === 0) {
    const attributes = { ...(node.attributes as ImageWindow), shape };
    return rewriter.add({ op: maxPoolImagesOp, inputs: operands(), attributes, fused: [op.name] }, output, shape);
  }
  if (op.name === "cat" && node.inputs.every((input) => (input as Value).shape.length === 4)) {
    const attributes = node.attributes as { dim: number };
    return repeat({ ...attributes, dim: TO_FIRST[attributes.dim] });
  }
  return undefined;
}

/** The sum of each channel of each image, as global pooling takes it. */
function sumPixels(rewriter: Rewriter, { op, inputs, attributes, outputs: [output] }: Node): Value | undefined {
  const images = imagesBehind(rewriter, inputs[0]);
  if (!images || !sameShape((attributes as { dims: Shape }).dims, [2, 3])) return undefined;
  const call = { op: op as never, inputs: [images], attributes: { dims: [1, 2], keepdim: false } };
  return rewriter.reshape(rewriter.add(call, output, output.shape.slice(0, 2)), output.shape);
}

/** Puts inference kernels in place of 2-d convolutions, and moves what lies between them to their layout. */
export function keepChannelsLast(graph: Graph): Graph {
  const rewriter = new Rewriter(graph);
  return rewriter.run((node) => {
    if (node.inputs.every((input) => rewriter.isConstant(input))) return undefined;
    if (node.op.name === "sum") return sumPixels(rewriter, node);
    const images = node.outputs[0]?.shape.length === 4 ? computeLast(rewriter, node) : undefined;
    return images && rewriter.permute(images, TO_FIRST);
  });
}
