// What a program can do with tensors besides applying operations. A trace must know of it.

import type { Tensor } from "./tensor.js";

/** Is told before each such step, and may refuse it by throwing. */
export interface Watcher {
  /** `op` is about to copy elements of `tensor` into JavaScript. */
  beforeRead(op: string, tensor: Tensor): void;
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
