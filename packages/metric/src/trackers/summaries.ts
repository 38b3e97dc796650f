// The constant-size summaries that trackers are made of. Each checks what it is built from, naming `op`.
import { checkInteger, checkNumber } from "@x/core/internal";
import { ExactSum } from "./exact-sum.js";

/** How many values there were, and their exact sum. */
export class Totals {
  count: number;
  readonly sum: ExactSum;

  constructor(op: string, { count, total }: { count?: number; total?: number }) {
    this.sum = new ExactSum().add(Float64Array.of(checkNumber(op, "total", total)));
    this.count = checkInteger(op, "count", count, 0);
  }

  /** Adds `count` values whose sum is that of `terms`. */
  add(count: number, terms: Float64Array): void {
    this.count += count;
    this.sum.add(terms);
  }

  pack(): Float64Array {
    return Float64Array.of(this.count, ...this.sum.terms());
  }

  absorb(messages: readonly Float64Array[]): void {
    for (const message of messages) this.add(message[0], message.subarray(1));
  }
}

/** The least and the greatest value. A NaN reaches both. */
export class Extremes {
  min: number = Infinity;
  max: number = -Infinity;

  /** From a constructor's options. */
  static ofOptions(op: string, { minValue, maxValue }: { minValue: number; maxValue: number }): Extremes {
    return new Extremes().widen(checkNumber(op, "minValue", minValue), checkNumber(op, "maxValue", maxValue));
  }

  /** From a saved state. */
  static ofState(op: string, { min_value, max_value }: { min_value?: number; max_value?: number }): Extremes {
    return new Extremes().widen(checkNumber(op, "min_value", min_value), checkNumber(op, "max_value", max_value));
  }

  widen(min: number, max: number): this {
    this.min = Math.min(this.min, min);
    this.max = Math.max(this.max, max);
    return this;
  }

  add(values: Float64Array): void {
    let { min, max } = this;
    for (let at = 0; at < values.length; at++) {
      min = Math.min(min, values[at]);
      max = Math.max(max, values[at]);
    }
    this.widen(min, max);
  }

  state(): { min_value: number; max_value: number } {
    return { min_value: this.min, max_value: this.max };
  }

  /** A message that holds these extremes, and then `rest`. */
  packBefore(rest: Iterable<number>): Float64Array {
    return Float64Array.of(this.min, this.max, ...rest);
  }

  /** Takes in the extremes of such messages, and gives the rest of each. */
  absorbFrom(messages: readonly Float64Array[]): Float64Array[] {
    for (const [min, max] of messages) this.widen(min, max);
    return messages.map((message) => message.subarray(2));
  }
}

/** The options of a tracker that has seen nothing. */
export const NO_TOTALS = { count: 0, total: 0 };
/** The extremes of nothing, as options. */
export const NO_EXTREMES = { minValue: Infinity, maxValue: -Infinity };
/** The keys of `Totals` in a state, none of which has a default. */
export const TOTALS_KEYS = { count: undefined, total: undefined };
/** The keys of `Extremes` in a state, neither of which has a default. */
export const EXTREMES_KEYS = { min_value: undefined, max_value: undefined };
