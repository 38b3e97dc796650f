// What a program can do with tensors besides applying operations. A trace must know of it.

import type { Tensor } from "./tensor.js";

/** Is told before each such step, and may refuse it by throwing. */
export interface Watcher {
  /** `op` is about to copy elements of `tensor` into JavaScript. */
  beforeRead(op: string, tensor: Tensor): void;
  /** Elements are about to be copied from JavaScript into a tensor. */
  beforeWrite?(): void;
  /** A cache is checking that `tensor` has not changed, so whatever comes from that cache depends on it. */
  noteDependency?(tensor: Tensor): void;
  /** Runs `body` without following its operations. */
  pause?<Result>(body: () => Result): Result;
  /** `op` is about to draw random numbers. */
  beforeDraw(op: string): void;
}

let watcher: Watcher | null = null;

/** The watcher of the code that is running, if it has one. */
export function currentWatcher(): Watcher | null {
  return watcher;
}

/** Runs `body` under `next` in place of the present watcher. */
export function withWatcher<Result>(next: Watcher | null, body: () => Result): Result {
  const outer = watcher;
  watcher = next;
  try {
    return body();
  } finally {
    watcher = outer;
  }
}

/**
 * Fills a cache from weights alone. A trace takes what `build` makes for constants, and learns of those weights when
 * the cache calls `stamp` or `isUnchanged`.
 */
export function outsideTrace<Result>(build: () => Result): Result {
  return watcher?.pause ? watcher.pause(() => withWatcher(null, build)) : build();
}
