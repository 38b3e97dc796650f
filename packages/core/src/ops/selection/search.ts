// Finding values in a sorted sequence.

import { readOptions } from "../../checks/options.js";
import { checkChoice } from "../../checks/values.js";
import { isFloating } from "../../device/dtype.js";
import { apply } from "../../dispatch/apply.js";
import { defineOp } from "../../dispatch/op.js";
import { formatShape, sameShape } from "../../tensor/shape.js";
import { checkTensor, Tensor } from "../../tensor/tensor.js";
import { filledLike } from "../creation/fill.js";
import { type Operand, resultType } from "../elementwise/promotion.js";
import { checkIndex } from "../indexing/positions.js";

/** The options of `bucketize`. */
export interface BucketizeOptions {
  /** Puts a value after those that equal it, rather than before. Default false. */
  right?: boolean;
  /** Gives int32 rather than int64. Default false. */
  outInt32?: boolean;
}

/** The options of `searchsorted`. */
export interface SearchOptions extends BucketizeOptions {
  /** Another way to spell `right`. */
  side?: "left" | "right";
  /** The positions that sort the sequence, if it is not sorted. */
  sorter?: Tensor;
}

/** The options of `isin`. */
export interface IsinOptions {
  /** Tells which elements are absent instead. Default false. */
  invert?: boolean;
  /** Accepted as in PyTorch. Repeated values are always allowed. */
  assumeUnique?: boolean;
}

/** Both inputs have one dtype, and differ only in their last size. All values are bisected together. */
const searchOp = defineOp<[sequence: Tensor, values: Tensor], { right: boolean }>({
  name: "searchsorted",
  decompose([sequence, values], { right }) {
    const length = sequence.shape[sequence.ndim - 1];
    let passed = filledLike(values, 0, values.shape, "int64");
    for (let open = length; open > 0; ) {
      const step = Math.max(1, Math.floor(open / 2));
      const probes = sequence.slice(-1, { start: step - 1 }).gather(-1, passed);
      passed = passed.add(probes[right ? "le" : "lt"](values).to("int64"), { alpha: step });
      open -= step;
    }
    return [passed.maskedFill(values.isnan(), length)];
  },
  gradient: "constant",
});

/** Both operands as constant tensors of the dtype in which they are compared. */
function comparable(op: string, a: Operand, b: Operand): Tensor[] {
  const like = checkTensor(op, a instanceof Tensor ? a : b, "one of the two arguments");
  const dtype = resultType(op, [a, b]);
  // A number beyond the range of a small integer type must not wrap around.
  const wide = isFloating(dtype) ? dtype : "int64";
  return [a, b].map((item) => (item instanceof Tensor ? item.detach().to(wide) : filledLike(like, item, [], wide)));
}

function search(op: string, sorted: Tensor, given: Operand, right: boolean, outInt32: boolean): Tensor {
  const [sequence, values] = comparable(op, sorted, given);
  const isBatch = sequence.ndim > 1 && sameShape(sequence.shape.slice(0, -1), values.shape.slice(0, -1));
  if (sequence.ndim !== 1 && !isBatch) {
    throw new RangeError(
      `${op}: the sequence must be a vector or differ from the values only in its last size, got ${formatShape(sequence.shape)} and ${formatShape(values.shape)}`,
    );
  }
  const [places] = apply(searchOp, [sequence, sequence.ndim === 1 ? values.flatten() : values], { right });
  return places.view(values.shape).to(outInt32 ? "int32" : "int64");
}

/** Where each value would go in the last dimension of `sortedSequence` to keep it sorted. NaN goes to the end. */
export function searchsorted(sortedSequence: Tensor, values: Tensor | number, options?: SearchOptions): Tensor {
  const op = "searchsorted";
  const defaults = { right: false, outInt32: false, side: undefined, sorter: undefined };
  const { right, outInt32, side, sorter } = readOptions(op, options, defaults);
  if (side !== undefined && checkChoice(op, "side", side, ["left", "right"]) === "left" && right) {
    throw new RangeError(`${op}: side is "left", but right is true`);
  }
  const { shape } = checkTensor(op, sortedSequence, "the sequence");
  if (sorter !== undefined && !sameShape(checkIndex(op, sorter).shape, shape)) {
    throw new RangeError(
      `${op}: the sorter must have the shape ${formatShape(shape)}, got ${formatShape(sorter.shape)}`,
    );
  }
  const sequence = sorter === undefined ? sortedSequence : sortedSequence.detach().gather(-1, sorter);
  return search(op, sequence, values, right || side === "right", outInt32);
}

/** The bucket of each element: how many of the ascending vector `boundaries` lie below it. */
export function bucketize(input: Tensor | number, boundaries: Tensor, options?: BucketizeOptions): Tensor {
  const op = "bucketize";
  const { right, outInt32 } = readOptions(op, options, { right: false, outInt32: false });
  if (checkTensor(op, boundaries, "the boundaries").ndim === 1) return search(op, boundaries, input, right, outInt32);
  throw new RangeError(`${op}: the boundaries must be a vector, got the shape ${formatShape(boundaries.shape)}`);
}

/** Whether each of `elements` occurs among `testElements`. */
export function isin(elements: Tensor | number, testElements: Tensor | number, options?: IsinOptions): Tensor {
  const op = "isin";
  const { invert } = readOptions(op, options, { invert: false, assumeUnique: false });
  const [values, candidates] = comparable(op, elements, testElements);
  if (candidates.numel() === 0) return filledLike(values, invert, values.shape, "bool");
  const sorted = candidates.flatten().sort().values;
  const nearest = sorted.take(search(op, sorted.slice(0, { stop: -1 }), values, false, false));
  return invert ? nearest.ne(values) : nearest.eq(values);
}
