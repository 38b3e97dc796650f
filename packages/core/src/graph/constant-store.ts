// The plans of one compiled model share their constants, and each is freed when the last plan gives it back.

import type { Tensor } from "../tensor/tensor.js";

/** The constants of one compiled model, by name. */
export type ConstantStore = Map<string, { readonly tensor: Tensor; borrowers: number }>;

/** What one plan has taken from a store. */
export class ConstantLoan {
  readonly #store: ConstantStore;
  readonly #names = new Set<string>();

  constructor(store: ConstantStore) {
    this.#store = store;
  }

  /** The constant with this name. `make` is called if the store has none, and gives memory of its own. */
  borrow(name: string, make: () => Tensor): Tensor {
    const entry = this.#store.get(name) ?? { tensor: make(), borrowers: 0 };
    this.#store.set(name, entry);
    if (!this.#names.has(name)) entry.borrowers++;
    this.#names.add(name);
    return entry.tensor;
  }

  /** The size of all that is borrowed. */
  get bytes(): number {
    return [...this.#names].reduce((sum, name) => sum + (this.#store.get(name)?.tensor.storage.bytes ?? 0), 0);
  }

  /** Gives everything back. */
  end(): void {
    for (const name of this.#names) {
      const entry = this.#store.get(name);
      if (!entry || --entry.borrowers > 0) continue;
      entry.tensor.dispose();
      this.#store.delete(name);
    }
    this.#names.clear();
  }
}
