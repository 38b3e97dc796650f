import { accumulateGradients } from "../autograd/accumulate.js";
import type { BackwardOptions } from "../autograd/grad.js";
import { readPassOptions, requireEdge, seedGradient } from "../autograd/grad.js";
import type { GradientHook, HookHandle } from "../autograd/hooks.js";
import { addGradientHook } from "../autograd/hooks.js";
import { describe, isPlainObject } from "../checks/options.js";
import { checkFunction } from "../checks/values.js";
import { createLeafEdge } from "../tensor/graph.js";
import { alias, checkFloating, type Tensor } from "../tensor/tensor.js";

export type { BackwardOptions };

/** Adds this tensor's gradient to the `grad` of each leaf. Without `gradient`, it must have one element. */
export function backward(this: Tensor, options?: BackwardOptions): void;
/** Adds this tensor's gradient to the `grad` of each leaf, starting from `gradient`. */
export function backward(this: Tensor, gradient: Tensor | undefined, options?: BackwardOptions): void;
export function backward(this: Tensor, first?: Tensor | BackwardOptions, second?: BackwardOptions): void {
  const [gradient, options] = isPlainObject(first) ? [undefined, first] : [first as Tensor | undefined, second];
  const settings = readPassOptions("backward", options);
  accumulateGradients(requireEdge("backward", this), seedGradient("backward", this, gradient), settings);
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
  if (this.edge) this.edge.receiver = null;
  this.edge = requiresGrad ? createLeafEdge(this) : null;
  this.origin = null;
  return this;
}

/** Makes `backward` fill this tensor's `grad` although it is not a leaf, and returns it. */
export function retainGrad(this: Tensor): Tensor {
  requireEdge("retainGrad", this).receiver = this;
  return this;
}

/**
 * Calls `hook` with this tensor's whole gradient in each backward pass, before that is stored or passed on. If the hook
 * returns a tensor, that replaces the gradient.
 */
export function registerHook(this: Tensor, hook: GradientHook): HookHandle {
  return addGradientHook(requireEdge("registerHook", this), checkFunction("registerHook", "the hook", hook));
}
