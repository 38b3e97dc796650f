// The shape of the autograd graph. `dispatch` builds it, and `autograd` walks it.

import type { Backend } from "../device/backend.js";
import type { DType } from "../device/dtype.js";
import type { Shape } from "./shape.js";
import type { Tensor } from "./tensor.js";

/** The operation that made a tensor. */
export interface GradFn {
  /** Such as `"mul"` or `"convolution"`. */
  readonly name: string;
}

/** A tensor's place in the graph. It describes the tensor without keeping its memory. */
export interface Edge {
  /** The node that has this edge among its outputs. */
  readonly node: GraphNode;
  readonly shape: Shape;
  readonly strides: Shape;
  readonly dtype: DType;
  readonly backend: Backend;
  /** The tensor whose `grad` receives the gradient that arrives here. */
  receiver: Tensor | null;
}

/** The gradient of one input, or nothing if it is not wanted. */
export type Gradient = Tensor | null | undefined | false;

/** The way back through one node. `needs` says which of its inputs' gradients a pass wants. */
export interface Backward {
  /** Whether `run` is a user's code, which may keep the tensors that it sees. */
  readonly isForeign: boolean;
  /** Throws if `run` would be wrong. */
  check(needs: readonly boolean[]): void;
  /** Turns the gradients of the outputs into those of the inputs. Null stands for zeros. */
  run(grads: readonly (Tensor | null)[], needs: readonly boolean[]): readonly Gradient[];
  /** Lets go of the saved tensors. */
  release(): void;
}

/** One call of an operation, or the start of the graph at a leaf. */
export interface GraphNode {
  readonly name: string;
  /** Null for an input that needs no gradient. */
  readonly inputs: readonly (Edge | null)[];
  /** Null for an output that has no gradient. */
  readonly outputs: (Edge | null)[];
  /** Null at a leaf. */
  backward: Backward | null;
}

/** What a view knows of the tensor that owns its memory. */
export interface ViewOrigin {
  readonly base: Tensor;
  /** False for a view taken under `noGrad`, which stays outside the graph. */
  readonly tracked: boolean;
  /** The edge of `base` when the view's own was made. If they differ, `base` has been written to since. */
  baseEdge: Edge | null;
}

/** Adds an edge for `tensor` to the outputs of `node`, and returns it. */
export function addOutput(node: GraphNode, output: Tensor): Edge {
  const { shape, strides, dtype, storage } = output;
  const edge = { node, shape, strides, dtype, backend: storage.backend, receiver: null };
  node.outputs.push(edge);
  return edge;
}

/** The edge at which gradients are added to `leaf.grad`. */
export function createLeafEdge(leaf: Tensor): Edge {
  const edge = addOutput({ name: "leaf", inputs: [], outputs: [], backward: null }, leaf);
  edge.receiver = leaf;
  return edge;
}

/** Whether no operation made the tensor at `edge`. */
export function isLeafEdge(edge: Edge): boolean {
  return edge.node.backward === null;
}

/** A gradient in a compact form, which becomes a tensor when `grad` is read. */
export interface LazyGradient {
  toDense(): Tensor;
}
