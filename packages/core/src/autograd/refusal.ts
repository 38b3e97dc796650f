import { isGradEnabled } from "../dispatch/grad-mode.js";
import { currentEdge } from "../dispatch/views.js";
import type { Edge, GraphNode } from "../tensor/graph.js";
import { addOutput } from "../tensor/graph.js";
import type { Tensor } from "../tensor/tensor.js";
import { aliasAt } from "../tensor/tensor.js";

/**
 * `tensor` with a place in the graph that no backward pass may cross. It is for a part of a gradient that depends on
 * `sources` in a way that was not recorded, and whose own gradient would otherwise be a silent zero.
 */
export function refuseGradient(tensor: Tensor, sources: readonly (Edge | null)[], reason: string): Tensor {
  if (!isGradEnabled() || !tensor.isFloatingPoint()) return tensor;
  const refuse = (): never => {
    throw new Error(`backward: a gradient cannot be differentiated, since the backward of ${reason}`);
  };
  const node: GraphNode = {
    name: "notDifferentiable",
    inputs: [currentEdge(tensor), ...sources],
    outputs: [],
    backward: { isForeign: false, check: refuse, run: refuse, release() {} },
  };
  return aliasAt(tensor, addOutput(node, tensor));
}
