import type { Shape, Tensor } from "@x/core";
import { checkIndexRange, checkInteger, checkRange, checkTensor, formatShape, sameShape } from "@x/core/internal";

/** Returns `value`, or throws unless it is a tensor of `shape`. */
export function checkShapeIs(op: string, name: string, value: unknown, shape: Shape): Tensor {
  const tensor = checkTensor(op, value, name);
  if (sameShape(tensor.shape, shape)) return tensor;
  throw new RangeError(`${op}: ${name} must have the shape ${formatShape(shape)}, got ${formatShape(tensor.shape)}`);
}

/** Returns `value`, or throws unless it is a tensor with `min` to `max` dimensions. */
export function checkRank(op: string, name: string, value: unknown, min: number, max: number = min): Tensor {
  const tensor = checkTensor(op, value, name);
  if (tensor.ndim >= min && tensor.ndim <= max) return tensor;
  const ranks = max === min ? min : max === Infinity ? `at least ${min}` : `${min} to ${max}`;
  throw new RangeError(`${op}: ${name} must have ${ranks} dimensions, got the shape ${formatShape(tensor.shape)}`);
}

/** Returns `value` as int64, or throws unless it is a tensor of integers. */
export function checkIntegral(op: string, name: string, value: unknown): Tensor {
  const tensor = checkTensor(op, value, name);
  if (!tensor.isFloatingPoint() && tensor.dtype !== "bool") return tensor.to("int64");
  throw new TypeError(`${op}: ${name} must hold integers, got ${tensor.dtype}; convert it with to("int64")`);
}

/** Returns `value` as int64, or throws unless it is a tensor of integers in [0, count). A GPU reports the range later. */
export function checkIndices(op: string, name: string, value: unknown, count: number): Tensor {
  return checkIndexRange(op, name, checkIntegral(op, name, value), count);
}

/** Returns `value`, or throws unless it is a tensor that broadcasts to `shape` without enlarging it. */
export function checkBroadcastsTo(op: string, name: string, value: unknown, shape: Shape): Tensor {
  const tensor = checkTensor(op, value, name);
  const added = shape.length - tensor.ndim;
  if (added >= 0 && tensor.shape.every((size, dim) => size === 1 || size === shape[dim + added])) return tensor;
  throw new RangeError(
    `${op}: ${name} of shape ${formatShape(tensor.shape)} does not broadcast to ${formatShape(shape)}`,
  );
}

/** Returns `value`, or throws unless it is a number of layers. Far more would exhaust the heap, which cannot be caught. */
export function checkLayerCount(op: string, name: string, value: unknown): number {
  return checkRange(op, name, checkInteger(op, name, value, 1), 1, 10_000);
}
