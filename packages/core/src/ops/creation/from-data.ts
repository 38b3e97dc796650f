import { types } from "node:util";
import { describe, readOptions } from "../../checks/options.js";
import { backendOf } from "../../device/backend.js";
import { checkDType, type DType, isFloating } from "../../device/dtype.js";
import { fromBytes } from "../../tensor/host.js";
import { checkShape, countElements, formatShape, MAX_DIMS, type Shape } from "../../tensor/shape.js";
import { alias, Tensor } from "../../tensor/tensor.js";
import { TENSOR_DEFAULTS, type TensorOptions } from "./factories.js";

type Scalar = number | boolean | bigint;

/** What `tensor` accepts: a value, a typed array, or arrays of them nested to any depth. */
export type TensorLike = Scalar | NodeJS.TypedArray | readonly TensorLike[];

/** The options of `tensor`. */
export interface TensorDataOptions extends TensorOptions {
  /** The shape to give the elements, in row-major order. Default: that of the nesting. */
  shape?: Shape;
}

const TYPED_ARRAY_DTYPES: Record<string, DType | undefined> = {
  Float64Array: "float64",
  Float32Array: "float32",
  BigInt64Array: "int64",
  Int32Array: "int32",
  Int16Array: "int16",
  Int8Array: "int8",
  Uint8Array: "uint8",
  Uint8ClampedArray: "uint8",
};

function isList(data: unknown): data is ArrayLike<TensorLike> {
  return Array.isArray(data) || types.isTypedArray(data);
}

function typedArrayDType(data: unknown): DType | undefined {
  return types.isTypedArray(data) ? TYPED_ARRAY_DTYPES[data[Symbol.toStringTag]] : undefined;
}

/** The dtype for a typed array that is read element by element. The unsigned ones fit int64, but for its top half. */
function convertedDType(data: NodeJS.TypedArray): DType {
  return String(data[Symbol.toStringTag]) === "Float16Array" ? "float16" : "int64";
}

/** The shape, and the dtype that typed arrays imply, going by the first item at each depth. */
function inspectNesting(data: TensorLike): [shape: number[], dtype: DType | undefined] {
  const shape: number[] = [];
  let dtype: DType | undefined;
  for (let item = data; isList(item); item = item[0]) {
    if (shape.push(item.length) > MAX_DIMS)
      throw new RangeError(`tensor: the data nests deeper than ${MAX_DIMS} levels`);
    if (types.isTypedArray(item)) dtype = typedArrayDType(item) ?? convertedDType(item);
  }
  return [shape, dtype];
}

function forEachScalar(data: unknown, shape: Shape, depth: number, visit: (value: Scalar) => void): void {
  if (depth === shape.length) {
    if (typeof data === "number" || typeof data === "boolean" || typeof data === "bigint") visit(data);
    else if (isList(data))
      throw new RangeError(`tensor: the data is ragged: expected a number at depth ${depth}, got an array`);
    else
      throw new TypeError(
        `tensor: expected a number, got ${describe(data)}${data instanceof Tensor ? "; use clone or stack" : ""}`,
      );
  } else if (isList(data) && data.length === shape[depth]) {
    for (let index = 0; index < data.length; index++) forEachScalar(data[index], shape, depth + 1, visit);
  } else {
    const got = isList(data) ? data.length : describe(data);
    throw new RangeError(`tensor: the data is ragged: expected ${shape[depth]} items at depth ${depth}, got ${got}`);
  }
}

function toInt64(value: Scalar, dtype: DType): bigint {
  const whole = typeof value === "number" ? (Number.isFinite(value) ? BigInt(Math.trunc(value)) : null) : BigInt(value);
  if (whole !== null && BigInt.asIntN(64, whole) === whole) return whole;
  throw new RangeError(`tensor: ${value} cannot be converted to ${dtype}`);
}

/** The elements as float64, or as int64 where doubles could not hold them, and the dtype that they imply. */
function flatten(data: TensorLike, shape: Shape, dtype: DType | undefined): [Float64Array | BigInt64Array, DType] {
  const numbers = new Float64Array(countElements(shape));
  let [count, booleans, bigints, unsafe] = [0, 0, 0, false];
  forEachScalar(data, shape, 0, (value) => {
    if (typeof value === "boolean") booleans++;
    else if (typeof value === "bigint") bigints++;
    numbers[count] = Number(value);
    unsafe ||= !(Math.abs(numbers[count]) <= Number.MAX_SAFE_INTEGER);
    count++;
  });
  const implied = dtype ?? (count === 0 || booleans + bigints < count ? "float32" : bigints > 0 ? "int64" : "bool");
  if (!unsafe || isFloating(implied) || implied === "bool") return [numbers, implied];
  const integers = new BigInt64Array(count);
  count = 0;
  forEachScalar(data, shape, 0, (value) => {
    integers[count++] = toInt64(value, implied);
  });
  return [integers, implied];
}

/**
 * A tensor with a copy of `data`. Unless `dtype` says otherwise, numbers give float32, booleans bool, bigints int64,
 * and a typed array its own type.
 *
 * @example
 * ```ts
 * import { tensor } from "@x/core";
 *
 * tensor([[1, 2], [3, 4]], { requiresGrad: true });
 * tensor([1, 2, 3, 4], { shape: [2, 2], dtype: "int64" });
 * ```
 */
export function tensor(data: TensorLike, options?: TensorDataOptions): Tensor {
  const settings = readOptions("tensor", options, { ...TENSOR_DEFAULTS, shape: undefined });
  const [nesting, nestedType] = inspectNesting(data);
  const shape = checkShape("tensor", settings.shape ?? nesting);
  if (countElements(shape) !== countElements(nesting)) {
    throw new RangeError(`tensor: ${countElements(nesting)} elements do not fit the shape ${formatShape(shape)}`);
  }
  const requested = settings.dtype === undefined ? nestedType : checkDType("tensor", settings.dtype);
  const [elements, dtype] = typedArrayDType(data)
    ? [data as NodeJS.TypedArray, requested as DType]
    : flatten(data, nesting, requested);
  const stored = fromBytes(elements, shape, typedArrayDType(elements) as DType, backendOf(settings.device));
  if (stored.dtype === dtype) return stored.requiresGrad_(settings.requiresGrad);
  const converted = alias(stored).to(dtype);
  stored.dispose();
  return converted.requiresGrad_(settings.requiresGrad);
}
