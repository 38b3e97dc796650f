import { endStep } from "../device/backend.js";
import { logAllocations } from "../device/storage.js";
import { withGradMode } from "../dispatch/grad-mode.js";
import type { SeveralGrads } from "../dispatch/op.js";
import type { Backward, Edge, Gradient, GraphNode } from "../tensor/graph.js";
import { isLeafEdge } from "../tensor/graph.js";
import { formatShape, type Shape, sameShape } from "../tensor/shape.js";
import { alias, type Tensor } from "../tensor/tensor.js";
import { checkingGradients } from "./anomaly.js";
import { runHooks } from "./hooks.js";
import { GradientOwnership } from "./ownership.js";
import type { NeedsOf, Step } from "./routes.js";
import { planPass, wholeGraph } from "./routes.js";
import type { GradientRows } from "./row-gradient.js";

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
  wants(edge: Edge): boolean;
  receive(edge: Edge, grad: Tensor): void;
  /** Takes some rows of the gradient at `edge` ahead of the rest, if it can. Returns whether it did. */
  receiveRows?(edge: Edge, rows: GradientRows): boolean;
}

/** That of the innermost pass that is running. */
let currentSink: GradientSink | null = null;

/** For a gradient rule: hands over the rows that are not zero. If this returns false, the rule must give a tensor. */
export function offerGradientRows(edge: Edge, rows: GradientRows): boolean {
  return currentSink?.receiveRows?.(edge, rows) ?? false;
}

/** How a backward pass treats the graph. */
export interface PassSettings {
  readonly retainGraph: boolean;
  readonly createGraph: boolean;
}

class BackwardPass {
  readonly #pending = new Map<Edge, Tensor>();
  readonly #ownership = new GradientOwnership();

  constructor(
    readonly sink: GradientSink,
    readonly retainGraph: boolean,
  ) {}

  run(root: Edge, seed: Tensor, needsOf: NeedsOf): void {
    const steps = planPass(root, needsOf);
    this.#pending.set(root, seed);
    const ready = [steps.get(root.node) as Step];
    for (let step = ready.pop(); step; step = ready.pop()) {
      this.#visit(step);
      for (const [index, edge] of step.node.inputs.entries()) {
        const next = edge && step.needs[index] && steps.get(edge.node);
        if (next && --next.waiting === 0) ready.push(next);
      }
    }
    if (!this.retainGraph) endStep();
  }

  #visit({ node, needs }: Step): void {
    const grads = node.outputs.map((edge) => edge && this.#complete(edge));
    const backward = needs.includes(true) ? node.backward : null;
    if (backward && grads.some((grad) => grad !== null)) this.#propagate(node, backward, grads, needs);
    for (const grad of grads) if (grad) this.#ownership.drop(grad);
    if (!this.retainGraph) backward?.release();
  }

  /** The whole gradient at `edge`, once its hooks and the sink have seen it. */
  #complete(edge: Edge): Tensor | null {
    const total = this.#pending.get(edge);
    if (total === undefined) return null;
    this.#pending.delete(edge);
    const grad = runHooks(edge, total);
    if (grad !== total) this.#ownership.drop(total);
    if (this.sink.wants(edge)) {
      const canKeep = isLeafEdge(edge) && this.#ownership.isExclusive(grad);
      if (canKeep) this.#ownership.disown(grad);
      this.sink.receive(edge, canKeep ? alias(grad) : grad.clone());
    }
    return grad;
  }

  #propagate(node: GraphNode, backward: Backward, grads: SeveralGrads, needs: readonly boolean[]): void {
    const differentiate = (): readonly Gradient[] => checkingGradients(node, needs, () => backward.run(grads, needs));
    this.#ownership.adopt(() => {
      const results = backward.isForeign ? logAllocations(null, differentiate) : differentiate();
      // Every result is held before any is added, since adding reuses memory that nothing else holds.
      const held = node.inputs.map((edge, index) => {
        const result = needs[index] && results[index];
        return edge && result ? this.#ownership.hold(sumToShape(result, edge.shape).to(edge.dtype)) : null;
      });
      for (const [index, result] of held.entries()) if (result) this.#add(node.inputs[index] as Edge, result);
    });
  }

  #add(edge: Edge, grad: Tensor): void {
    const earlier = this.#pending.get(edge);
    if (earlier === undefined) {
      this.#pending.set(edge, grad);
      return;
    }
    if (this.#ownership.isExclusive(earlier)) {
      earlier.add_(grad);
    } else {
      this.#pending.set(edge, this.#ownership.hold(earlier.add(grad)));
      this.#ownership.drop(earlier);
    }
    this.#ownership.drop(grad);
  }
}

/** Propagates `seed` from `root` through the graph, or through the part of it that `needsOf` leaves. */
export function runBackward(
  root: Edge,
  seed: Tensor,
  sink: GradientSink,
  { retainGraph, createGraph }: PassSettings,
  needsOf: NeedsOf = wholeGraph,
): void {
  const outerSink = currentSink;
  currentSink = sink;
  try {
    withGradMode(createGraph, () => new BackwardPass(sink, retainGraph).run(root, seed.to(root.dtype), needsOf));
  } finally {
    currentSink = outerSink;
  }
}
