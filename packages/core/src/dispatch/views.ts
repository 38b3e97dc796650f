// biome-ignore-all lint/suspicious/noImportCycles: `apply` follows views, whose gradients are ops that it applies.
// Keeps the graph right for tensors that share memory: a write to a view changes its base, and so all other views.

import type { Edge } from "../tensor/graph.js";
import { isLeafEdge } from "../tensor/graph.js";
import type { Layout } from "../tensor/strides.js";
import { alias, Tensor } from "../tensor/tensor.js";
import { isGradEnabled } from "./grad-mode.js";
import type { AnyOp, Input } from "./op.js";
import type { Placement } from "./parts.js";
import { readPartOp, replacePartOp } from "./parts.js";
import { record } from "./record.js";

function replaceEdge(tensor: Tensor, edge: Edge | null): void {
  // `retainGrad` follows a tensor through writes.
  if (edge && tensor.edge?.receiver === tensor && !isLeafEdge(tensor.edge)) {
    edge.receiver = tensor;
    tensor.edge.receiver = null;
  }
  tensor.edge = edge;
}

function placementOf(view: Tensor, base: Tensor): Placement {
  return {
    part: { shape: view.shape, strides: view.strides, offset: view.offset - base.offset },
    whole: { shape: base.shape, strides: base.strides, offset: 0 },
  };
}

/** The edge of a node that stands for `op`, although `tensor` got its values by sharing memory. */
function edgeAsIfBy(op: object, tensor: Tensor, edges: readonly (Edge | null)[], placement: Placement): Edge | null {
  const output = alias(tensor);
  record(op as AnyOp, edges, { inputs: [], outputs: [output], attributes: placement });
  return output.edge;
}

/** The place of an input in the graph. A view's is rebuilt if its base has gained a new history. */
export function currentEdge(input: Input): Edge | null {
  if (!(input instanceof Tensor)) return null;
  const { origin } = input;
  if (origin?.tracked && origin.baseEdge !== origin.base.edge) {
    const { base } = origin;
    origin.baseEdge = base.edge;
    replaceEdge(input, base.edge && edgeAsIfBy(readPartOp, input, [base.edge], placementOf(input, base)));
  }
  return input.edge;
}

/** The memory of `source` under each of `layouts`. */
export function createViews(source: Tensor, layouts: readonly Layout[]): Tensor[] {
  const base = source.origin?.base ?? source;
  const tracked = isGradEnabled() && (source.origin?.tracked ?? true);
  return layouts.map(({ shape, strides, offset }) => {
    const view = alias(source, shape, strides, offset);
    view.origin = { base, tracked, baseEdge: base.edge };
    return view;
  });
}

/** Records that `target` now holds the values that `source` stands for in the graph. */
export function recordWrite(target: Tensor, source: Edge | null): void {
  const base = target.origin?.base;
  if (base === undefined) replaceEdge(target, source);
  else replaceEdge(base, edgeAsIfBy(replacePartOp, base, [base.edge, source], placementOf(target, base)));
}
