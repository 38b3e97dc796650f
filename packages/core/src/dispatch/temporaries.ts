import { logAllocations, type Storage } from "../device/storage.js";
import { Tensor } from "../tensor/tensor.js";
import { withGradMode } from "./grad-mode.js";

/**
 * Runs `body` without gradients and frees at once every tensor that it made, except those that it returns, alone or
 * in an array. `body` must be our own code, and must store no tensor elsewhere.
 */
export function withTemporaries<Result>(body: () => Result): Result {
  const made: Storage[] = [];
  const result = logAllocations(made, () => withGradMode(false, body));
  const returned: unknown[] = Array.isArray(result) ? result : [result];
  for (const storage of made) {
    if (!returned.some((value) => value instanceof Tensor && value.storage === storage)) storage.dispose();
  }
  return result;
}

/** Counts the uses of the gradients that one backward pass made, to free or reuse each after its last. */
export class GradientOwnership {
  readonly #uses = new Map<Storage, number>();
  #made: Storage[] = [];

  /** Runs `body`, owns what it allocates, and frees what it has not passed to `hold`. */
  adopt(body: () => void): void {
    const made: Storage[] = [];
    this.#made = made;
    logAllocations(made, body);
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
