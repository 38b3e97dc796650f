import { checkNumber, describe } from "@x/core/internal";

/** A copy of `values`, or an error unless it is an array of numbers. */
export function readNumbers(op: string, values: unknown): Float64Array {
  if (Array.isArray(values)) return Float64Array.from(values, (value) => checkNumber(op, "each value", value));
  throw new TypeError(`${op}: values must be an array of numbers, got ${describe(values)}`);
}

/** The last `capacity` of the numbers that it is given, in a ring. */
export class RecentValues {
  readonly #ring: number[] = [];
  #seen = 0;

  constructor(
    readonly capacity: number,
    values: Iterable<number>,
  ) {
    this.add(values);
  }

  get size(): number {
    return this.#ring.length;
  }

  add(values: Iterable<number>): void {
    for (const value of values) this.#ring[this.#seen++ % this.capacity] = value;
  }

  /** A copy, oldest first. */
  toArray(): number[] {
    const oldest = this.#seen % this.capacity;
    return this.#ring.slice(oldest).concat(this.#ring.slice(0, oldest));
  }
}
