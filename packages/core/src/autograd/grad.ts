import { readOptions } from "../checks/options.js";
import { isGradEnabled, withGradMode } from "../dispatch/grad-mode.js";
import { currentEdge } from "../dispatch/views.js";
import type { Edge } from "../tensor/graph.js";
import { formatShape, sameShape } from "../tensor/shape.js";
import { allocateLike, checkTensor, type Tensor } from "../tensor/tensor.js";
import type { PassSettings } from "./engine.js";
import { runBackward } from "./engine.js";
import { routesTo } from "./routes.js";

/** The options of `backward`. */
export interface BackwardOptions {
  /** Keeps the graph, so that it can be differentiated again. Default: `createGraph`. */
  retainGraph?: boolean;
  /** Records the gradients' own computation, so that they can be differentiated in turn. Default false. */
  createGraph?: boolean;
}

/** The options of `grad`. */
export interface GradOptions {
  /** The gradient of `output`, which may be left out if that has one element. */
  gradient?: Tensor;
  /** Keeps the graph, so that it can be differentiated again. Default: `createGraph`. */
  retainGraph?: boolean;
  /** Records the gradients' own computation, so that they can be differentiated in turn. Default false. */
  createGraph?: boolean;
}

/** Reads the options of a pass, which include those of `more`. */
export function readPassOptions(
  op: string,
  options: GradOptions | undefined,
  more?: { gradient: undefined },
): PassSettings & GradOptions {
  const defaults = { ...more, retainGraph: options?.createGraph === true, createGraph: false };
  return readOptions<BackwardOptions, PassSettings>(op, options, defaults);
}

/** The edge of a tensor that must require gradients. */
export function requireEdge(op: string, tensor: Tensor): Edge {
  const edge = currentEdge(checkTensor(op, tensor));
  if (edge) return edge;
  throw new Error(`${op}: this tensor does not require gradients, so nothing was recorded for it`);
}

/** The gradient that a backward pass from `output` starts with. */
export function seedGradient(op: string, output: Tensor, gradient: Tensor | undefined): Tensor {
  if (gradient === undefined) {
    if (output.numel() === 1) return allocateLike(output).fill_(1);
    throw new RangeError(
      `${op}: a result of shape ${formatShape(output.shape)} needs a gradient; pass one, or sum() first`,
    );
  }
  if (sameShape(checkTensor(op, gradient, "the gradient").shape, output.shape)) return gradient;
  throw new RangeError(
    `${op}: expected a gradient of shape ${formatShape(output.shape)}, got ${formatShape(gradient.shape)}`,
  );
}

/**
 * The gradient of `output` with respect to each of `inputs`, or null for an unused one. No `grad` property changes, and
 * only the operations between `inputs` and `output` are run and released.
 */
export function grad(output: Tensor, inputs: readonly Tensor[], options?: GradOptions): (Tensor | null)[] {
  const settings = readPassOptions("grad", options, { gradient: undefined });
  if (!Array.isArray(inputs)) throw new TypeError("grad: inputs must be an array of tensors");
  const edges = inputs.map((input) => requireEdge("grad", input));
  const found = new Map<Edge, Tensor | null>(edges.map((edge) => [edge, null]));
  const sink = { wants: found.has.bind(found), receive: found.set.bind(found) };
  const root = requireEdge("grad", output);
  runBackward(root, seedGradient("grad", output, settings.gradient), sink, settings, routesTo(root, edges));
  return edges.map((edge) => found.get(edge) ?? null);
}

/**
 * The gradients of `inputs`, given that of `composed(...inputs)`. This is the `decompose` of a fused gradient kernel.
 * They are recorded if operations are.
 */
export function pullBack(
  composed: (...inputs: Tensor[]) => Tensor,
  inputs: readonly Tensor[],
  gradient: Tensor,
): Tensor[] {
  const createGraph = isGradEnabled();
  return withGradMode(true, () => {
    // Each input needs an edge of its own, since one tensor may be given twice, or depend on another.
    const own = inputs.map((x) => (createGraph && x.requiresGrad ? x.expand(x.shape) : x.detach().requiresGrad_()));
    return grad(composed(...own), own, { gradient, createGraph }) as Tensor[];
  });
}
