import type { Tensor } from "@x/core";
import { checkInteger, checkTensor, readOptions } from "@x/core/internal";
import { Tracker } from "./base.js";
import { forEachBlock } from "./reading.js";
import type { ScalableTrackerOptions, ScalableTrackerState } from "./running.js";
import { EXTREMES_KEYS, Extremes, NO_EXTREMES } from "./summaries.js";

/** The state of an `ExtremaTensorTracker`. */
export type ExtremaTrackerState = Omit<ScalableTrackerState, "total">;

/** Follows the least and the greatest of all the elements that it is given. A NaN reaches both. */
export class ExtremaTensorTracker extends Tracker {
  #count: number;
  #extremes: Extremes;

  constructor(options?: Omit<ScalableTrackerOptions, "total">) {
    super();
    const op = new.target.name;
    const settings = readOptions(op, options, { count: 0, ...NO_EXTREMES });
    this.#count = checkInteger(op, "count", settings.count, 0);
    this.#extremes = Extremes.ofOptions(op, settings);
  }

  get count(): number {
    return this.#count;
  }

  /** Adds every element of `values`. */
  update(values: Tensor): void {
    forEachBlock(checkTensor("update", values, "values"), (block) => this.#extremes.add(block));
    this.#count += values.numel();
  }

  reset(): void {
    this.#count = 0;
    this.#extremes = new Extremes();
  }

  /** The smallest value. */
  min(): number {
    this.checkNotEmpty("minimum");
    return this.#extremes.min;
  }

  /** The largest value. */
  max(): number {
    this.checkNotEmpty("maximum");
    return this.#extremes.max;
  }

  /** The contents, for `loadStateDict`. */
  stateDict(): ExtremaTrackerState {
    return { count: this.count, ...this.#extremes.state() };
  }

  /** Replaces the contents by what `stateDict` gave. */
  loadStateDict(state: ExtremaTrackerState): void {
    const op = "loadStateDict";
    const saved = readOptions(op, state, { count: undefined, ...EXTREMES_KEYS });
    const extremes = Extremes.ofState(op, saved);
    this.#count = checkInteger(op, "count", saved.count, 0);
    this.#extremes = extremes;
  }

  protected pack(): Float64Array {
    return this.#extremes.packBefore([this.count]);
  }

  protected absorb(messages: readonly Float64Array[]): void {
    for (const [count] of this.#extremes.absorbFrom(messages)) this.#count += count;
  }

  protected override contents(): object {
    return this.stateDict();
  }
}
