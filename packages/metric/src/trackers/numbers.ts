// Trackers of plain numbers, such as the loss of each step.
import { TypedArrayReducer } from "@x/coola/reducer";
import { checkInteger, checkNumber, readOptions } from "@x/core/internal";
import { EmptyTrackerError } from "../errors.js";
import { Tracker } from "./base.js";
import { RecentValues, readNumbers } from "./recent-values.js";
import type { MeanTrackerState, ScalableTrackerOptions, ScalableTrackerState } from "./running.js";
import { EXTREMES_KEYS, Extremes, NO_EXTREMES, NO_TOTALS, TOTALS_KEYS, Totals } from "./summaries.js";

/** Follows the sum and the mean of numbers. The sum is exact until it is read. */
abstract class NumberTracker extends Tracker {
  /** @internal */
  protected totals: Totals;

  constructor(start: MeanTrackerState) {
    super();
    this.totals = new Totals(new.target.name, start);
  }

  get count(): number {
    return this.totals.count;
  }

  /** The sum so far; 0 for none. */
  get total(): number {
    return this.totals.sum.value;
  }

  reset(): void {
    this.totals = new Totals("reset", NO_TOTALS);
  }

  /** The sum of all the values. */
  sum(): number {
    this.checkNotEmpty("sum");
    return this.total;
  }

  /** The mean of all the values. */
  average(): number {
    this.checkNotEmpty("average");
    return this.total / this.count;
  }

  /** The contents, for `loadStateDict`. The total is rounded to float64. */
  stateDict(): MeanTrackerState {
    return { count: this.count, total: this.total };
  }

  protected pack(): Float64Array {
    return this.totals.pack();
  }

  protected absorb(messages: readonly Float64Array[]): void {
    this.totals.absorb(messages);
  }

  protected override contents(): object {
    return this.stateDict();
  }
}

/** Follows a mean in which each number stands for some examples, as the loss of a batch does. */
export class AverageTracker extends NumberTracker {
  constructor(options?: Partial<MeanTrackerState>) {
    super(readOptions(new.target.name, options, NO_TOTALS));
  }

  /** Adds `value` once for each of `numExamples`, by default 1. */
  update(value: number, options?: { numExamples?: number }): void {
    const { numExamples } = readOptions("update", options, { numExamples: 1 });
    checkNumber("update", "the value", value);
    // The mean of an empty batch is NaN, and must add nothing.
    if (checkInteger("update", "numExamples", numExamples, 0) === 0) return;
    this.totals.add(numExamples, Float64Array.of(value * numExamples));
  }

  /** Replaces the contents by what `stateDict` gave. */
  loadStateDict(state: MeanTrackerState): void {
    this.totals = new Totals("loadStateDict", readOptions("loadStateDict", state, TOTALS_KEYS));
  }
}

/** What a `ScalarTracker` starts from. */
export interface ScalarTrackerOptions extends ScalableTrackerOptions {
  /** The last values, oldest first. */
  values?: readonly number[];
  /** How many of the last values are kept. Default 100. */
  maxSize?: number;
}

/** The state of a `ScalarTracker`. */
export interface ScalarTrackerState extends ScalableTrackerState {
  values: number[];
}

const reducer = new TypedArrayReducer();

/**
 * Follows the sum, the mean and the extremes of all the numbers that it is given, and the median and the spread of the
 * last ones. Merging keeps only this tracker's last values.
 */
export class ScalarTracker extends NumberTracker {
  #extremes: Extremes;
  #recent: RecentValues;

  constructor(options?: ScalarTrackerOptions) {
    const op = new.target.name;
    const settings = readOptions(op, options, { ...NO_TOTALS, ...NO_EXTREMES, values: [], maxSize: 100 });
    super(settings);
    this.#extremes = Extremes.ofOptions(op, settings);
    this.#recent = new RecentValues(checkInteger(op, "maxSize", settings.maxSize, 1), readNumbers(op, settings.values));
  }

  /** How many of the last values are kept. */
  get maxSize(): number {
    return this.#recent.capacity;
  }

  /** A copy of the last values, oldest first. */
  get values(): number[] {
    return this.#recent.toArray();
  }

  /** Adds one value. */
  update(value: number): void {
    this.updateSequence([checkNumber("update", "the value", value)]);
  }

  /** Adds values in order. */
  updateSequence(values: readonly number[]): void {
    const numbers = readNumbers("updateSequence", values);
    this.totals.add(numbers.length, numbers);
    this.#extremes.add(numbers);
    this.#recent.add(numbers);
  }

  override reset(): void {
    super.reset();
    this.#extremes = new Extremes();
    this.#recent = new RecentValues(this.maxSize, []);
  }

  /** The smallest of all the values. */
  min(): number {
    this.checkNotEmpty("minimum");
    return this.#extremes.min;
  }

  /** The largest of all the values. */
  max(): number {
    this.checkNotEmpty("maximum");
    return this.#extremes.max;
  }

  /** The lower middle one of the last values. */
  median(): number {
    const sorted = this.#sortedValues("median");
    return Number.isNaN(sorted.at(-1)) ? Number.NaN : sorted[Math.floor((sorted.length - 1) / 2)];
  }

  /** The standard deviation of the last values, dividing by n − 1. NaN for one value. */
  std(): number {
    return reducer.std(this.#sortedValues("standard deviation"));
  }

  override stateDict(): ScalarTrackerState {
    return { ...super.stateDict(), ...this.#extremes.state(), values: this.values };
  }

  /** Replaces the contents by what `stateDict` gave. `maxSize` stays. */
  loadStateDict(state: ScalarTrackerState): void {
    const op = "loadStateDict";
    const saved = readOptions(op, state, { ...TOTALS_KEYS, ...EXTREMES_KEYS, values: undefined });
    const extremes = Extremes.ofState(op, saved);
    const values = readNumbers(op, saved.values);
    this.totals = new Totals(op, saved);
    this.#extremes = extremes;
    this.#recent = new RecentValues(this.maxSize, values);
  }

  protected override pack(): Float64Array {
    return this.#extremes.packBefore(super.pack());
  }

  protected override absorb(messages: readonly Float64Array[]): void {
    super.absorb(this.#extremes.absorbFrom(messages));
  }

  // No message holds the last values, so a copy or a merged tracker starts with them.
  protected override createEmpty(): this {
    return Reflect.construct(this.constructor, [{ maxSize: this.maxSize, values: this.values }]);
  }

  protected override contents(): object {
    return { ...super.contents(), maxSize: this.maxSize };
  }

  #sortedValues(statistic: string): Float64Array {
    const values = Float64Array.from(this.values);
    if (values.length > 0) return values.sort();
    throw new EmptyTrackerError(`${this.constructor.name} holds no recent values, so it has no ${statistic}`);
  }
}
