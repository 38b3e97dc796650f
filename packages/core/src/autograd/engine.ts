import { logAllocations } from "../device/storage.js";
import { withGradMode } from "../dispatch/grad-mode.js";
import type { Backward, GraphNode } from "../dispatch/node.js";
import { GradientOwnership } from "../dispatch/temporaries.js";
import { formatShape, type Shape, sameShape } from "../tensor/shape.js";
import { alias, type Tensor } from "../tensor/tensor.js";
import { countConsumers, type InputsOf, wholeGraph } from "./routes.js";

/** Undoes broadcasting: sums `grad` over the dimensions that `shape` lacks or has as 1. */
function sumToShape(grad: Tensor, shape: Shape): Tensor {
  if (sameShape(grad.shape, shape)) return grad;
  const added = grad.ndim - shape.length;
  if (added < 0 || shape.some((size, dim) => size !== 1 && size !== grad.shape[dim + added])) {
    throw new RangeError(`backward: got a gradient of shape ${formatShape(grad.shape)} for ${formatShape(shape)}`);
  }
  const dims = [...grad.shape.keys()].filter((dim) => grad.shape[dim] !== (dim < added ? 1 : shape[dim - added]));
  return (dims.length > 0 ? grad.sum(dims) : grad).reshape(shape);
}

/** Which gradients a pass hands out, and what happens to each. It may keep the tensor that it is given. */
export interface GradientSink {
  wants(node: GraphNode): boolean;
  receive(node: GraphNode, grad: Tensor): void;
}

/** Adds gradients to the `grad` of leaves, and of tensors that retain theirs. */
export const accumulateIntoGrad: GradientSink = {
  wants: (node) => node.receiver !== null,
  receive({ receiver }, grad) {
    if (receiver?.storedGrad) receiver.storedGrad.add_(grad);
    else if (receiver) receiver.storedGrad = grad;
  },
};

class BackwardPass {
  readonly #pending = new Map<GraphNode, Tensor>();
  readonly #ownership = new GradientOwnership();

  constructor(
    readonly sink: GradientSink,
    readonly retainGraph: boolean,
    readonly inputsOf: InputsOf,
  ) {}

  run(root: GraphNode, seed: Tensor): void {
    const consumers = countConsumers(root, this.inputsOf);
    this.#pending.set(root, seed);
    const ready = [root];
    for (let node = ready.pop(); node; node = ready.pop()) {
      const inputs = this.inputsOf(node);
      this.#visit(node, inputs);
      for (const input of inputs) {
        if (!input) continue;
        const waiting = (consumers.get(input) as number) - 1;
        consumers.set(input, waiting);
        if (waiting === 0) ready.push(input);
      }
    }
  }

  #visit(node: GraphNode, inputs: GraphNode["inputs"]): void {
    const runs = inputs.length > 0;
    const grad = this.#pending.get(node);
    if (grad) {
      this.#pending.delete(node);
      if (this.sink.wants(node)) this.#handOut(node, grad);
      if (runs) this.#propagate(node, inputs, grad);
      this.#ownership.drop(grad);
    }
    if (runs && node.saved && !this.retainGraph) node.backward = node.saved = null;
  }

  #handOut(node: GraphNode, grad: Tensor): void {
    const canKeep = node.backward === undefined && this.#ownership.isExclusive(grad);
    if (canKeep) this.#ownership.disown(grad);
    this.sink.receive(node, canKeep ? alias(grad) : grad.clone());
  }

  #propagate(node: GraphNode, inputs: GraphNode["inputs"], grad: Tensor): void {
    const backward = node.backward as Backward;
    const needs = inputs.map((input) => input !== null);
    if (node.foreign) this.#ownership.disown(grad);
    this.#ownership.adopt(() => {
      const results = node.foreign ? logAllocations(null, () => backward(grad, needs)) : backward(grad, needs);
      // Every result is held before any is added, since adding reuses memory that nothing else holds.
      const held = inputs.map((input, index) => {
        const result = results[index];
        return input && result ? this.#ownership.hold(sumToShape(result, input.shape).to(input.dtype)) : null;
      });
      for (const [index, result] of held.entries()) if (result) this.#add(inputs[index] as GraphNode, result);
    });
  }

  #add(node: GraphNode, grad: Tensor): void {
    const earlier = this.#pending.get(node);
    if (earlier === undefined) {
      this.#pending.set(node, grad);
      return;
    }
    if (this.#ownership.isExclusive(earlier)) {
      earlier.add_(grad);
    } else {
      this.#pending.set(node, this.#ownership.hold(earlier.add(grad)));
      this.#ownership.drop(earlier);
    }
    this.#ownership.drop(grad);
  }
}

/** Propagates `seed` from `root` through the graph, or through the part of it that `inputsOf` leaves. */
export function runBackward(
  root: GraphNode,
  seed: Tensor,
  sink: GradientSink,
  retainGraph: boolean,
  inputsOf: InputsOf = wholeGraph,
): void {
  withGradMode(false, () => new BackwardPass(sink, retainGraph, inputsOf).run(root, seed));
}
