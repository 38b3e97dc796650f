// What a model says of its inputs, and the check of what it is given.

import type { DType, Tensor } from "@x/core";
import { checkTensor, describe, formatShape } from "@x/core/internal";
import { describeDataType, dtypeOf } from "../wire/data-types.js";
import type { ValueMessage } from "../wire/messages.js";
import type { Place } from "./operator.js";
import type { Refusals } from "./refusals.js";

/** An input, as the file declares it. */
export interface OnnxInput {
  readonly name: string;
  readonly dtype: DType;
  /** A free dimension is its name, or `"?"` if it has none. The shape is null if even the rank is free. */
  readonly shape: readonly (number | string)[] | null;
}

/** Reads the declaration of an input. */
export function declareInput({ name = "", type }: ValueMessage, refusals: Refusals): OnnxInput {
  const dtype = dtypeOf(type?.tensor?.dataType);
  if (!dtype) {
    const what = type?.tensor ? describeDataType(type.tensor.dataType) : "a value that is not a tensor";
    refusals.add(what, `input ${describe(name)}`);
  }
  const shape = type?.tensor?.shape;
  // Some exporters write -1 for a free dimension.
  const sizes = (shape?.dims ?? []).map(({ size = -1, name }) => (size >= 0 ? size : name || "?"));
  return { name, dtype: dtype ?? "float32", shape: shape ? sizes : null };
}

/** Returns `value`, or throws unless it is a tensor that fits its declaration. */
export function checkInput(op: string, { name, dtype, shape }: OnnxInput, value: unknown, place: Place): Tensor {
  const what = `the input ${describe(name)}`;
  const tensor = checkTensor(op, value, what);
  if (tensor.dtype !== place.dtypeFor(dtype)) {
    throw new TypeError(`${op}: ${what} must be ${place.dtypeFor(dtype)}, got ${tensor.dtype}; convert it with to()`);
  }
  if (!shape) return tensor;
  const misfits = [...shape.keys()].filter((dim) => typeof shape[dim] === "number" && shape[dim] !== tensor.shape[dim]);
  const hasRank = shape.length === tensor.ndim;
  if (hasRank && misfits.length === 0) return tensor;
  const isBatch = hasRank && misfits.length === 1 && misfits[0] === 0;
  const advice = isBatch ? "; if the first dimension is the batch, load the model with splitBatch" : "";
  throw new RangeError(
    `${op}: ${what} must have the shape [${shape.join(", ")}], got ${formatShape(tensor.shape)}${advice}`,
  );
}
