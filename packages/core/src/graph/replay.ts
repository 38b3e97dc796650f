// Runs a graph one operation at a time, on any device.

import { apply } from "../dispatch/apply.js";
import type { AnyOp, Input } from "../dispatch/op.js";
import type { Shape } from "../tensor/shape.js";
import type { Tensor } from "../tensor/tensor.js";
import type { Argument, Graph, Node, Value } from "./graph.js";
import { isValue } from "./graph.js";

/** These copy an operand themselves if they must. */
const TAKING_STRIDES = new Set([
  "attention",
  "cat",
  "clone",
  "linear",
  "matmul",
  "packedConvolution",
  "padImages",
  "replaceSelect",
  "replaceSlice",
  "to",
]);

/** Whether an operation is known to work on any strides. Another may rely on its caller's `contiguous()`. */
export function takesStrides(op: AnyOp): boolean {
  return op.view !== undefined || op.isElementwise === true || TAKING_STRIDES.has(op.name);
}

/** The outputs of a node, given the tensors that its values stand for. Their strides need not be the traced ones. */
export function runNode({ op, inputs, attributes }: Node, tensorOf: (value: Value) => Tensor): Tensor[] {
  const operands = inputs.map((input): Input => {
    if (!isValue(input)) return input;
    return input.isStrided || takesStrides(op) ? tensorOf(input) : tensorOf(input).contiguous();
  });
  if (op.name === "reshape") return [(operands[0] as Tensor).reshape((attributes as { shape: Shape }).shape)];
  return apply(op, operands, attributes);
}

/** The outputs of a graph. They may share memory with its inputs and constants. */
export function replay(graph: Graph, inputs: readonly Tensor[]): Tensor[] {
  const tensors = new Map<Argument, Tensor>(graph.constants);
  for (const [index, value] of graph.inputs.entries()) tensors.set(value, inputs[index]);
  const lastReaders = new Map(graph.nodes.flatMap((node) => node.inputs.map((input) => [input, node] as const)));
  for (const output of graph.outputs) lastReaders.delete(output);
  const tensorOf = (value: Value): Tensor => tensors.get(value) as Tensor;
  for (const node of graph.nodes) {
    for (const [index, output] of runNode(node, tensorOf).entries()) tensors.set(node.outputs[index], output);
    for (const input of node.inputs) if (lastReaders.get(input) === node) tensors.delete(input);
  }
  return graph.outputs.map(tensorOf);
}
