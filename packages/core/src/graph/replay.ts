// Runs a graph one operation at a time, on any device.

import { apply } from "../dispatch/apply.js";
import type { Input } from "../dispatch/op.js";
import type { Shape } from "../tensor/shape.js";
import type { Tensor } from "../tensor/tensor.js";
import type { Graph, Node, Value } from "./graph.js";
import { isValue } from "./graph.js";

/** The outputs of a node, given the tensors that its values stand for. */
export function runNode({ op, inputs, attributes }: Node, tensorOf: (value: Value) => Tensor): Tensor[] {
  const operands: Input[] = inputs.map((input) => (isValue(input) ? tensorOf(input) : input));
  // These strides need not be the traced ones, so it may take a copy.
  if (op.name === "reshape") return [(operands[0] as Tensor).reshape((attributes as { shape: Shape }).shape)];
  return apply(op, operands, attributes);
}

/** The outputs of a graph. They may share memory with its inputs and constants. */
export function replay(graph: Graph, inputs: readonly Tensor[]): Tensor[] {
  const tensors = new Map(graph.constants);
  for (const [index, value] of graph.inputs.entries()) tensors.set(value, inputs[index]);
  const tensorOf = (value: Value): Tensor => tensors.get(value) as Tensor;
  for (const node of graph.nodes) {
    for (const [index, output] of runNode(node, tensorOf).entries()) tensors.set(node.outputs[index], output);
  }
  return graph.outputs.map(tensorOf);
}
