import { checkFunction, checkInteger, checkRange, describe } from "@x/core/internal";
import { Optimizer, type ParameterGroup } from "../optimizer.js";

/** The option of every scheduler that counts epochs. */
export interface SchedulerOptions {
  /** The last finished epoch, to resume an optimizer whose state has been loaded. Default -1, a fresh start. */
  lastEpoch?: number;
}

/** A scheduler's progress as plain JSON, spelled as in PyTorch. Its options are not part of it. */
export interface SchedulerStateDict {
  last_epoch: number;
  base_lrs: number[];
  _last_lr: number[];
}

/** What a schedule may read of one parameter group. */
export interface ScheduleInput {
  epoch: number;
  /** The present learning rate. Schedules that scale it can be combined. */
  lr: number;
  /** The rate before any schedule. */
  baseLr: number;
  /** The position of the group. */
  index: number;
}

/** The groups of `optimizer`. Throws unless it is one. */
export function groupsOf(op: string, optimizer: Optimizer): ParameterGroup<{ lr?: number }>[] {
  if (optimizer instanceof Optimizer) return optimizer.paramGroups;
  throw new TypeError(`${op}: expected an optimizer, got ${describe(optimizer)}`);
}

/** One non-negative number for each group, from one for all or a list. */
export function perGroup(op: string, name: string, value: number | readonly number[], optimizer: Optimizer): number[] {
  const groups = groupsOf(op, optimizer);
  const values = Array.isArray(value) ? value : groups.map(() => value);
  if (values.length === groups.length) return values.map((item) => checkRange(op, name, item, 0));
  throw new RangeError(`${op}: ${name} has ${values.length} entries for ${groups.length} parameter groups`);
}

/** Sets an optimizer's learning rates by a schedule. Call `step` after each epoch, or after each batch. */
export class LRScheduler {
  readonly optimizer: Optimizer;
  /** The number of calls of `step` so far. */
  lastEpoch: number;
  #baseLrs: number[];
  #lastLrs: number[] = [];
  readonly #schedule: (input: ScheduleInput) => number;

  /** `schedule` gives one group's rate for an epoch. It is first called here, for epoch 0. */
  constructor(optimizer: Optimizer, schedule: (input: ScheduleInput) => number, options?: SchedulerOptions) {
    const op = new.target.name;
    const groups = groupsOf(op, optimizer);
    this.#schedule = checkFunction(op, "the schedule", schedule);
    const lastEpoch = options?.lastEpoch ?? -1;
    const resuming = checkInteger(op, "lastEpoch", lastEpoch, -1) >= 0;
    if (resuming && groups.some(({ initialLr }) => initialLr === undefined)) {
      throw new Error(`${op}: lastEpoch needs an optimizer that was scheduled before; load its state first`);
    }
    for (const group of groups) group.initialLr ??= group.lr;
    this.optimizer = optimizer;
    this.lastEpoch = lastEpoch;
    this.#baseLrs = groups.map(({ initialLr }) => initialLr as number);
    this.#advance();
  }

  #setLrs(lrs: number[]): void {
    this.#lastLrs = lrs;
    for (const [index, lr] of lrs.entries()) this.optimizer.paramGroups[index].lr = lr;
  }

  #advance(): void {
    const [epoch, groups] = [this.lastEpoch + 1, this.optimizer.paramGroups];
    const lrs = this.#baseLrs.map((baseLr, index) => this.#schedule({ epoch, lr: groups[index].lr, baseLr, index }));
    this.#setLrs(lrs.map((lr) => checkRange(this.constructor.name, "the scheduled rate", lr, 0)));
    this.lastEpoch = epoch;
  }

  /** Moves on to the next epoch. */
  step(): void {
    this.#advance();
  }

  /** @internal Goes back to epoch 0 and the base rates. */
  restart(): void {
    this.lastEpoch = -1;
    this.#setLrs([...this.#baseLrs]);
    this.step();
  }

  /** The rate that was last set for each group. */
  getLastLr(): number[] {
    return [...this.#lastLrs];
  }

  /** The progress, for a checkpoint. */
  stateDict(): SchedulerStateDict {
    return { last_epoch: this.lastEpoch, base_lrs: [...this.#baseLrs], _last_lr: this.getLastLr() };
  }

  /** Resumes from `stateDict`, and gives the optimizer the rates that it had then. */
  loadStateDict(state: SchedulerStateDict): void {
    const op = "loadStateDict";
    const lastEpoch = checkInteger(op, "last_epoch", state?.last_epoch, 0);
    const [baseLrs, lrs] = (["base_lrs", "_last_lr"] as const).map((key) =>
      perGroup(op, key, state[key], this.optimizer),
    );
    this.lastEpoch = lastEpoch;
    this.#baseLrs = baseLrs;
    this.#setLrs(lrs);
  }
}
