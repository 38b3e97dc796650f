import { readOptions } from "@x/core/internal";
import { emptyMetricError } from "../errors.js";
import { type NamingOptions, readNaming, renamed } from "../naming.js";
import { type BaseRecord, createRecords } from "../records/records.js";
import { BaseMetric } from "./base.js";

/** The options of `RocAuc`, `AveragePrecision` and `R2Score`. */
export interface ScoreOptions {
  /** Whether the figures include `count`. Default true. */
  trackCount?: boolean;
}

/** A metric with one figure, for which higher is better, and which is no mean of a result for each element. */
export abstract class ScoreMetric extends BaseMetric {
  readonly trackCount: boolean;
  readonly #key: string;

  protected constructor(key: string, options: ScoreOptions | undefined) {
    super();
    this.#key = key;
    this.trackCount = readOptions(new.target.name, options, { trackCount: true }).trackCount;
  }

  /** The number of elements on all ranks, and their figure if there are any. */
  protected abstract measure(): { count: number; score: number };

  value(options?: NamingOptions): Record<string, number> {
    const naming = readNaming("value", options);
    const { count, score } = this.measure();
    if (count === 0) throw emptyMetricError(this);
    return renamed({ [this.#key]: score, ...(this.trackCount && { count }) }, naming);
  }

  getRecords(options?: NamingOptions): BaseRecord[] {
    return createRecords([this.#key], () => false, options);
  }

  protected override printedOptions(): Record<string, unknown> {
    return { trackCount: this.trackCount };
  }
}
