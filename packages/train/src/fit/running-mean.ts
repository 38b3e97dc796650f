import { gatherValues } from "@x/core/internal";

/** A mean over the samples of all ranks. */
export class RunningMean {
  #sum = 0;
  #count = 0;

  /** Adds the mean of `count` samples. That of none is NaN, and adds nothing. */
  add(mean: number, count: number): void {
    if (count > 0) this.#sum += mean * count;
    this.#count += count;
  }

  /** The mean on this rank alone. */
  get own(): number {
    return this.#sum / this.#count;
  }

  /** The mean on all ranks, each of which must ask for it. */
  overall(): number {
    const parts = gatherValues("fit()", this.stateDict());
    return parts.reduce((sum, part) => sum + part.sum, 0) / parts.reduce((sum, part) => sum + part.count, 0);
  }

  stateDict(): { sum: number; count: number } {
    return { sum: this.#sum, count: this.#count };
  }

  /** Adds the samples that another one had. */
  merge({ sum, count }: { sum: number; count: number }): void {
    this.#sum += sum;
    this.#count += count;
  }
}
