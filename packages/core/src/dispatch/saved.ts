import type { Storage } from "../device/storage.js";
import type { Tensor } from "../tensor/tensor.js";
import { aliasAt } from "../tensor/tensor.js";

/** A tensor that a gradient will read. */
export interface SavedTensor {
  /** Throws if its values are no longer those that the operation `op` saw. */
  check(op: string): void;
  /** The tensor, at its place in the graph. */
  read(): Tensor;
  /** Adds its memory to `dropped` if that is an activation's, which nothing but the graph is likely to hold. */
  release(dropped: Set<Storage>): void;
}

/** The error for a backward pass that would read values other than those of the forward pass. */
export function changedInPlace(op: string): Error {
  return new Error(
    `backward: a tensor that the gradient of ${op} needs was changed in place; clone() it before changing it`,
  );
}

/** A tensor that is saved by keeping its memory. */
export class KeptTensor implements SavedTensor {
  readonly #tensor: Tensor;
  readonly #version: number;
  readonly #isActivation: boolean;

  constructor(tensor: Tensor) {
    // The user's object moves on to another place in the graph if it is written to.
    this.#tensor = aliasAt(tensor, tensor.edge);
    this.#version = tensor.storage.version;
    this.#isActivation = !(tensor.origin?.base ?? tensor).isLeaf;
  }

  /** Whether its values are still those that it was saved with. */
  get isIntact(): boolean {
    const { storage } = this.#tensor;
    return storage.version === this.#version && !storage.disposed;
  }

  check(op: string): void {
    if (this.isIntact) return;
    if (!this.#tensor.storage.disposed) throw changedInPlace(op);
    throw new Error(`backward: a tensor that the gradient of ${op} needs was disposed`);
  }

  read(): Tensor {
    return this.#tensor;
  }

  release(dropped: Set<Storage>): void {
    if (this.#isActivation) dropped.add(this.#tensor.storage);
  }
}

let saver = (tensor: Tensor): SavedTensor => new KeptTensor(tensor);

/** Saves a tensor for a gradient. */
export function saveTensor(tensor: Tensor): SavedTensor {
  return saver(tensor);
}

/** Runs `body` with another way of saving tensors. */
export function withSaver<Result>(save: (tensor: Tensor) => SavedTensor, body: () => Result): Result {
  const outer = saver;
  saver = save;
  try {
    return body();
  } finally {
    saver = outer;
  }
}
