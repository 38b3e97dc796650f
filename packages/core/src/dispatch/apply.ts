// biome-ignore-all lint/suspicious/noImportCycles: `apply` follows views, whose gradients are ops that it applies.
// Every operation of every package comes through here.

import type { Tensor } from "../tensor/tensor.js";
import { compute, writtenBy } from "./compute.js";
import { intercepted, isIntercepted } from "./intercept.js";
import type { AnyOp, Input, Op } from "./op.js";
import { needsGradient, record } from "./record.js";
import { createViews, currentEdge } from "./views.js";

function dispatch(op: AnyOp, inputs: readonly Input[], attributes: unknown): Tensor[] {
  const isRecorded = op.gradient !== "constant" && needsGradient(inputs);
  if (isRecorded && op.gradient === "decomposed") return [...(op.decompose?.(inputs, attributes) ?? [])];
  const source = inputs[0] as Tensor;
  const outputs = op.view ? createViews(source, op.view(source, attributes)) : compute(op, inputs, attributes);
  if (isRecorded) record(op, inputs.map(currentEdge), { inputs, outputs, attributes });
  return outputs;
}

/** Runs an operation, records it if an input needs a gradient, and returns its outputs. */
export function apply<Inputs extends readonly Input[], Grads>(
  op: Op<Inputs, void, Grads>,
  inputs: NoInfer<Inputs>,
): Tensor[];
export function apply<Inputs extends readonly Input[], Attributes, Grads>(
  op: Op<Inputs, Attributes, Grads>,
  inputs: NoInfer<Inputs>,
  attributes: NoInfer<Attributes>,
): Tensor[];
export function apply(definition: object, inputs: readonly Input[], attributes?: unknown): Tensor[] {
  const op = definition as AnyOp;
  if (!isIntercepted()) return dispatch(op, inputs, attributes);
  return intercepted({ op, inputs, attributes, written: writtenBy(op, inputs) }, () =>
    dispatch(op, inputs, attributes),
  );
}
