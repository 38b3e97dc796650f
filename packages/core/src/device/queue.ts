import type { GpuAddon } from "./gpu.js";

/** The work that a GPU has been given, and does in the background. */
export class WorkQueue {
  readonly #addon: GpuAddon;
  readonly #messages = new Map<string, number>();

  constructor(addon: GpuAddon) {
    this.#addon = addon;
  }

  /** Waits for all of it, and throws if some of it failed. */
  synchronize(): void {
    this.#addon.synchronize();
  }

  /** The number by which a kernel can fail with `message`. Each text is kept for good. */
  messageNumber(message: string): number {
    const number = this.#messages.get(message) ?? this.#addon.addMessage(message);
    this.#messages.set(message, number);
    return number;
  }
}
