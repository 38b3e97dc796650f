import { category } from "../device/dtype.js";
import { formatShape, sameShape } from "../tensor/shape.js";
import { isExpanded } from "../tensor/strides.js";
import { alias, Tensor } from "../tensor/tensor.js";
import { computeInto } from "./compute.js";
import { intercepted, isIntercepted } from "./intercept.js";
import type { AnyOp, Input, Op, TensorType } from "./op.js";
import { copyOf } from "./operands.js";
import { needsGradient, record } from "./record.js";
import { currentEdge, recordWrite } from "./views.js";

function checkFits(name: string, target: Tensor, { shape, dtype }: TensorType): void {
  if (category(dtype) > category(target.dtype)) {
    throw new TypeError(`${name}: a ${dtype} result does not fit ${target.dtype}`);
  }
  if (!sameShape(shape, target.shape)) {
    throw new RangeError(`${name}: a result of shape ${formatShape(shape)} does not fit ${formatShape(target.shape)}`);
  }
  if (isExpanded(target)) {
    throw new Error(`${name}: several elements of this tensor share one location; clone() it first`);
  }
}

/** Throws if autograd could not follow a recorded write to `target`. */
function checkWritable(name: string, target: Tensor): void {
  const base = target.origin?.base ?? target;
  if ([target, base].some((tensor) => tensor.requiresGrad && tensor.isLeaf)) {
    throw new Error(`${name}: cannot change a leaf that requires gradients, or a view of one, in place; use noGrad`);
  }
  if (target.origin?.tracked === false) {
    throw new Error(`${name}: this view was taken under noGrad, so a write to it cannot be differentiated`);
  }
}

function writeRecorded(target: Tensor, op: AnyOp, given: readonly Input[], attributes: unknown): void {
  const needs = given.map((input) => needsGradient([input]));
  const slots = op.saves?.(needs, attributes);
  // The gradient gets copies of what this write destroys, and of a result that a later one could.
  const inputs = given.map((input, index) =>
    slots?.inputs?.[index] && input instanceof Tensor && input.storage === target.storage ? input.clone() : input,
  );
  const edges = inputs.map(currentEdge);
  computeInto(target, op, inputs, attributes);
  const result = slots?.outputs?.[0] ? copyOf(target) : alias(target);
  if (needs.includes(true)) record(op, edges, { inputs, outputs: [result], attributes });
  recordWrite(target, result.edge);
}

function dispatch(name: string, target: Tensor, op: AnyOp, inputs: readonly Input[], attributes: unknown): Tensor[] {
  checkFits(name, target, op.infer?.(inputs, attributes)[0] ?? target);
  if (target.isFloatingPoint() && (needsGradient(inputs) || needsGradient([target]))) {
    checkWritable(name, target);
    writeRecorded(target, op, inputs, attributes);
  } else {
    computeInto(target, op, inputs, attributes);
  }
  return [target];
}

/**
 * `apply` for a method such as `add_`, which `name` names: the result goes to `target`, whose elements are also the
 * first input. The operation must have a gradient of its own, and a `run` that takes an output with any strides.
 */
export function applyInPlace<Inputs extends readonly Input[], Attributes>(
  name: string,
  target: Tensor,
  definition: Op<Inputs, Attributes>,
  inputs: NoInfer<Inputs>,
  attributes: NoInfer<Attributes>,
): Tensor {
  const op = definition as unknown as AnyOp;
  if (!isIntercepted()) return dispatch(name, target, op, inputs, attributes)[0];
  return intercepted({ op, inputs, attributes, written: [target] }, () =>
    dispatch(name, target, op, inputs, attributes),
  )[0];
}
