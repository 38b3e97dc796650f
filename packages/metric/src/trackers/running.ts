// Trackers of statistics that need constant memory.
import type { Tensor } from "@x/core";
import { checkTensor, readOptions, withTemporaries } from "@x/core/internal";
import { Tracker } from "./base.js";
import { forEachBlock } from "./reading.js";
import { EXTREMES_KEYS, Extremes, NO_EXTREMES, NO_TOTALS, TOTALS_KEYS, Totals } from "./summaries.js";

/** The state of a `MeanTensorTracker`. */
export interface MeanTrackerState {
  count: number;
  total: number;
}

/** The state of a `ScalableTensorTracker`. */
export interface ScalableTrackerState extends MeanTrackerState {
  min_value: number;
  max_value: number;
}

/** What a `ScalableTensorTracker` starts from. */
export interface ScalableTrackerOptions extends Partial<MeanTrackerState> {
  minValue?: number;
  maxValue?: number;
}

/** Follows the sum and the mean of all the elements that it is given. The sum is exact until it is read. */
export class MeanTensorTracker extends Tracker {
  #totals: Totals;

  constructor(options?: Partial<MeanTrackerState>) {
    super();
    this.#totals = new Totals(new.target.name, readOptions(new.target.name, options, NO_TOTALS));
  }

  get count(): number {
    return this.#totals.count;
  }

  /** The sum so far; 0 for none. */
  get total(): number {
    return this.#totals.sum.value;
  }

  /** Adds every element of `values`. */
  update(values: Tensor): void {
    if (checkTensor("update", values, "values").dtype !== "bool") forEachBlock(values, (block) => this.add(block));
    else this.#totals.add(values.numel(), Float64Array.of(withTemporaries(() => values.sum().item())));
  }

  reset(): void {
    this.#totals = new Totals("reset", NO_TOTALS);
  }

  /** The sum of the values. */
  sum(): number {
    this.checkNotEmpty("sum");
    return this.total;
  }

  /** The mean of the values. */
  mean(): number {
    this.checkNotEmpty("mean");
    return this.total / this.count;
  }

  /** Another name for `mean`. */
  average(): number {
    return this.mean();
  }

  /** The contents, for `loadStateDict`. The total is rounded to float64. */
  stateDict(): MeanTrackerState {
    return { count: this.count, total: this.total };
  }

  /** Replaces the contents by what `stateDict` gave. */
  loadStateDict(state: MeanTrackerState): void {
    this.#totals = new Totals("loadStateDict", readOptions("loadStateDict", state, TOTALS_KEYS));
  }

  protected add(values: Float64Array): void {
    this.#totals.add(values.length, values);
  }

  protected pack(): Float64Array {
    return this.#totals.pack();
  }

  protected absorb(messages: readonly Float64Array[]): void {
    this.#totals.absorb(messages);
  }

  protected override contents(): object {
    return this.stateDict();
  }
}

/** Follows the sum, the mean and the extremes of all the elements that it is given. A NaN reaches all four. */
export class ScalableTensorTracker extends MeanTensorTracker {
  #extremes: Extremes;

  constructor(options?: ScalableTrackerOptions) {
    const op = new.target.name;
    const { count, total, ...extremes } = readOptions(op, options, { ...NO_TOTALS, ...NO_EXTREMES });
    super({ count, total });
    this.#extremes = Extremes.ofOptions(op, extremes);
  }

  override update(values: Tensor): void {
    forEachBlock(checkTensor("update", values, "values"), (block) => this.add(block));
  }

  override reset(): void {
    super.reset();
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

  override stateDict(): ScalableTrackerState {
    return { ...super.stateDict(), ...this.#extremes.state() };
  }

  override loadStateDict(state: ScalableTrackerState): void {
    const op = "loadStateDict";
    const { count, total, ...saved } = readOptions(op, state, { ...TOTALS_KEYS, ...EXTREMES_KEYS });
    const extremes = Extremes.ofState(op, saved);
    super.loadStateDict({ count, total } as MeanTrackerState);
    this.#extremes = extremes;
  }

  protected override add(values: Float64Array): void {
    super.add(values);
    this.#extremes.add(values);
  }

  protected override pack(): Float64Array {
    return this.#extremes.packBefore(super.pack());
  }

  protected override absorb(messages: readonly Float64Array[]): void {
    super.absorb(this.#extremes.absorbFrom(messages));
  }
}
