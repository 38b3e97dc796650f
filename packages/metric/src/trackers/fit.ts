import { Tracker } from "./base.js";
import { ExactSum } from "./exact-sum.js";

/** Multiplying by this and subtracting cuts a float64 into two halves whose products are exact (Veltkamp). */
const SPLITTER = 2 ** 27 + 1;

function highHalf(value: number): number {
  const scaled = SPLITTER * value;
  return scaled - (scaled - value);
}

/** For each i, the rounded a[i] · b[i] and what the rounding lost. They add up to exactly the dot product. */
function productTerms(a: ArrayLike<number>, b: ArrayLike<number>): Float64Array {
  const terms = new Float64Array(2 * a.length);
  for (let at = 0; at < a.length; at++) {
    const product = a[at] * b[at];
    const aHigh = highHalf(a[at]);
    const bHigh = highHalf(b[at]);
    const aLow = a[at] - aHigh;
    const bLow = b[at] - bHigh;
    terms[2 * at] = product;
    terms[2 * at + 1] = aHigh * bHigh - product + aHigh * bLow + aLow * bHigh + aLow * bLow;
  }
  return terms;
}

/**
 * Follows Σ(p − t)² and Σ(t − mean t)². The second is a small difference of large sums if the targets lie far from
 * zero, so those sums and their products are kept without any rounding.
 */
export class FitTracker extends Tracker {
  #count = 0;
  #squaredErrors = new ExactSum();
  #targets = new ExactSum();
  #squaredTargets = new ExactSum();

  get count(): number {
    return this.#count;
  }

  /** Σ(p − t)² */
  get residual(): number {
    return this.#squaredErrors.value;
  }

  /** Σ(t − mean t)² */
  get scatter(): number {
    const scaled = new ExactSum();
    const addMultiple = (terms: readonly number[], factor: number): void => {
      scaled.add(productTerms(terms, Array(terms.length).fill(factor)));
    };
    const targets = this.#targets.terms();
    addMultiple(this.#squaredTargets.terms(), this.count);
    for (const term of targets) addMultiple(targets, -term);
    return scaled.value / this.count;
  }

  /** Adds predictions and as many targets. */
  update(predictions: Float64Array, targets: Float64Array): void {
    this.#count += targets.length;
    this.#squaredErrors.add(predictions.map((prediction, at) => (prediction - targets[at]) ** 2));
    this.#targets.add(targets);
    this.#squaredTargets.add(productTerms(targets, targets));
  }

  reset(): void {
    this.#count = 0;
    this.#squaredErrors = new ExactSum();
    this.#targets = new ExactSum();
    this.#squaredTargets = new ExactSum();
  }

  /** The count, and then each sum as the number of its terms and those terms. */
  protected pack(): Float64Array {
    const sums = this.#sums().map((sum) => sum.terms());
    return Float64Array.of(this.count, ...sums.flatMap((terms) => [terms.length, ...terms]));
  }

  protected absorb(messages: readonly Float64Array[]): void {
    for (const message of messages) {
      this.#count += message[0];
      let at = 1;
      for (const sum of this.#sums()) {
        const end = at + 1 + message[at];
        sum.add(message.subarray(at + 1, end));
        at = end;
      }
    }
  }

  #sums(): ExactSum[] {
    return [this.#squaredErrors, this.#targets, this.#squaredTargets];
  }
}
