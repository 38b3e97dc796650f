import type { Storage } from "../device/storage.js";
import { logAllocations, madeFromNowOn } from "../device/storage.js";
import type { OpCall } from "../dispatch/intercept.js";
import { interceptOps } from "../dispatch/intercept.js";
import { copyKernel, copyOf } from "../dispatch/operands.js";
import type { Generator, GeneratorState } from "../tensor/generator.js";
import { logDraws } from "../tensor/generator.js";
import { Tensor } from "../tensor/tensor.js";

/** All the memory of a storage. */
function bytesOf(storage: Storage): Tensor {
  return new Tensor(storage, "uint8", [storage.bytes], [1], 0);
}

/** Notes what a function takes from outside itself, so that it can be run again as it ran, and leave no trace. */
export class Replay {
  /** Whether the function made this memory itself. */
  readonly isOwn = madeFromNowOn();
  /** The version of each outside storage that it only read. */
  readonly #read = new Map<Storage, number>();
  /** The earlier contents of each that it wrote to, such as the running statistics of a batch norm. */
  readonly #overwritten = new Map<Storage, Tensor>();
  readonly #draws = new Map<Generator, GeneratorState>();

  /** Runs the function for the first time. */
  observe<Result>(body: () => Result): Result {
    const stop = interceptOps((call, proceed) => {
      this.#note(call);
      return proceed();
    });
    try {
      return logDraws(this.#draws, body);
    } finally {
      stop();
    }
  }

  #note({ inputs, written }: OpCall): void {
    for (const { storage } of written) {
      if (this.isOwn(storage) || this.#overwritten.has(storage)) continue;
      this.#overwritten.set(
        storage,
        logAllocations(null, () => copyOf(bytesOf(storage))),
      );
      this.#read.delete(storage);
    }
    for (const input of inputs) {
      if (!(input instanceof Tensor) || this.isOwn(input.storage) || this.overwrote(input)) continue;
      this.#read.set(input.storage, input.storage.version);
    }
  }

  /** Whether the function wrote to the memory of `tensor`. */
  overwrote(tensor: Tensor): boolean {
    return this.#overwritten.has(tensor.storage);
  }

  /** Whether all that the function read is still as it was. */
  get isPossible(): boolean {
    for (const [storage, version] of this.#read) if (storage.version !== version || storage.disposed) return false;
    return true;
  }

  /** Runs the function again, with the same random numbers and contents of memory, and then restores the present ones. */
  repeat(body: () => void): void {
    const restorers: (() => void)[] = [];
    for (const [generator, first] of this.#draws) {
      const present = generator.getState();
      restorers.push(() => generator.setState(present));
      generator.setState(first);
    }
    for (const [storage, earlier] of this.#overwritten) {
      const { version } = storage;
      const present = copyOf(bytesOf(storage));
      restorers.push(() => {
        copyKernel(bytesOf(storage), present);
        storage.version = version;
      });
      copyKernel(bytesOf(storage), earlier);
    }
    try {
      body();
    } finally {
      for (const restore of restorers) restore();
    }
  }
}
