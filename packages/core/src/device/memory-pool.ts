import type { DeviceAddon } from "@x/native";
import { collector, heapBytes } from "./collector.js";
import { CHECK_INTERVAL, HostMemory } from "./host-memory.js";
import { forgetContainerLimit } from "./memory-limit.js";

const MB = 2 ** 20;
/** Dead results take turns until a collection finds them. More than this falls out of a shared last-level cache. */
const MINOR_INTERVAL = 10 * MB;
/** Beside the work of filling a block of this size, a minor collection is cheap. */
const LARGE_BLOCK = 8 * MB;
const MAJOR_HEADROOM = 192 * MB;
/** A large JS heap is marked less often. Its size says how long that takes, where the clock of a throttled process would not. */
const HEADROOM_PER_HEAP_BYTE = 8;
const MAX_HEADROOM = 2048 * MB;
/** Between training steps, a full collection is worth its time once the bytes in use have grown by this much. */
const GROWTH_BETWEEN_STEPS = 32 * MB;
/** A full collection takes longer with a larger JS heap, so it must then find this many times the heap's size. */
const DEAD_BYTES_PER_HEAP_BYTE = 4;
/** Each block also costs bookkeeping, so tiny ones must bring a collection nearer too. */
const BLOCK_OVERHEAD = 1024;

/**
 * Decides when to look for unreachable blocks. Finalizers never run inside a synchronous loop, so the addon holds a
 * weak reference to each block's owner instead, and polls those after a collection that we ask for.
 */
export class MemoryPool {
  readonly #device: string;
  readonly #addon: DeviceAddon;
  #bytesSinceSweep = 0;
  #majorThreshold = MAJOR_HEADROOM;
  /** Null on a GPU, which reports a shortage in time. */
  readonly #host: HostMemory | null;
  /** Unlike `#bytesSinceSweep`, this counts released blocks too. It starts so that the first block is checked. */
  #bytesSinceCheck = Infinity;
  #isBetweenSteps = false;
  /** The least that has been in use between steps, since a full collection was last made there. */
  #floorBetweenSteps = 0;

  constructor(device: string, addon: DeviceAddon) {
    this.#device = device;
    this.#addon = addon;
    this.#host = device === "cpu" ? new HostMemory(addon, () => this.collectAll()) : null;
  }

  /**
   * Collects if `wanted` more bytes make it time to. Call it before making a block's owner: an object that lives through two minor
   * collections is kept until a major one, so it must not spend one of them before it has a block.
   */
  collectIfDue(wanted: number): void {
    // A large block comes early, so that it can be the last one again, which is still in cache.
    if (this.#bytesSinceSweep >= (wanted < LARGE_BLOCK ? MINOR_INTERVAL : LARGE_BLOCK)) this.#collectRecent();
    if (this.#bytesSinceCheck + wanted < CHECK_INTERVAL) return;
    this.#host?.prepareFor(wanted, this.#bytesSinceCheck === Infinity);
    this.#bytesSinceCheck = 0;
  }

  #collectRecent(): void {
    collector()({ type: "minor" });
    this.#bytesSinceSweep = 0;
    const inUse = this.#addon.sweep(false);
    if (this.#isBetweenSteps) this.#collectLastStep(inUse);
    else if (inUse > this.#majorThreshold) this.collectAll();
  }

  /** Says that a step has let go of its activations, so that the next collection makes sure that they are gone. */
  endStep(): void {
    this.#isBetweenSteps = true;
  }

  /** What a step kept for long is too old for a minor collection, and shows as growth from one step to the next. */
  #collectLastStep(inUse: number): void {
    this.#isBetweenSteps = false;
    const growth = inUse - this.#floorBetweenSteps;
    const hasGrown = growth >= GROWTH_BETWEEN_STEPS && growth >= DEAD_BYTES_PER_HEAP_BYTE * heapBytes();
    const isDue = hasGrown || inUse > this.#majorThreshold;
    this.#floorBetweenSteps = isDue ? this.collectAll() : Math.min(this.#floorBetweenSteps, inUse);
  }

  /** A block that lives as long as `owner` does. Returns its handle. */
  allocate(owner: object, bytes: number): number {
    this.#bytesSinceSweep += bytes + BLOCK_OVERHEAD;
    this.#bytesSinceCheck += bytes + BLOCK_OVERHEAD;
    let handle = this.#addon.allocate(owner, bytes);
    if (handle < 0) {
      this.collectAll();
      handle = this.#addon.allocate(owner, bytes);
    }
    if (handle >= 0) return handle;
    throw new RangeError(this.describeShortage(bytes));
  }

  /** What to say if `bytes` cannot be had even after a collection. */
  describeShortage(bytes: number): string {
    const { liveBytes } = this.#addon.memoryStats();
    return `out of memory: cannot allocate ${bytes} bytes on ${this.#device} with ${liveBytes} in use`;
  }

  /** Returns a block to the pool at once. */
  release(handle: number, bytes: number): void {
    this.#addon.release(handle);
    this.#bytesSinceSweep = Math.max(0, this.#bytesSinceSweep - bytes - BLOCK_OVERHEAD);
  }

  /** Reclaims every block whose owner is unreachable, and returns the bytes still in use. */
  collectAll(): number {
    collector()();
    forgetContainerLimit();
    const headroom = Math.min(MAX_HEADROOM, Math.max(MAJOR_HEADROOM, HEADROOM_PER_HEAP_BYTE * heapBytes()));
    const inUse = this.#addon.sweep(true);
    this.#majorThreshold = 2 * inUse + headroom;
    this.#bytesSinceSweep = 0;
    return inUse;
  }
}
