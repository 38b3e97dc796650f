import type { DType } from "../device/dtype.js";
import type { Storage } from "../device/storage.js";
import type { Shape } from "../tensor/shape.js";
import type { Tensor } from "../tensor/tensor.js";

/**
 * Turns the gradient of an operation's result into one for each input; `needs` says which are wanted. A gradient may
 * keep the result's broadcast shape and dtype, since the engine reduces and converts it. Tensors made here are freed
 * as soon as the engine is done with them, so none may be kept.
 */
export type Backward = (grad: Tensor, needs: readonly boolean[]) => readonly (Tensor | null | undefined | false)[];

/** A tensor that a gradient will read, as it was when the operation ran. */
export interface SavedTensor {
  readonly storage: Storage;
  readonly version: number;
}

/** One operation in the graph, or the end of it at a leaf. */
export interface GraphNode {
  readonly name: string;
  /** The shape and dtype of the tensor that it made, and so of its gradient. */
  readonly shape: Shape;
  readonly dtype: DType;
  readonly inputs: readonly (GraphNode | null)[];
  /** Undefined at a leaf, and null once a backward pass has released it. */
  backward: Backward | null | undefined;
  /** Null if `backward` holds no tensors, so that it can run any number of times. */
  saved: readonly SavedTensor[] | null;
  /** The tensor whose `grad` receives this node's gradient. */
  receiver: Tensor | null;
  /** Whether `backward` is a user's code, which may keep the tensors that it sees. */
  readonly foreign: boolean;
}

/** What a view knows of the tensor that owns its memory. */
export interface ViewOrigin {
  readonly base: Tensor;
  /** False for a view taken under `noGrad`, which stays outside the graph. */
  readonly tracked: boolean;
  /** The node of `base` when the view's own was made. If they differ, `base` has been written to since. */
  baseNode: GraphNode | null;
}

/** The node that made `output`. */
export function createNode(
  name: string,
  output: Tensor,
  inputs: readonly (GraphNode | null)[],
  backward: Backward | undefined,
  saved: readonly SavedTensor[] | null = null,
  foreign: boolean = false,
): GraphNode {
  return { name, shape: output.shape, dtype: output.dtype, inputs, backward, saved, receiver: null, foreign };
}

/** The node that accumulates into `leaf.grad`. */
export function createLeafNode(leaf: Tensor): GraphNode {
  const node = createNode("leaf", leaf, [], undefined);
  node.receiver = leaf;
  return node;
}

/** Notes the present version of a tensor. */
export function save(tensor: Tensor): SavedTensor {
  const { storage } = tensor;
  return { storage, version: storage.version };
}

/** Throws if a tensor that the gradient of `op` reads has been written to since it was saved. */
export function checkUnchanged(op: string, { storage, version }: SavedTensor): void {
  if (storage.version === version) return;
  throw new Error(
    `backward: a tensor that the gradient of ${op} needs was changed in place; clone() it before changing it`,
  );
}
