import { checkInstance, checkInteger, checkIntegers, describe, formatShape } from "@x/core/internal";
import type { Optimizer } from "../optimizer.js";
import { groupsOf, LRScheduler, type SchedulerStateDict } from "./scheduler.js";

const OP = "SequentialLR";

/** The progress of a `SequentialLR`, with that of each of its schedulers. */
export interface SequentialLRStateDict extends SchedulerStateDict {
  _schedulers: SchedulerStateDict[];
}

function readSchedulers(optimizer: Optimizer, schedulers: readonly LRScheduler[]): LRScheduler[] {
  const groups = groupsOf(OP, optimizer);
  if (!Array.isArray(schedulers) || schedulers.length === 0) {
    throw new TypeError(`${OP}: expected an array of at least one scheduler, got ${describe(schedulers)}`);
  }
  return Array.from(schedulers, (given, index) => {
    const scheduler = checkInstance(OP, `scheduler ${index}`, given, LRScheduler);
    if (scheduler.optimizer.paramGroups === groups) return scheduler;
    throw new RangeError(`${OP}: scheduler ${index} belongs to another optimizer`);
  });
}

/** The epoch at which each scheduler starts. */
function readStarts(milestones: readonly number[], count: number): number[] {
  const starts = [0, ...checkIntegers(OP, "milestones", milestones, 0)];
  if (starts.length !== count) {
    throw new RangeError(`${OP}: ${count} schedulers need ${count - 1} milestones, got ${milestones.length}`);
  }
  if (starts.every((start, index) => index === 0 || start >= starts[index - 1])) return starts;
  throw new RangeError(`${OP}: the milestones must be in rising order, got ${formatShape(milestones)}`);
}

function runningAt(starts: readonly number[], epoch: number): number {
  return starts.findLastIndex((start) => start <= epoch);
}

/** Runs schedulers in turn. At each milestone the next one starts, from its own epoch 0 and the base rate. */
export class SequentialLR extends LRScheduler {
  readonly #schedulers: readonly LRScheduler[];
  readonly #starts: readonly number[];

  constructor(optimizer: Optimizer, schedulers: readonly LRScheduler[], milestones: readonly number[]) {
    const parts = readSchedulers(optimizer, schedulers);
    const starts = readStarts(milestones, parts.length);
    parts[runningAt(starts, 0)].restart();
    // The running scheduler has set the rate by the time that this schedule is asked.
    super(optimizer, ({ lr }) => lr);
    this.#schedulers = parts;
    this.#starts = starts;
  }

  override step(): void {
    const epoch = this.lastEpoch + 1;
    const running = runningAt(this.#starts, epoch);
    if (epoch === this.#starts[running]) this.#schedulers[running].restart();
    else this.#schedulers[running].step();
    super.step();
  }

  override stateDict(): SequentialLRStateDict {
    return { ...super.stateDict(), _schedulers: this.#schedulers.map((scheduler) => scheduler.stateDict()) };
  }

  override loadStateDict(state: SchedulerStateDict): void {
    const parts = (state as SequentialLRStateDict)?._schedulers;
    if (!Array.isArray(parts) || parts.length !== this.#schedulers.length) {
      throw new TypeError(`loadStateDict: _schedulers must hold the states of ${this.#schedulers.length} schedulers`);
    }
    const before = this.stateDict();
    try {
      this.#load(state, parts);
    } catch (error) {
      this.#load(before, before._schedulers);
      throw error;
    }
  }

  #load(state: SchedulerStateDict, parts: readonly SchedulerStateDict[]): void {
    for (const [index, scheduler] of this.#schedulers.entries()) scheduler.loadStateDict(parts[index]);
    // Loading also sets the optimizer's rates and momentum, so the running scheduler has the last word.
    const running = runningAt(this.#starts, checkInteger("loadStateDict", "last_epoch", state.last_epoch, 0));
    this.#schedulers[running].loadStateDict(parts[running]);
    super.loadStateDict(state);
  }
}
