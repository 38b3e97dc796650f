import { logAllocations } from "../device/storage.js";
import type { Edge } from "../tensor/graph.js";
import { isLeafEdge } from "../tensor/graph.js";
import { formatShape } from "../tensor/shape.js";
import { Tensor } from "../tensor/tensor.js";

/** Sees the whole gradient of a tensor. If it returns a tensor, that replaces the gradient. */
export type GradientHook = (grad: Tensor) => unknown;

/** What registering a hook returns. */
export interface HookHandle {
  /** Stops calling the hook. */
  remove(): void;
}

const hooksByOwner = new WeakMap<object, Set<{ hook: GradientHook }>>();

/** A leaf gets a new edge when it is unfrozen or moved, so its hooks stay with the tensor. */
function ownerOf(edge: Edge): object {
  return (isLeafEdge(edge) && edge.receiver) || edge;
}

/** Calls `hook` with each gradient that arrives at `edge`. */
export function addGradientHook(edge: Edge, hook: GradientHook): HookHandle {
  const entries = hooksByOwner.get(ownerOf(edge)) ?? new Set();
  hooksByOwner.set(ownerOf(edge), entries);
  const entry = { hook };
  entries.add(entry);
  return { remove: () => void entries.delete(entry) };
}

/** Returns `replacement`, or throws unless it can stand for `grad`. */
export function checkReplacement(op: string, grad: Tensor, replacement: Tensor): Tensor {
  const [expected, got] = [grad, replacement].map((x) => `${x.dtype} ${formatShape(x.shape)} on ${x.device}`);
  if (expected === got) return replacement;
  throw new TypeError(`${op}: a hook must return a gradient of ${expected}, got ${got}`);
}

/** Whether a hook waits for the gradient at `edge`. */
export function hasHooks(edge: Edge): boolean {
  return (hooksByOwner.get(ownerOf(edge))?.size ?? 0) > 0;
}

/** The gradient that the hooks at `edge` make of `grad`, or `grad` itself if there are none. */
export function runHooks(edge: Edge, grad: Tensor): Tensor {
  const entries = hooksByOwner.get(ownerOf(edge));
  if (entries === undefined || entries.size === 0) return grad;
  return logAllocations(null, () => {
    // A hook may keep or change its argument, whose memory other gradients could share.
    let current = grad.clone();
    for (const { hook } of [...entries]) {
      const result = hook(current);
      if (result instanceof Tensor) current = checkReplacement("registerHook", current, result);
    }
    return current;
  });
}
