import { logAllocations } from "../device/storage.js";
import { alias, allocateLike, checkTensor, type Tensor } from "../tensor/tensor.js";

/** The largest index, count or coordinate: all are held as int32, which halves the memory that kernels read. */
export const MAX_INDEX = 2 ** 31 - 1;

/** Returns `value`, or throws unless it is an int32 or int64 tensor. */
export function checkIntegerTensor(op: string, name: string, value: unknown): Tensor {
  const tensor = checkTensor(op, value, name);
  if (tensor.dtype === "int32" || tensor.dtype === "int64") return tensor;
  throw new TypeError(`${op}: ${name} must be int32 or int64, got ${tensor.dtype}`);
}

/** Throws unless every element of an integer tensor is from `min` to `max`. */
export function checkBounds(op: string, name: string, values: Tensor, min: number, max: number): void {
  if (values.numel() === 0) return;
  const outside = [values.amin(), values.amax()].map((end) => end.data()[0]).find((end) => end < min || end > max);
  if (outside !== undefined) throw new RangeError(`${op}: ${name} must be from ${min} to ${max}, got ${outside}`);
}

/** Returns `count`, or throws if int32 cannot index that many. */
export function checkCount(op: string, name: string, count: number): number {
  if (count <= MAX_INDEX) return count;
  throw new RangeError(`${op}: ${count} ${name} are more than the limit of ${MAX_INDEX}`);
}

/** A contiguous int32 copy, so that the caller's later writes cannot reach a cached structure. */
export function copyAsInt32(values: Tensor): Tensor {
  return values.dtype === "int32" ? alias(values).clone() : alias(values).to("int32").contiguous();
}

/** An int32 vector that is not initialised, on the device of `like`. */
export function allocateIndices(like: Tensor, length: number): Tensor {
  return allocateLike(like, [length], "int32");
}

/** The first `length` rows of a buffer that was sized for the worst case, copied if most of it went unused. */
export function trim(buffer: Tensor, length: number): Tensor {
  const used = buffer.narrow(0, 0, length);
  if (2 * length >= buffer.shape[0]) return used;
  const copy = used.clone();
  buffer.dispose();
  return copy;
}

/** Builds something to be cached. A backward pass would otherwise free its tensors as temporaries. */
export function buildLasting<Result>(build: () => Result): Result {
  return logAllocations(null, build);
}
