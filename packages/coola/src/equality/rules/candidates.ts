/** Up to this many are searched without fingerprints. */
const FEW = 8;

/** The objects among one side's keys or members that still need a partner, which `has` cannot find. */
export class Candidates<Item> {
  readonly #left: Set<Item>;
  readonly #byFingerprint: Map<number, Item[]> | null = null;
  #hasMissed = false;

  constructor(items: readonly Item[], fingerprintOf: (item: Item) => number) {
    this.#left = new Set(items);
    if (items.length <= FEW) return;
    this.#byFingerprint = new Map();
    // In reverse, so that taking the earliest is taking from the end.
    for (const item of items.toReversed()) {
      const fingerprint = fingerprintOf(item);
      const alike = this.#byFingerprint.get(fingerprint);
      if (alike) alike.push(item);
      else this.#byFingerprint.set(fingerprint, [item]);
    }
  }

  /** Those that have not been taken. */
  get left(): Item[] {
    return [...this.#left];
  }

  /** Removes one that `matches`, and says whether there was one. */
  take(fingerprint: () => number, matches: (candidate: Item) => boolean): boolean {
    const alike = this.#byFingerprint?.get(fingerprint()) ?? [];
    const at = alike.findLastIndex((candidate) => this.#left.has(candidate) && matches(candidate));
    if (at >= 0) return this.#left.delete(alike.splice(at, 1)[0]);
    // One miss settles the verdict. Later searches only serve the message, and must not make it quadratic.
    if (this.#hasMissed && this.#byFingerprint) return false;
    // A user's tester may find values equal whose fingerprints differ.
    for (const candidate of this.#left) if (matches(candidate)) return this.#left.delete(candidate);
    this.#hasMissed = true;
    return false;
  }
}
