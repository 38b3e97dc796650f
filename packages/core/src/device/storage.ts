import type { Backend } from "./backend.js";

const DISPOSED = -1;
/** The most that passes through JavaScript at once on its way between devices. */
const TRANSFER_BYTES = 2 ** 24;

let allocationLog: Storage[] | null = null;
let storageCount = 0;

/** A block of device memory, shared by a tensor and its views. It returns to the pool once none of them is reachable. */
export class Storage {
  /** Counts writes, so that autograd and caches can tell that the values changed. */
  version = 0;
  /** How many storages were made before this one. */
  readonly serial = storageCount++;
  readonly #bornAt: number;
  #handle: number;

  constructor(
    readonly backend: Backend,
    readonly bytes: number,
  ) {
    this.#handle = backend.memory.allocate(this, bytes);
    this.#bornAt = backend.memory.collections;
    logAllocation(this);
  }

  /** The addon's name for the block. */
  get handle(): number {
    if (this.#handle === DISPOSED) throw new Error("this tensor was disposed, or shares memory with one that was");
    return this.#handle;
  }

  get disposed(): boolean {
    return this.#handle === DISPOSED;
  }

  /** Tells the pool that this memory is probably no longer in use. */
  expectGarbage(): void {
    this.backend.memory.expectGarbage(this.bytes, this.#bornAt);
  }

  dispose(): void {
    if (this.#handle !== DISPOSED) this.backend.memory.release(this.#handle, this.bytes);
    this.#handle = DISPOSED;
  }
}

/** A test of whether a storage was made after this call. */
export function madeFromNowOn(): (storage: Storage) => boolean {
  const first = storageCount;
  return ({ serial }) => serial >= first;
}

/** Enters a storage in the present log, as if it had just been made. */
export function logAllocation(storage: Storage): void {
  allocationLog?.push(storage);
}

/** Runs `body` and appends each storage that it creates to `log`. With null, hides them from any enclosing log. */
export function logAllocations<Result>(log: Storage[] | null, body: () => Result): Result {
  const outer = allocationLog;
  allocationLog = log;
  try {
    return body();
  } finally {
    allocationLog = outer;
  }
}

/** Fills `target` from the bytes of `source` that start at `byteOffset`. They may be on different devices. */
export function copyStorage(target: Storage, source: Storage, byteOffset: number = 0): void {
  const buffer = new Uint8Array(Math.min(target.bytes, TRANSFER_BYTES));
  for (let done = 0; done < target.bytes; done += buffer.length) {
    const piece = buffer.subarray(0, target.bytes - done);
    source.backend.addon.read(source.handle, byteOffset + done, piece);
    target.backend.addon.write(target.handle, done, piece);
  }
}
