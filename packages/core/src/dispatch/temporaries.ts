import { logAllocation, logAllocations, type Storage } from "../device/storage.js";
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
    if (returned.some((value) => value instanceof Tensor && value.storage === storage)) logAllocation(storage);
    else storage.dispose();
  }
  return result;
}
