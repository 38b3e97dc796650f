// These depend on the order of their values, so they cannot be merged.
import { checkInteger, checkNumber, checkRange, readOptions } from "@x/core/internal";
import { Accumulator } from "../accumulator.js";
import { EmptyTrackerError } from "../errors.js";
import { ExactSum } from "./exact-sum.js";
import { RecentValues, readNumbers } from "./recent-values.js";

/** Smooths a sequence of numbers. */
abstract class Smoother<State extends object> extends Accumulator {
  /** How many values the average covers. */
  abstract get count(): number;

  /** The options and the contents, for `loadStateDict`. */
  abstract stateDict(): State;

  /** Replaces the options and the contents by what `stateDict` gave. */
  abstract loadStateDict(state: State): void;

  /** The average of at least one value. */
  protected abstract smooth(): number;

  /** The smoothed value. */
  smoothedAverage(): number {
    if (this.count > 0) return this.smooth();
    throw new EmptyTrackerError(`${this.constructor.name} is empty, so it has no average`);
  }

  /** An independent copy. */
  clone(): this {
    const copy: this = Reflect.construct(this.constructor, []);
    copy.loadStateDict(this.stateDict());
    return copy;
  }

  protected override contents(): object {
    return this.stateDict();
  }
}

/** What a `MovingAverage` starts from. */
export interface MovingAverageOptions {
  /** The last values, oldest first. */
  values?: readonly number[];
  /** How many of the last values are averaged. Default 20. */
  windowSize?: number;
}

/** The state of a `MovingAverage`. */
export interface MovingAverageState {
  values: number[];
  window_size: number;
}

/** The mean of the last `windowSize` numbers. */
export class MovingAverage extends Smoother<MovingAverageState> {
  #recent: RecentValues;

  constructor(options?: MovingAverageOptions) {
    super();
    const op = new.target.name;
    const { values, windowSize } = readOptions(op, options, { values: [], windowSize: 20 });
    this.#recent = new RecentValues(checkInteger(op, "windowSize", windowSize, 1), readNumbers(op, values));
  }

  get count(): number {
    return this.#recent.size;
  }

  /** How many of the last values are averaged. */
  get windowSize(): number {
    return this.#recent.capacity;
  }

  /** A copy of the values in the window, oldest first. */
  get values(): number[] {
    return this.#recent.toArray();
  }

  /** Adds one value. */
  update(value: number): void {
    this.#recent.add([checkNumber("update", "the value", value)]);
  }

  /** Forgets all that it has seen. */
  reset(): void {
    this.#recent = new RecentValues(this.windowSize, []);
  }

  stateDict(): MovingAverageState {
    return { values: this.values, window_size: this.windowSize };
  }

  loadStateDict(state: MovingAverageState): void {
    const op = "loadStateDict";
    const { values, window_size } = readOptions(op, state, { values: undefined, window_size: undefined });
    this.#recent = new RecentValues(checkInteger(op, "window_size", window_size, 1), readNumbers(op, values));
  }

  protected smooth(): number {
    return new ExactSum().add(Float64Array.from(this.values)).value / this.count;
  }
}

/** What an `ExponentialMovingAverage` starts from. */
export interface ExponentialMovingAverageOptions {
  /** The share of the average that each update keeps, from 0 to 1. Default 0.98. */
  alpha?: number;
  /** Default 0. */
  count?: number;
  /** Default 0. */
  smoothedAverage?: number;
}

/** The state of an `ExponentialMovingAverage`. */
export interface ExponentialMovingAverageState {
  alpha: number;
  count: number;
  smoothed_average: number;
}

function checkedState(op: string, alpha: unknown, count: unknown, average: unknown): ExponentialMovingAverageState {
  return {
    alpha: checkRange(op, "alpha", alpha, 0, 1),
    count: checkInteger(op, "count", count, 0),
    smoothed_average: checkNumber(op, "the smoothed average", average),
  };
}

/** Sets s to α · s + (1 − α) · x for each number x. It starts at 0, and does not correct for that. */
export class ExponentialMovingAverage extends Smoother<ExponentialMovingAverageState> {
  #state: ExponentialMovingAverageState;

  constructor(options?: ExponentialMovingAverageOptions) {
    super();
    const op = new.target.name;
    const { alpha, count, smoothedAverage } = readOptions(op, options, { alpha: 0.98, count: 0, smoothedAverage: 0 });
    this.#state = checkedState(op, alpha, count, smoothedAverage);
  }

  get count(): number {
    return this.#state.count;
  }

  /** Adds one value. */
  update(value: number): void {
    const { alpha, count, smoothed_average: average } = this.#state;
    const added = (1 - alpha) * checkNumber("update", "the value", value);
    this.#state = { alpha, count: count + 1, smoothed_average: alpha * average + added };
  }

  /** Forgets all that it has seen, and goes back to 0. */
  reset(): void {
    this.#state = { ...this.#state, count: 0, smoothed_average: 0 };
  }

  stateDict(): ExponentialMovingAverageState {
    return { ...this.#state };
  }

  loadStateDict(state: ExponentialMovingAverageState): void {
    const op = "loadStateDict";
    const saved = readOptions(op, state, { alpha: undefined, count: undefined, smoothed_average: undefined });
    this.#state = checkedState(op, saved.alpha, saved.count, saved.smoothed_average);
  }

  protected smooth(): number {
    return this.#state.smoothed_average;
  }
}
