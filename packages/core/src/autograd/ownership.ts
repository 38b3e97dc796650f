import type { Storage } from "../device/storage.js";
import { logAllocations } from "../device/storage.js";
import { isGradEnabled } from "../dispatch/grad-mode.js";
import type { Tensor } from "../tensor/tensor.js";

/** Counts the uses of the gradients that one backward pass made, to free or reuse each after its last. */
export class GradientOwnership {
  readonly #uses = new Map<Storage, number>();
  #made: Storage[] = [];

  /** Runs `body`, owns what it allocates, and frees what it has not passed to `hold`. */
  adopt(body: () => void): void {
    const made: Storage[] = [];
    this.#made = made;
    // A recorded gradient may be saved for the next order, so nothing is known to be dead.
    logAllocations(isGradEnabled() ? null : made, body);
    for (const storage of made) if (!this.#uses.has(storage)) storage.dispose();
  }

  /** Counts one more use, if the memory is ours. */
  hold(tensor: Tensor): Tensor {
    const uses = this.#uses.get(tensor.storage) ?? (this.#made.includes(tensor.storage) ? 0 : undefined);
    if (uses !== undefined) this.#uses.set(tensor.storage, uses + 1);
    return tensor;
  }

  /** Ends one use, and frees the memory after the last. */
  drop(tensor: Tensor): void {
    const { storage } = tensor;
    const uses = this.#uses.get(storage);
    if (uses === undefined) return;
    if (uses > 1) {
      this.#uses.set(storage, uses - 1);
    } else {
      this.#uses.delete(storage);
      storage.dispose();
    }
  }

  /** Gives the memory up for good, since others can now reach it. */
  disown(tensor: Tensor): void {
    this.#uses.delete(tensor.storage);
  }

  /** Whether the one use of this memory is `tensor`, which is then free to be changed or given away. */
  isExclusive(tensor: Tensor): boolean {
    return this.#uses.get(tensor.storage) === 1 && tensor.isContiguous();
  }
}
