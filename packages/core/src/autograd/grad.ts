import { readOptions } from "../checks/options.js";
import type { GraphNode } from "../dispatch/node.js";
import { currentNode } from "../dispatch/views.js";
import { formatShape, sameShape } from "../tensor/shape.js";
import { alias, allocateLike, checkTensor, type Tensor } from "../tensor/tensor.js";
import { runBackward } from "./engine.js";
import { routesTo } from "./routes.js";

/** The options of `grad`. */
export interface GradOptions {
  /** The gradient of `output`, which may be left out if that has one element. */
  gradient?: Tensor;
  /** Keeps the graph, so that it can be differentiated again. Default false. */
  retainGraph?: boolean;
}

/** The node of a tensor that must require gradients. */
export function requireNode(op: string, tensor: Tensor): GraphNode {
  const node = currentNode(checkTensor(op, tensor));
  if (node) return node;
  throw new Error(`${op}: this tensor does not require gradients, so nothing was recorded for it`);
}

/** The gradient that a backward pass from `output` starts with. */
export function seedGradient(op: string, output: Tensor, gradient: Tensor | undefined): Tensor {
  if (gradient === undefined) {
    if (output.numel() === 1) return allocateLike(output).fill_(1);
    throw new RangeError(
      `${op}: a result of shape ${formatShape(output.shape)} needs a gradient; pass one, or sum() first`,
    );
  }
  if (sameShape(checkTensor(op, gradient, "the gradient").shape, output.shape)) return alias(gradient).to(output.dtype);
  throw new RangeError(
    `${op}: expected a gradient of shape ${formatShape(output.shape)}, got ${formatShape(gradient.shape)}`,
  );
}

/**
 * The gradient of `output` with respect to each of `inputs`, or null for an unused one. No `grad` property changes, and
 * only the operations between `inputs` and `output` are run and released.
 */
export function grad(output: Tensor, inputs: readonly Tensor[], options?: GradOptions): (Tensor | null)[] {
  const { gradient, retainGraph } = readOptions("grad", options, { gradient: undefined, retainGraph: false });
  if (!Array.isArray(inputs)) throw new TypeError("grad: inputs must be an array of tensors");
  const nodes = inputs.map((input) => requireNode("grad", input));
  const found = new Map<GraphNode, Tensor | null>(nodes.map((node) => [node, null]));
  const sink = { wants: found.has.bind(found), receive: found.set.bind(found) };
  const root = requireNode("grad", output);
  runBackward(root, seedGradient("grad", output, gradient), sink, retainGraph, routesTo(root, nodes));
  return nodes.map((node) => found.get(node) ?? null);
}
