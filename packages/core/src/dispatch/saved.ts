import type { DType } from "../device/dtype.js";
import type { Storage } from "../device/storage.js";
import { Pin } from "../device/storage.js";
import type { Edge } from "../tensor/graph.js";
import type { Layout } from "../tensor/strides.js";
import { Tensor } from "../tensor/tensor.js";

/** A tensor that a gradient will read. */
export interface SavedTensor {
  /** Throws if its values are no longer those that the operation `op` saw. */
  check(op: string): void;
  /** The tensor, at its place in the graph. */
  read(): Tensor;
  /** Lets go of its memory. It is not used afterwards. */
  release(): void;
}

/** The error for a backward pass that would read values other than those of the forward pass. */
export function changedInPlace(op: string): Error {
  return new Error(
    `backward: a tensor that the gradient of ${op} needs was changed in place; clone() it before changing it`,
  );
}

/** Below this, a pin costs more than the memory that it would free sooner. */
const PINNED_BYTES = 2 ** 15;

/** A tensor that is saved by keeping its memory. */
export class KeptTensor implements SavedTensor {
  readonly #memory: Storage | Pin;
  readonly #version: number;
  readonly #dtype: DType;
  readonly #layout: Layout;
  /** The user's object moves on to another place in the graph if it is written to. */
  readonly #edge: Edge | null;

  constructor({ storage, dtype, shape, strides, offset, edge }: Tensor) {
    this.#memory = storage.bytes < PINNED_BYTES || storage.disposed ? storage : storage.pin();
    this.#version = storage.version;
    this.#dtype = dtype;
    this.#layout = { shape, strides, offset };
    this.#edge = edge;
  }

  /** Whether its values are still those that it was saved with. */
  get isIntact(): boolean {
    return this.#memory.version === this.#version && !this.#memory.disposed;
  }

  check(op: string): void {
    if (this.isIntact) return;
    if (!this.#memory.disposed) throw changedInPlace(op);
    throw new Error(`backward: a tensor that the gradient of ${op} needs was disposed`);
  }

  read(): Tensor {
    const storage = this.#memory instanceof Pin ? this.#memory.storage() : this.#memory;
    const { shape, strides, offset } = this.#layout;
    const tensor = new Tensor(storage, this.#dtype, shape, strides, offset);
    tensor.edge = this.#edge;
    return tensor;
  }

  release(): void {
    if (this.#memory instanceof Pin) this.#memory.release();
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
