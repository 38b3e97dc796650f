// What `compile` and ONNX export work on: operations between values, which never change and have no strides.

import type { AnyOp, TensorType } from "../dispatch/op.js";
import type { Tensor } from "../tensor/tensor.js";

/** An input, a constant, or one result of one node. A value is known by its identity. */
export interface Value extends Required<TensorType> {
  /** Set if it was traced as a tensor that is not contiguous, so that whatever reads it is known to take strides. */
  readonly isStrided?: boolean;
}

/** An input of a node. */
export type Argument = Value | number | boolean | null;

/**
 * One call of an operation, with the attributes that `apply` was given. A view is a node like any other. A write in
 * place is the operation that computes the new value, and one through a view is followed by the nodes that rebuild
 * the whole: `reshape`, `permute`, `replaceSlice`, `replaceSelect` or `replacePart`.
 */
export interface Node {
  readonly op: AnyOp;
  readonly inputs: readonly Argument[];
  readonly attributes: unknown;
  /** The results and then the by-products. A check such as `checkRange` has none. */
  readonly outputs: readonly Value[];
  /** The names of the traced operations that it stands for, if passes have merged several. */
  readonly fused?: readonly string[];
}

/** A function of tensors with fixed shapes. */
export interface Graph {
  readonly inputs: readonly Value[];
  /** The tensors that the function found or wrote out itself. `isSameView` matches them with a state dict. */
  readonly constants: ReadonlyMap<Value, Tensor>;
  /** Each node comes after those that it reads. */
  readonly nodes: readonly Node[];
  readonly outputs: readonly Value[];
}

/** Whether an input of a node is a value. */
export function isValue(argument: Argument | undefined): argument is Value {
  return typeof argument === "object" && argument !== null;
}

/** A new value, with the type of a tensor or of another value. */
export function valueLike(like: Tensor | Value, shape = like.shape, dtype = like.dtype): Value {
  if ("storage" in like) return { shape, dtype, backend: like.storage.backend, isStrided: !like.isContiguous() };
  return { ...like, shape, dtype };
}

/** The graph without the nodes and constants that neither an output nor a check needs. */
export function dropDeadValues(graph: Graph): Graph {
  const needed = new Set<Argument>(graph.outputs);
  const nodes: Node[] = [];
  for (const node of graph.nodes.toReversed()) {
    if (node.outputs.length > 0 && !node.outputs.some((output) => needed.has(output))) continue;
    nodes.push(node);
    for (const input of node.inputs) needed.add(input);
  }
  const constants = new Map([...graph.constants].filter(([value]) => needed.has(value)));
  return { inputs: graph.inputs, constants, nodes: nodes.reverse(), outputs: graph.outputs };
}
