// Checks of a tensor's values. To read them would make a GPU wait, so there a kernel checks them, and the error is
// thrown when a value is next read. What follows a check must therefore be safe on any values.
import { launch } from "../../dispatch/kernel.js";
import type { Tensor } from "../../tensor/tensor.js";

/** Whether reading a value of `tensor` waits for all the work that its device has been given. */
export function readingWaits(tensor: Tensor): boolean {
  return tensor.storage.backend.queue !== null;
}

/** A RangeError, now or at the next read, unless every element of the bool tensor `condition` is true. */
export function requireAll(condition: Tensor, message: string): void {
  const { queue } = condition.storage.backend;
  if (queue) launch("checkRange", condition, [1, 1, queue.messageNumber(message)]);
  else if (!condition.all().item()) throw new RangeError(message);
}

/** A RangeError, now or at the next read, unless all of the integers `indices` lie in [0, count). */
export function requireIndices(indices: Tensor, count: number, messageFor: (outlier: string) => string): void {
  const { queue } = indices.storage.backend;
  if (queue) {
    launch("checkRange", indices, [0, count - 1, queue.messageNumber(messageFor("{value}"))]);
  } else if (indices.numel() > 0) {
    const outlier = [indices.min().item(), indices.max().item()].find((index) => index < 0 || index >= count);
    if (outlier !== undefined) throw new RangeError(messageFor(String(outlier)));
  }
}
