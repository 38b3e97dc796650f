// Places all intermediates of a plan in one block, so that those which are never alive together share memory.

import type { Backend } from "../../device/backend.js";
import { logAllocations, Storage } from "../../device/storage.js";

const ALIGNMENT = 64;

/** An intermediate: its size, and the first and last steps that use it. */
export interface Lifetime {
  readonly bytes: number;
  readonly first: number;
  readonly last: number;
}

/** The byte offset of each intermediate, and the size that holds them all. */
export interface ArenaLayout {
  readonly offsets: ReadonlyMap<Lifetime, number>;
  readonly bytes: number;
}

/** Takes the largest first, and gives each the lowest place that is free throughout its life. */
export function layOutArena(lifetimes: Iterable<Lifetime>): ArenaLayout {
  /** Ordered by their start. */
  const placed: { lifetime: Lifetime; start: number; end: number }[] = [];
  let bytes = 0;
  for (const lifetime of [...lifetimes].sort((a, b) => b.bytes - a.bytes)) {
    const size = Math.ceil(lifetime.bytes / ALIGNMENT) * ALIGNMENT;
    let start = 0;
    for (const other of placed) {
      if (other.start >= start + size) break;
      if (other.lifetime.first <= lifetime.last && lifetime.first <= other.lifetime.last)
        start = Math.max(start, other.end);
    }
    placed.splice(placed.findLastIndex((other) => other.start <= start) + 1, 0, { lifetime, start, end: start + size });
    bytes = Math.max(bytes, start + size);
  }
  return { offsets: new Map(placed.map(({ lifetime, start }) => [lifetime, start])), bytes };
}

/** The memory of plans that never run at the same time. It grows to the size of the largest. */
export class Arena {
  #storage: Storage | undefined;

  /** A block of at least `bytes`. One that it outgrows stays valid for a plan that is running on it. */
  reserve(backend: Backend, bytes: number): Storage {
    if (this.#storage && this.#storage.bytes >= bytes) return this.#storage;
    this.#storage?.dispose();
    // So that a failed allocation does not leave the freed block here.
    this.#storage = undefined;
    this.#storage = logAllocations(null, () => new Storage(backend, bytes));
    return this.#storage;
  }
}
