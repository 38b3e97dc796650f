import { setImmediate as yieldToEvents } from "node:timers/promises";
import { gatherValues } from "@x/core/internal";

const SIGNALS = ["SIGINT", "SIGTERM"] as const;

/** Turns Ctrl-C, or an abort, into a stop between two batches that all ranks agree on. */
export class Interruption {
  readonly #signal: AbortSignal | undefined;
  #wasSignalled = false;
  readonly #onSignal = (): void => {
    this.#wasSignalled = true;
  };

  /** Ctrl-C is caught only if `catchesCtrlC`, since without a checkpoint there is nothing to finish. */
  constructor(signal: AbortSignal | undefined, catchesCtrlC: boolean) {
    this.#signal = signal;
    if (catchesCtrlC) for (const name of SIGNALS) process.on(name, this.#onSignal);
  }

  /** Lets the event loop run, and says whether to stop. */
  async isDue(): Promise<boolean> {
    await yieldToEvents();
    return gatherValues("fit()", this.#wasSignalled || this.#signal?.aborted === true).includes(true);
  }

  /** Gives Ctrl-C its usual meaning again. */
  end(): void {
    for (const name of SIGNALS) process.off(name, this.#onSignal);
  }
}
