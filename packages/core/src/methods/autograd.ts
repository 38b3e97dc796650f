import { accumulateAndNotify } from "../autograd/after-backward.js";
import { runBackward } from "../autograd/engine.js";
import { requireNode, seedGradient } from "../autograd/grad.js";
import { describe, isPlainObject, readOptions } from "../checks/options.js";
import { createLeafNode } from "../dispatch/node.js";
import { alias, checkFloating, type Tensor } from "../tensor/tensor.js";

/** The options of `backward`. */
export interface BackwardOptions {
  /** Keeps the graph, so that it can be differentiated again. Default false. */
  retainGraph?: boolean;
}

/** Adds this tensor's gradient to the `grad` of each leaf. Without `gradient`, it must have one element. */
export function backward(this: Tensor, options?: BackwardOptions): void;
/** Adds this tensor's gradient to the `grad` of each leaf, starting from `gradient`. */
export function backward(this: Tensor, gradient: Tensor | undefined, options?: BackwardOptions): void;
export function backward(this: Tensor, first?: Tensor | BackwardOptions, second?: BackwardOptions): void {
  const [gradient, options] = isPlainObject(first) ? [undefined, first] : [first as Tensor | undefined, second];
  const { retainGraph } = readOptions<BackwardOptions, { retainGraph: false }>("backward", options, {
    retainGraph: false,
  });
  const [root, seed] = [requireNode("backward", this), seedGradient("backward", this, gradient)];
  accumulateAndNotify((sink) => runBackward(root, seed, sink, retainGraph));
}

/** The same memory, outside the graph. */
export function detach(this: Tensor): Tensor {
  return alias(this);
}

/** Starts or stops recording operations on this leaf, and returns it. */
export function requiresGrad_(this: Tensor, requiresGrad: boolean = true): Tensor {
  if (typeof requiresGrad !== "boolean") {
    throw new TypeError(`requiresGrad_: expected true or false, got ${describe(requiresGrad)}`);
  }
  if (requiresGrad === this.requiresGrad) return this;
  if (!this.isLeaf) throw new Error("requiresGrad_: only a leaf can stop requiring gradients; use detach()");
  if (requiresGrad) checkFloating("requiresGrad_", this, "a tensor that requires gradients");
  if (this.node) this.node.receiver = null;
  this.node = requiresGrad ? createLeafNode(this) : null;
  this.origin = null;
  return this;
}

/** Makes `backward` fill this tensor's `grad` although it is not a leaf, and returns it. */
export function retainGrad(this: Tensor): Tensor {
  requireNode("retainGrad", this).receiver = this;
  return this;
}
