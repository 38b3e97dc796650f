// What only the CPU's memory needs: the process has a limit, and shares the machine with others.

import type { DeviceAddon } from "@x/native";
import { checkCollector, heapBytes } from "./collector.js";
import { getMemoryLimit } from "./memory-limit.js";
import { QuietWatch } from "./quiet-watch.js";

const MB = 2 ** 20;
/** The resident size is looked at each time that this much has been handed out. */
export const CHECK_INTERVAL = 8 * MB;
/** What is left below the limit for that interval, for the JavaScript heap and for kernels' working space. */
const RESERVE = { share: 0.1, least: 32 * MB };
/** While live tensors alone fill the limit, this share of it is handed out between full collections. */
const GROWTH_SHARE = 1 / 32;
/** Less than this is not worth a quiet process's time. */
const NEGLIGIBLE = 32 * MB;
/** The idle memory that a quiet process keeps, for small work that comes now and then. */
const KEPT_WHEN_QUIET = 16 * MB;
/** A quiet process is collected this rarely in the end. Marking takes about 1 ms a megabyte, so that is 0.1% of a core. */
const LONGEST_PAUSE = { least: 30_000, perHeapByte: 1000 / MB };

/** Keeps the process under its memory limit, and gives memory back when it goes quiet. */
export class HostMemory {
  readonly #addon: DeviceAddon;
  readonly #collectAll: () => unknown;
  readonly #quiet = new QuietWatch(() => this.#releaseWhileQuiet());
  /** What the last collection for the limit's sake left, or the least that has been in use since. */
  #floor = 0;

  constructor(addon: DeviceAddon, collectAll: () => unknown) {
    this.#addon = addon;
    this.#collectAll = collectAll;
  }

  /** Called before the first block, and then at each `CHECK_INTERVAL`, with the size of the next block. */
  prepareFor(wanted: number, isFirst: boolean): void {
    const limit = getMemoryLimit();
    if (isFirst) checkCollector();
    if (isFirst && wanted < CHECK_INTERVAL) return;
    this.#quiet.noteActivity();
    if (limit < Infinity) this.#makeRoom(wanted, limit);
  }

  #makeRoom(wanted: number, limit: number): void {
    const ceiling = limit - Math.max(RESERVE.share * limit, RESERVE.least) - wanted;
    const roomForIdle = (): number => ceiling - (process.memoryUsage.rss() - this.#addon.memoryStats().pooledBytes);
    const { liveBytes, pooledBytes } = this.#addon.memoryStats();
    this.#floor = Math.min(this.#floor, liveBytes);
    let room = roomForIdle();
    if (room >= pooledBytes) return;
    if (room < 0 && liveBytes + wanted - this.#floor >= GROWTH_SHARE * limit) {
      this.#collectAll();
      this.#floor = this.#addon.memoryStats().liveBytes;
      room = roomForIdle();
    }
    this.#addon.trim(Math.max(0, Math.floor(room)));
  }

  /** Tensors can be dropped at any time without a sign, so this goes on for as long as they hold much. */
  #releaseWhileQuiet(): number {
    const heap = heapBytes();
    const held = this.#addon.sweep(true);
    if (held >= Math.max(NEGLIGIBLE, heap)) this.#collectAll();
    this.#addon.trim(KEPT_WHEN_QUIET);
    if (this.#addon.memoryStats().liveBytes < NEGLIGIBLE) return 0;
    return Math.max(LONGEST_PAUSE.least, LONGEST_PAUSE.perHeapByte * heap);
  }
}
