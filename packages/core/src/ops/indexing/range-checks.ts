// Checks of a tensor's values. To read them would make a GPU wait, so there a kernel checks them, and the error is
// thrown when a value is next read. What follows a check must therefore be safe on any values.
import { apply } from "../../dispatch/apply.js";
import { declareKernel } from "../../dispatch/kernel.js";
import { defineOp } from "../../dispatch/op.js";
import { dense } from "../../dispatch/operands.js";
import { readElements } from "../../tensor/host.js";
import type { Tensor } from "../../tensor/tensor.js";
import { allocateLike } from "../../tensor/tensor.js";
import { currentWatcher } from "../../tensor/watch.js";
import { amaxKernel, aminKernel, reduceInto } from "../reduction/reducers.js";

/** Whether reading a value of `tensor` waits for all the work that its device has been given, or would end a trace. */
export function readingWaits(tensor: Tensor): boolean {
  return tensor.storage.backend.queue !== null || currentWatcher() !== null;
}

/** The integers that are allowed, and what to say of one that is not. */
interface AllowedRange {
  readonly low: number;
  readonly high: number;
  messageFor(outlier: string): string;
}

const checkRangeKernel = declareKernel(
  "checkRange",
  "values: tensor",
  "low: number",
  "high: number",
  "message: integer",
);

const countOutliersKernel = declareKernel("countOutliers", "values: tensor", "low: number", "high: number");

const checkRangeOp = defineOp<[values: Tensor], AllowedRange>({
  name: "checkRange",
  infer: () => [],
  run(_, [values], { low, high, messageFor }) {
    const { queue } = values.storage.backend;
    if (queue) {
      checkRangeKernel(values, low, high, queue.messageNumber(messageFor("{value}")));
    } else if (countOutliersKernel(dense(values), low, high) > 0) {
      throw new RangeError(messageFor(String(extremesOf(values).find((value) => value < low || value > high))));
    }
  },
  gradient: "constant",
});

/** The least and the greatest of some integers. */
function extremesOf(values: Tensor): bigint[] {
  const extreme = allocateLike(values, [], "int64");
  return [aminKernel, amaxKernel].map((kernel) => {
    reduceInto(extreme, values, [...values.shape.keys()], kernel);
    return readElements(extreme)[0] as bigint;
  });
}

/** A RangeError, now or at the next read, unless every element of the bool tensor `condition` is true. */
export function requireAll(condition: Tensor, message: string): void {
  apply(checkRangeOp, [condition], { low: 1, high: 1, messageFor: () => message });
}

/** A RangeError, now or at the next read, unless all of the integers `values` lie in [low, high]. */
export function requireBetween(
  values: Tensor,
  low: number,
  high: number,
  messageFor: (outlier: string) => string,
): void {
  apply(checkRangeOp, [values], { low, high, messageFor });
}

/** A RangeError, now or at the next read, unless all of the integers `indices` lie in [0, count). */
export function requireIndices(indices: Tensor, count: number, messageFor: (outlier: string) => string): void {
  requireBetween(indices, 0, count - 1, messageFor);
}

/** Returns `indices`, after `requireIndices` with the usual message. */
export function checkIndexRange(op: string, name: string, indices: Tensor, count: number): Tensor {
  requireIndices(indices, count, (outlier) => `${op}: ${name} holds ${outlier}, which is outside [0, ${count})`);
  return indices;
}
