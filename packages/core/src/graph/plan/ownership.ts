import { ELEMENT_BYTES } from "../../device/dtype.js";
import type { Storage } from "../../device/storage.js";
import { copyOf } from "../../dispatch/operands.js";
import { alias, type Tensor } from "../../tensor/tensor.js";

/** Whether a tensor is all of its memory, in row-major order. */
export function fillsItsStorage(tensor: Tensor): boolean {
  const { offset, dtype, storage } = tensor;
  return offset === 0 && tensor.isContiguous() && tensor.numel() * ELEMENT_BYTES[dtype] === storage.bytes;
}

/** `results`, each in memory of its own: one that is a part, shares with another, or is not `isNew` is copied. */
export function ownedResults(results: readonly Tensor[], isNew: (storage: Storage) => boolean): Tensor[] {
  const taken = new Set<Storage>();
  return results.map((result) => {
    const isFree = isNew(result.storage) && !taken.has(result.storage) && fillsItsStorage(result);
    if (isFree) taken.add(result.storage);
    return isFree ? alias(result) : copyOf(result);
  });
}
