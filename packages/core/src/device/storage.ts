import type { Backend } from "./backend.js";

const DISPOSED = -1;
/** The most that passes through JavaScript at once on its way between devices. */
const TRANSFER_BYTES = 2 ** 24;

let allocationLog: Storage[] | null = null;
let storageCount = 0;

/**
 * Holds a block without its `Storage`. An object that lives from the forward to the backward pass gets old, and only a
 * slow, full collection can then find it dead. Under a pin the storage dies young, and the block can be freed as soon
 * as the graph lets go.
 */
export class Pin {
  /** These two follow the storage, which may be changed and then collected. */
  version: number;
  disposed = false;
  holders = 0;
  readonly backend: Backend;
  readonly bytes: number;
  readonly serial: number;
  readonly handle: number;

  constructor(storage: Storage) {
    this.version = storage.version;
    this.backend = storage.backend;
    this.bytes = storage.bytes;
    this.serial = storage.serial;
    this.handle = storage.handle;
    this.backend.addon.pin(this.handle, this);
  }

  /** The block's storage: the same object as before, if anything else still has that. It must not be disposed. */
  storage(): Storage {
    return this.backend.addon.revive(this.handle, new Storage(this.backend, this.bytes, this)) as Storage;
  }

  /** Ends the hold of one caller of `Storage.pin`. */
  release(): void {
    if (--this.holders === 0 && !this.disposed) this.backend.addon.unpin(this.handle);
  }
}

/** A block of device memory, shared by a tensor and its views. It returns to the pool once none of them is reachable. */
export class Storage {
  /** How many storages were made before this one. */
  readonly serial: number;
  #version = 0;
  #handle: number;
  #pin: Pin | null;

  /** A new block, or else the one that `pin` holds. */
  constructor(
    readonly backend: Backend,
    readonly bytes: number,
    pin: Pin | null = null,
  ) {
    this.#pin = pin;
    if (pin === null) {
      this.serial = storageCount++;
      this.#handle = backend.memory.allocate(this, bytes);
      logAllocation(this);
    } else {
      this.serial = pin.serial;
      this.#handle = pin.handle;
      this.#version = pin.version;
    }
  }

  /** Counts writes, so that autograd and caches can tell that the values changed. */
  get version(): number {
    return this.#version;
  }

  set version(version: number) {
    this.#version = version;
    if (this.#pin) this.#pin.version = version;
  }

  /** The addon's name for the block. */
  get handle(): number {
    if (this.#handle === DISPOSED) throw new Error("this tensor was disposed, or shares memory with one that was");
    return this.#handle;
  }

  get disposed(): boolean {
    return this.#handle === DISPOSED;
  }

  /** Holds the block until the pin is released or collected. */
  pin(): Pin {
    if (!this.#pin?.holders) this.#pin = new Pin(this);
    this.#pin.holders++;
    return this.#pin;
  }

  dispose(): void {
    if (this.#handle !== DISPOSED) this.backend.memory.release(this.#handle, this.bytes);
    this.#handle = DISPOSED;
    if (this.#pin) this.#pin.disposed = true;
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
