/** The interface of a device's addon. Its state belongs to the calling thread. */
export interface DeviceAddon {
  /** The kernels, by id. */
  kernelNames(): string[];
  /**
   * The kinds of each kernel's parameters, by id, joined by spaces: `"out tensor tensor tensor? flag"` for `gemm`.
   * A kernel may write an `out`, and only reads a `tensor`. Either may be absent if it ends in `?`, and `tensor...`
   * is any number of tensors. An `operand` is a tensor or a number, and `ints` is a list of whole numbers. The other
   * kinds are `number`, `integer` and `flag`.
   */
  kernelSignatures(): string[];
  /**
   * Runs one encoded kernel call, after checking that each view lies inside its block, and returns what it counted.
   * A negative result is minus the bytes of working space that the pool lacked. The call can then be made again.
   */
  run(call: Float64Array): number;
  /** A block that is free again once `owner` has been collected. Returns its handle, or -1 without memory. */
  allocate(owner: object, bytes: number): number;
  /** Frees a block now. */
  release(handle: number): void;
  /** Keeps a block for as long as `pin` lives, even if its owner is collected. */
  pin(handle: number, pin: object): void;
  /** Undoes `pin`. If the block's owner has been collected, the block is freed. */
  unpin(handle: number): void;
  /** Returns the owner of a pinned block. If that has been collected, `heir` becomes it. */
  revive(handle: number, heir: object): object;
  /** Frees the blocks of collected owners, among the recent ones or all, and returns the bytes still in use. */
  sweep(all: boolean): number;
  /** Gives idle blocks back, the oldest first, until at most `keptBytes` are left. */
  trim(keptBytes: number): void;
  /** Copies from a block until `target` is full. */
  read(handle: number, byteOffset: number, target: ArrayBufferView): void;
  /** Copies `source` into a block. */
  write(handle: number, byteOffset: number, source: ArrayBufferView): void;
  memoryStats(): { liveBytes: number; pooledBytes: number; peakBytes: number };
}

/** The addon of the CPU. */
export interface Addon extends DeviceAddon {
  /** The instruction set of its kernels. */
  readonly isa: "avx512" | "avx2" | "neon" | "baseline";
  /** The instruction sets that this processor can run, best first. */
  readonly availableIsas: Addon["isa"][];
  /** Whether the binary came with the package. */
  readonly prebuilt: boolean;
  getThreadCount(): number;
  setThreadCount(threads: number): void;
  /**
   * Runs encoded kernel calls that lie one after another, and in which a handle is a position in `handles`. Returns
   * false if it stopped early, after a kernel that counted something.
   */
  runPlan(calls: Float64Array, handles: Float64Array): boolean;
  /** `runPlan` on another thread, after the plans started before it. A block that is released meanwhile stays valid. */
  startPlan(calls: Float64Array, handles: Float64Array): Promise<boolean>;
  /** Runs `body` while no other thread of the process is in this function. */
  withProcessLock<Result>(body: () => Result): Result;
}

/** Loads the CPU addon, or throws an error that says what was tried and what to do. */
export function loadAddon(): Addon;
