import { TypedArrayReducer } from "@x/coola/reducer";
import { type DType, type QuantileOptions, Tensor, tensor } from "@x/core";
import { DTYPES, isFloating, readOptions, withTemporaries } from "@x/core/internal";
import { Tracker } from "./base.js";
import { ExactSum } from "./exact-sum.js";
import { readFloat64 } from "./reading.js";

/** The state of a `TensorTracker`. */
export interface TensorTrackerState {
  /** Every value, as a vector: in their dtype if they all had the same, and otherwise in float64. */
  values: Tensor;
}

const reducer = new TypedArrayReducer();

/** Keeps a copy of every element that it is given, for the median, the quantiles and the spread. NaN reaches all. */
export class TensorTracker extends Tracker {
  #buffer = new Float64Array(0);
  #count = 0;
  #dtype: DType = "float32";
  #sorted: Float64Array | null = null;

  constructor(options?: Partial<TensorTrackerState>) {
    super();
    const { values } = readOptions(new.target.name, options, { values: undefined });
    if (values !== undefined) this.#append(readFloat64(new.target.name, values), values.dtype);
  }

  get count(): number {
    return this.#count;
  }

  /** Adds every element of `values`. */
  update(values: Tensor): void {
    this.#append(readFloat64("update", values), values.dtype);
  }

  reset(): void {
    [this.#buffer, this.#count, this.#dtype, this.#sorted] = [new Float64Array(0), 0, "float32", null];
  }

  /** The sum of the values. */
  sum(): number {
    this.checkNotEmpty("sum");
    return new ExactSum().add(this.#values()).value;
  }

  /** The mean of the values. */
  mean(): number {
    this.checkNotEmpty("mean");
    return this.sum() / this.count;
  }

  /** Another name for `mean`. */
  average(): number {
    return this.mean();
  }

  /** The smallest value. */
  min(): number {
    return this.#ranked("minimum", 0);
  }

  /** The largest value. */
  max(): number {
    return this.#ranked("maximum", this.count - 1);
  }

  /** The lower middle value. */
  median(): number {
    return this.#ranked("median", Math.floor((this.count - 1) / 2));
  }

  /** The standard deviation, dividing by n − 1. NaN for one value. */
  std(): number {
    // In sorted order, so that the rounding does not depend on the order of the batches.
    return reducer.std(this.#inOrder("standard deviation"));
  }

  /** The quantiles at `q`, as `Tensor.quantile` gives them: float64 for float64 or integer values, else float32. */
  quantile(q: number | readonly number[] | Tensor, options?: Pick<QuantileOptions, "interpolation">): Tensor {
    const { interpolation } = readOptions("quantile", options, { interpolation: "linear" });
    const sorted = this.#inOrder("quantiles");
    const dtype = isFloating(this.#dtype) && this.#dtype !== "float64" ? "float32" : "float64";
    return withTemporaries(() => {
      const levels = q instanceof Tensor ? q.to({ dtype, device: "cpu" }) : tensor(q, { dtype, device: "cpu" });
      return tensor(sorted, { dtype, device: "cpu" }).quantile(levels, { interpolation });
    });
  }

  /** @internal The linear quantiles in float64, whatever the dtype of the values. */
  float64Quantiles(quantiles: readonly number[]): number[] {
    return quantiles.length === 0 ? [] : reducer.quantile(this.#inOrder("quantiles"), quantiles);
  }

  /** @internal The values in rising order, in an array that must not be changed. */
  sortedValues(): Float64Array {
    this.#sorted ??= this.#values().toSorted();
    return this.#sorted;
  }

  /** The contents, for `loadStateDict`. */
  stateDict(): TensorTrackerState {
    return { values: tensor(this.#values(), { dtype: this.#dtype }) };
  }

  /** Replaces the contents by what `stateDict` gave. */
  loadStateDict(state: TensorTrackerState): void {
    const values = readOptions("loadStateDict", state, { values: undefined }).values as Tensor;
    const elements = readFloat64("loadStateDict", values);
    this.reset();
    this.#append(elements, values.dtype);
  }

  protected pack(): Float64Array {
    const message = new Float64Array(1 + this.count);
    message[0] = DTYPES.indexOf(this.#dtype);
    message.set(this.#values(), 1);
    return message;
  }

  protected absorb(messages: readonly Float64Array[]): void {
    for (const message of messages) this.#append(message.subarray(1), DTYPES[message[0]]);
  }

  protected override contents(): object {
    return { dtype: this.#dtype, values: this.#values() };
  }

  protected override printedFields(): object {
    return { count: this.count };
  }

  #values(): Float64Array {
    return this.#buffer.subarray(0, this.#count);
  }

  #append(values: Float64Array, dtype: DType): void {
    if (values.length === 0) return;
    const count = this.#count + values.length;
    if (count > this.#buffer.length) {
      const grown = new Float64Array(Math.max(count, Math.ceil(1.5 * this.#count)));
      grown.set(this.#values());
      this.#buffer = grown;
    }
    this.#buffer.set(values, this.#count);
    this.#dtype = this.#count === 0 || dtype === this.#dtype ? dtype : "float64";
    this.#count = count;
    this.#sorted = null;
  }

  #inOrder(statistic: string): Float64Array {
    this.checkNotEmpty(statistic);
    return this.sortedValues();
  }

  #ranked(statistic: string, rank: number): number {
    const sorted = this.#inOrder(statistic);
    return Number.isNaN(sorted[sorted.length - 1]) ? Number.NaN : sorted[rank];
  }
}
