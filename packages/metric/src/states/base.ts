import type { Tensor } from "@x/core";
import { checkInstance } from "@x/core/internal";
import { Accumulator } from "../accumulator.js";
import { emptyMetricError } from "../errors.js";
import { type NamingOptions, readNaming, renamed } from "../naming.js";
import type { BaseRecord } from "../records/records.js";
import type { Tracker } from "../trackers/base.js";

/** What a metric remembers of its per-element results, and which figures it makes of them. */
export abstract class BaseState extends Accumulator {
  /** How many elements it has seen in this process. */
  abstract get count(): number;

  /** Adds a batch of per-element results. */
  abstract update(...results: Tensor[]): void;

  /** The figures over all ranks. It changes nothing, and throws an `EmptyMetricError` if no rank has seen anything. */
  abstract value(options?: NamingOptions): Record<string, number>;

  /** An empty record for each figure that can get better or worse. */
  abstract getRecords(options?: NamingOptions): BaseRecord[];

  /** Forgets all that it has seen. */
  abstract reset(): void;

  /** An independent copy. */
  abstract clone(): this;

  /** A copy of the state's fields with some replaced, for `clone`. It has no `#private` members. */
  protected copyWith(fields: object): this {
    return Object.assign(Object.create(Object.getPrototypeOf(this)), this, fields);
  }
}

/** The options of a state that has one tracker. */
export interface StateOptions<Kind> {
  /** The tracker to update, in place. Default: a new one. */
  tracker?: Kind;
  /** Whether the figures include `count`. Default true. */
  trackCount?: boolean;
}

/** `tracker` over all ranks, or an `EmptyMetricError` that names `owner`. */
export function reduceOrThrow<Kind extends Tracker>(owner: object, tracker: Kind): Kind {
  const reduced = tracker.allReduce();
  if (reduced.count > 0) return reduced;
  throw emptyMetricError(owner);
}

/** A state that passes its results to one tracker. */
export abstract class TrackedState<Kind extends Tracker & { update(values: Tensor): void }> extends BaseState {
  readonly tracker: Kind;
  readonly trackCount: boolean;

  protected constructor(kind: new () => Kind, { tracker = new kind(), trackCount = true }: StateOptions<Kind>) {
    super();
    this.tracker = checkInstance(new.target.name, "tracker", tracker, kind);
    this.trackCount = trackCount;
  }

  /** The figures of a tracker that is not empty, without `count`. */
  protected abstract figures(tracker: Kind): Record<string, number>;

  get count(): number {
    return this.tracker.count;
  }

  update(results: Tensor): void {
    this.tracker.update(results);
  }

  value(options?: NamingOptions): Record<string, number> {
    const naming = readNaming("value", options);
    const tracker = reduceOrThrow(this, this.tracker);
    return renamed({ ...this.figures(tracker), ...(this.trackCount && { count: tracker.count }) }, naming);
  }

  reset(): void {
    this.tracker.reset();
  }

  clone(): this {
    return this.copyWith({ tracker: this.tracker.clone() });
  }
}

/** The defaults of `StateOptions`. */
export const STATE_DEFAULTS = { tracker: undefined, trackCount: true };
