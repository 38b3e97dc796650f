// What `backward` does with the gradients of leaves, and of tensors that retain theirs.

import { type Edge, isLeafEdge } from "../tensor/graph.js";
import type { Tensor } from "../tensor/tensor.js";
import type { GradientSink, PassSettings } from "./engine.js";
import { runBackward } from "./engine.js";
import { hasHooks } from "./hooks.js";
import { addGradientRows } from "./row-gradient.js";

const listeners = new WeakMap<Tensor, () => void>();

/** Calls `listener` once at the end of each `backward` that reaches any of `leaves`. It replaces their earlier one. */
export function afterBackward(leaves: readonly Tensor[], listener: () => void): void {
  for (const leaf of leaves) listeners.set(leaf, listener);
}

function addToGrad(receiver: Tensor, grad: Tensor): void {
  const earlier = receiver.grad;
  if (earlier === null) receiver.storedGrad = grad;
  // A gradient with a graph of its own may have been saved there, so it must not change.
  else if (earlier.requiresGrad || grad.requiresGrad) receiver.storedGrad = earlier.add(grad);
  else earlier.add_(grad);
}

/** Runs a pass that adds to each `grad`, and then the listeners of the leaves that it reached. */
export function accumulateGradients(root: Edge, seed: Tensor, settings: PassSettings): void {
  const due = new Set<() => void>();
  const sink: GradientSink = {
    wants: (edge) => edge.receiver !== null,
    receiveRows(edge, rows) {
      const { receiver } = edge;
      // Hooks and listeners expect a tensor, and a gradient with a graph must not change.
      if (!receiver || !isLeafEdge(edge) || hasHooks(edge) || listeners.has(receiver)) return false;
      if (settings.createGraph || (receiver.storedGrad as Tensor | null)?.requiresGrad) return false;
      addGradientRows(receiver, rows);
      return true;
    },
    receive(edge, grad) {
      const receiver = edge.receiver as Tensor;
      addToGrad(receiver, grad);
      const listener = listeners.get(receiver);
      if (listener) due.add(listener);
    },
  };
  runBackward(root, seed, sink, settings);
  for (const listener of due) listener();
}
