import { checkFunction } from "../checks/values.js";
import type { OpCall } from "../dispatch/intercept.js";
import { interceptOps } from "../dispatch/intercept.js";
import type { Input } from "../dispatch/op.js";
import { withTemporaries } from "../dispatch/temporaries.js";
import type { Gradient, GraphNode } from "../tensor/graph.js";
import { Tensor } from "../tensor/tensor.js";
import { captureCallSite, userLineOf } from "./call-site.js";

/** How many calls of `detectAnomaly` are under way. */
let detections = 0;
let stopIntercepting: (() => void) | undefined;
/** Set inside an operation or a gradient, whose own steps may make a NaN and then discard it. */
let isInsideOp = false;
const callSites = new WeakMap<GraphNode, Error>();

function insideOp<Result>(body: () => Result): Result {
  const outer = isInsideOp;
  isInsideOp = true;
  try {
    return body();
  } finally {
    isInsideOp = outer;
  }
}

function holdsNan(value: Input | Gradient): boolean {
  if (!(value instanceof Tensor)) return Number.isNaN(value);
  return value.isFloatingPoint() && insideOp(() => withTemporaries(() => Boolean(value.isnan().any().item())));
}

function anomaly(what: string, site: Error | undefined): Error {
  if (site === undefined)
    return new RangeError(`detectAnomaly: ${what}; run the forward pass inside it to see the line`);
  const line = userLineOf(site);
  return new RangeError(`detectAnomaly: ${what}${line ? `; it was called at ${line}` : ""}`, { cause: site });
}

function inspectCall({ op, inputs, written }: OpCall, proceed: () => Tensor[]): Tensor[] {
  const isSuspect = !isInsideOp && op.view === undefined && !inputs.some(holdsNan);
  const outputs = insideOp(proceed);
  for (const { edge } of outputs) if (edge && !callSites.has(edge.node)) callSites.set(edge.node, captureCallSite());
  if (isSuspect && [...outputs.slice(0, op.results), ...written].some(holdsNan)) {
    throw anomaly(`${op.name} made a NaN`, captureCallSite());
  }
  return outputs;
}

/** Runs `differentiate`, the gradient of `node`. Under `detectAnomaly`, it throws if a wanted result holds a NaN. */
export function checkingGradients(
  node: GraphNode,
  needs: readonly boolean[],
  differentiate: () => readonly Gradient[],
): readonly Gradient[] {
  if (detections === 0 || isInsideOp) return differentiate();
  const grads = insideOp(differentiate);
  const input = grads.findIndex((grad, index) => needs[index] && holdsNan(grad));
  if (input < 0) return grads;
  throw anomaly(`the gradient of ${node.name} gave a NaN for its input ${input}`, callSites.get(node));
}

function startDetecting(): () => void {
  if (detections++ === 0) stopIntercepting = interceptOps(inspectCall);
  return () => {
    if (--detections === 0) stopIntercepting?.();
  };
}

/**
 * Runs `body`, and throws at the first operation that makes a NaN, or whose gradient gives one. The error names the
 * operation and the line that called it, and its `cause` has the whole stack. Every result is inspected, so this is
 * slow. For an async function it gives a promise, and watches whatever else this thread computes in the meantime.
 *
 * @example
 * ```ts
 * import { detectAnomaly, tensor } from "@x/core";
 *
 * const x = tensor([0, 4], { requiresGrad: true });
 * try {
 *   detectAnomaly(() => x.sqrt().mul(x).sum().backward());
 * } catch (error) {
 *   console.log(String(error)); // … the gradient of sqrt gave a NaN for its input 0; it was called at …
 * }
 * ```
 */
export function detectAnomaly<Result>(body: () => Result): Result {
  checkFunction("detectAnomaly", "the argument", body);
  const stop = startDetecting();
  let result: Result | undefined;
  try {
    result = body();
    return result instanceof Promise ? (result.finally(stop) as Result) : result;
  } finally {
    if (!(result instanceof Promise)) stop();
  }
}
