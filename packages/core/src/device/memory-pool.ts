import type { DeviceAddon } from "@x/native";
import { collector, heapBytes } from "./collector.js";

const MB = 2 ** 20;
/** Dead results take turns until a collection finds them. More than this falls out of a shared last-level cache. */
const MINOR_INTERVAL = 10 * MB;
/** Beside the work of filling a block of this size, a minor collection is cheap. */
const LARGE_BLOCK = 8 * MB;
const MAJOR_HEADROOM = 192 * MB;
/** Extra headroom for each millisecond that a full collection takes, so that a large JS heap is marked less often. */
const HEADROOM_PER_MS = 8 * MB;
const MAX_HEADROOM = 2048 * MB;
/** A full collection is worth its time once this much of the activations that only it can find is dead. */
const DEAD_ACTIVATIONS = 32 * MB;
/** A full collection takes longer with a larger JS heap, so it must then find this many times the heap's size. */
const DEAD_BYTES_PER_HEAP_BYTE = 4;
/** V8 promotes an object that lives through this many minor collections, and only a full one can free it then. */
const PROMOTING_COLLECTIONS = 2;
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
  #lastMajorMs = 0;
  #collections = 0;
  #expectedGarbage = 0;
  #isMajorDue = false;

  constructor(device: string, addon: DeviceAddon) {
    this.#device = device;
    this.#addon = addon;
  }

  /**
   * Collects if `wanted` more bytes make it time to. Call it before making a block's owner: an object that lives through two minor
   * collections is kept until a major one, so it must not spend one of them before it has a block.
   */
  collectIfDue(wanted: number): void {
    if (this.#isMajorDue) this.collectAll();
    // A large block comes early, so that it can be the last one again, which is still in cache.
    if (this.#bytesSinceSweep < (wanted < LARGE_BLOCK ? MINOR_INTERVAL : LARGE_BLOCK)) return;
    collector()({ type: "minor" });
    this.#collections++;
    this.#bytesSinceSweep = 0;
    if (this.#addon.sweep(false) > this.#majorThreshold) this.collectAll();
  }

  /** A clock that tells the age of a block's owner. */
  get collections(): number {
    return this.#collections;
  }

  /**
   * Notes that the owner of a block has probably just become unreachable, to reclaim that before taking more. Returns
   * whether it counted, which it does if it is too old for a minor collection.
   */
  expectGarbage(bytes: number, bornAt: number): boolean {
    if (this.#collections - bornAt < PROMOTING_COLLECTIONS) return false;
    this.#expectedGarbage += bytes;
    this.#isMajorDue ||=
      this.#expectedGarbage >= DEAD_ACTIVATIONS && this.#expectedGarbage >= DEAD_BYTES_PER_HEAP_BYTE * heapBytes();
    return true;
  }

  /** A block that lives as long as `owner` does. Returns its handle. */
  allocate(owner: object, bytes: number): number {
    this.#bytesSinceSweep += bytes + BLOCK_OVERHEAD;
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

  /** Reclaims every block whose owner is unreachable. */
  collectAll(): void {
    const collect = collector();
    const start = performance.now();
    collect();
    this.#collections += PROMOTING_COLLECTIONS;
    const elapsed = performance.now() - start;
    // One slow collection may only mean a busy machine.
    const typical = Math.min(elapsed, this.#lastMajorMs);
    this.#lastMajorMs = elapsed;
    const headroom = Math.min(MAX_HEADROOM, Math.max(MAJOR_HEADROOM, typical * HEADROOM_PER_MS));
    this.#majorThreshold = 2 * this.#addon.sweep(true) + headroom;
    this.#bytesSinceSweep = 0;
    this.#expectedGarbage = 0;
    this.#isMajorDue = false;
  }
}
