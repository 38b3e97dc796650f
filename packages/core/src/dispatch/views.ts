import { range } from "../ops/creation/fill.js";
import { countElements } from "../tensor/shape.js";
import { extent, type Layout, mayOverlap } from "../tensor/strides.js";
import { alias, allocateLike, type Tensor } from "../tensor/tensor.js";
import { isGradEnabled } from "./grad-mode.js";
import { createNode, type GraphNode } from "./node.js";

function layoutOf({ shape, strides, offset }: Layout, origin: number): Layout {
  return { shape, strides, offset: offset - origin };
}

function through(memory: Tensor, { shape, strides, offset }: Layout): Tensor {
  return alias(memory, shape, strides, offset);
}

/** The gradient of `base` from that of a view, both given as layouts over one stretch of memory. */
export function gradientOfBase(grad: Tensor, view: Layout, base: Layout): Tensor {
  const memory = allocateLike(grad, [extent(base)]).zero_();
  if (countElements(view.shape) === 0) return through(memory, base);
  if (mayOverlap(view)) {
    const positions = through(range(grad, memory.numel()), view);
    memory.indexAdd_(0, positions.reshape([-1]), grad.reshape([-1]));
  } else {
    through(memory, view).copy_(grad);
  }
  return through(memory, base);
}

function replaceNode(tensor: Tensor, node: GraphNode): void {
  // `retainGrad` follows a tensor through writes.
  if (tensor.node?.backward !== undefined && tensor.node.receiver) {
    node.receiver = tensor;
    tensor.node.receiver = null;
  }
  tensor.node = node;
}

/** The node of a tensor. A view's is rebuilt if its base has gained a new history. */
export function currentNode(tensor: Tensor): GraphNode | null {
  const { origin } = tensor;
  if (origin?.tracked && origin.baseNode !== origin.base.node) {
    const [view, base] = [layoutOf(tensor, origin.base.offset), layoutOf(origin.base, origin.base.offset)];
    origin.baseNode = origin.base.node;
    if (origin.baseNode === null) tensor.node = null;
    else
      replaceNode(
        tensor,
        createNode("view", tensor, [origin.baseNode], (grad) => [gradientOfBase(grad, view, base)]),
      );
  }
  return tensor.node;
}

/** A view of `source` with a new layout. `backward` turns the view's gradient into that of `source`. */
export function createView(name: string, source: Tensor, layout: Layout, backward: (grad: Tensor) => Tensor): Tensor {
  const view = through(source, layout);
  const node = isGradEnabled() ? currentNode(source) : null;
  const base = source.origin?.base ?? source;
  view.origin = { base, tracked: isGradEnabled() && (source.origin?.tracked ?? true), baseNode: base.node };
  if (node !== null) view.node = createNode(name, view, [node], (grad) => [backward(grad)]);
  return view;
}

/** Throws if autograd could not follow a recorded write to `target`. */
export function checkWritable(op: string, target: Tensor): void {
  const base = target.origin?.base ?? target;
  if ([target, base].some((tensor) => tensor.requiresGrad && tensor.isLeaf)) {
    throw new Error(`${op}: cannot change a leaf that requires gradients, or a view of one, in place; use noGrad`);
  }
  if (target.origin?.tracked === false) {
    throw new Error(`${op}: this view was taken under noGrad, so a write to it cannot be differentiated`);
  }
}

/**
 * Records that `target` now holds the values of a tensor whose node is `source`. With `derived`, those were computed
 * from the old values, so that the old history is reached through `source` alone.
 */
export function recordWrite(name: string, target: Tensor, source: GraphNode | null, derived: boolean): void {
  const base = target.origin?.base;
  if (base === undefined) {
    // The overwritten values still get a gradient, of zeros.
    const backward = (grad: Tensor, needs: readonly boolean[]): (Tensor | null)[] => [
      needs[0] ? allocateLike(grad).zero_() : null,
      grad,
    ];
    replaceNode(target, createNode(name, target, [derived ? null : target.node, source], backward));
    return;
  }
  const [written, whole] = [layoutOf(target, base.offset), layoutOf(base, base.offset)];
  const backward = (grad: Tensor): Tensor[] => {
    const memory = allocateLike(grad, [extent(whole)]);
    const ofBase = through(memory, whole).copy_(grad);
    const ofSource = through(memory, written).clone();
    through(memory, written).zero_();
    return [ofBase, ofSource];
  };
  replaceNode(base, createNode(name, base, [base.node, source], backward));
}
