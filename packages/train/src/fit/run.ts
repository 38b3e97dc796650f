import { isDeepStrictEqual } from "node:util";
import { defaultGenerator, type GeneratorState, Tensor } from "@x/core";
import { onRankZero, rank, worldSize } from "@x/core/distributed";
import { gatherValues } from "@x/core/internal";
import type { Layer } from "@x/nn";
import { LRScheduler, ReduceLROnPlateau } from "@x/nn/optim";
import { type Restorable, restoreAll, saveCheckpoint } from "../checkpoint/checkpoint.js";
import { type Batches, batchesOf, checkPair } from "./batches.js";
import { BestEpoch } from "./early-stopping.js";
import type { EpochRecord, History } from "./history.js";
import { chooseLearner, type Learner } from "./learner.js";
import { areClasses, type BatchLoss } from "./loss.js";
import type { FitSettings } from "./options.js";
import { RunningMean } from "./running-mean.js";
import { buildSchedulers, type Scheduler } from "./schedule.js";
import { validate } from "./validation.js";

/** What differs from rank to rank. */
interface RankState {
  generator: GeneratorState;
  epochLoss: ReturnType<RunningMean["stateDict"]>;
}

/** What a checkpoint of `fit` holds beside the states of objects. */
export interface SavedRun {
  /** Decides the order of the samples. */
  seed: number;
  plan: Record<string, unknown>;
  notes: Record<string, unknown>;
  epochs: EpochRecord[];
  /** The time spent on an epoch that is not finished. */
  seconds: number;
  ranks: RankState[];
}

/** All that changes during one training. */
export class Run {
  readonly batches: Batches;
  epochs: EpochRecord[] = [];
  epochLoss = new RunningMean();
  readonly #model: Layer;
  readonly #loss: BatchLoss;
  readonly #settings: FitSettings;
  readonly #seed: number;
  readonly #validation: Batches | undefined;
  readonly #learner: Learner;
  readonly #schedulers: Scheduler[];
  readonly #best: BestEpoch | undefined;
  /** What must stay the same for a training to be resumed. */
  readonly #plan: Record<string, string | number>;
  #epochStart = performance.now();

  constructor(model: Layer, batches: Batches, loss: BatchLoss, settings: FitSettings, seed: number) {
    const { validation, batchSize, epochs, schedule = "oneCycle", earlyStopping } = settings;
    this.batches = batches;
    this.#model = model;
    this.#loss = loss;
    this.#settings = settings;
    this.#seed = seed;
    this.#validation = validation === undefined ? undefined : batchesOf("validation", validation, batchSize);
    this.#best = earlyStopping === undefined ? undefined : new BestEpoch(model, earlyStopping);
    this.#learner = chooseLearner(model, loss, settings);
    this.#plan = {
      "training samples": batches.dataset.length,
      "batches an epoch": batches.length,
      // Only a constant rate does not depend on how long the training is.
      ...(schedule === "constant" ? {} : { "planned epochs": epochs }),
      optimizer: this.#learner.optimizers[0]?.constructor.name,
      "learning rate": this.#learningRate,
      schedule: typeof schedule === "string" ? schedule : "custom",
    };
    this.#schedulers = buildSchedulers(schedule, this.#learner.optimizers, epochs * batches.length);
  }

  get #learningRate(): number {
    return this.#learner.optimizers[0]?.paramGroups[0].lr ?? 0;
  }

  get #parts(): Record<string, Restorable> {
    const parts = {
      model: this.#model,
      optimizers: this.#learner.optimizers,
      schedulers: this.#schedulers,
      loader: this.batches,
    };
    return this.#best ? { ...parts, best: this.#best } : parts;
  }

  /** How many batches have been trained on. */
  get steps(): number {
    return this.epochs.length * this.batches.length + (this.batches.stateDict().batches ?? 0);
  }

  /** Why no further epoch is due, if none is. */
  get outcome(): History["outcome"] | undefined {
    if (this.epochs.length >= this.#settings.epochs) return "finished";
    return this.#best?.hasRunOut(this.epochs.length) ? "stoppedEarly" : undefined;
  }

  /** Learns from one batch. */
  step(batch: unknown): void {
    const [stored, storedTargets] = checkPair(batch);
    const changed = this.#settings.augment(stored, storedTargets);
    const [inputs, targets] = checkPair(changed instanceof Tensor ? [changed, storedTargets] : changed);
    const loss = this.#learner.step(this.#settings.prepare(inputs), targets, areClasses(storedTargets));
    for (const scheduler of this.#schedulers) if (scheduler instanceof LRScheduler) scheduler.step();
    this.epochLoss.add(loss, inputs.shape[0]);
  }

  /** Validates, and records the epoch. */
  async endEpoch(): Promise<EpochRecord> {
    const [epoch, loss] = [this.epochs.length + 1, this.epochLoss.overall()];
    if (!Number.isFinite(loss)) {
      throw new RangeError(
        `fit: the loss of epoch ${epoch} is ${loss}; look for NaN in the data, or lower the learning rate`,
      );
    }
    const validation = this.#validation
      ? await validate(this.#model, this.#validation, this.#loss, this.#settings)
      : {};
    const seconds = (performance.now() - this.#epochStart) / 1000;
    const record = { epoch, loss, validation, learningRate: this.#learningRate, seconds };
    this.#best?.consider(record);
    const watched = this.#best?.scoreOf(record) ?? validation.loss ?? loss;
    for (const scheduler of this.#schedulers) if (scheduler instanceof ReduceLROnPlateau) scheduler.step(watched);
    this.epochs.push(record);
    this.epochLoss = new RunningMean();
    this.#epochStart = performance.now();
    return record;
  }

  /** Ends the training. Unless it was interrupted, early stopping gives the model its best weights. */
  finish(outcome: History["outcome"]): History {
    const keptEpoch = (outcome === "interrupted" ? undefined : this.#best?.restore()) ?? this.epochs.length;
    const settings = {
      ...this.#plan,
      ...(this.#validation && { "validation samples": this.#validation.dataset.length }),
      parameters: this.#model.parameters().reduce((count, parameter) => count + parameter.numel(), 0),
      ranks: worldSize(),
    };
    return { epochs: this.epochs, outcome, keptEpoch, settings };
  }

  /** Writes the checkpoint. Every rank must call it. */
  async save(path: string): Promise<void> {
    const run: SavedRun = {
      seed: this.#seed,
      plan: this.#plan,
      notes: this.#settings.notes,
      epochs: this.epochs,
      seconds: (performance.now() - this.#epochStart) / 1000,
      ranks: gatherValues("fit()", { generator: defaultGenerator.getState(), epochLoss: this.epochLoss.stateDict() }),
    };
    await onRankZero(() => saveCheckpoint(path, { ...this.#parts, run }));
  }

  /** Goes on from a checkpoint, which may be from another number of ranks. */
  restore(saved: { run: SavedRun }): void {
    const { plan, notes, epochs, seconds, ranks } = saved.run;
    checkUnchanged(plan, this.#plan);
    checkUnchanged(notes, this.#settings.notes);
    restoreAll("fit", this.#parts, saved);
    this.epochs = epochs;
    this.#epochStart = performance.now() - 1000 * seconds;
    defaultGenerator.setState(ranks[rank() % ranks.length].generator);
    for (const [savedRank, { epochLoss }] of ranks.entries()) {
      if (savedRank % worldSize() === rank()) this.epochLoss.merge(epochLoss);
    }
  }
}

function checkUnchanged(saved: Readonly<Record<string, unknown>>, present: Readonly<Record<string, unknown>>): void {
  const changed = Object.keys({ ...saved, ...present }).find((name) => !isDeepStrictEqual(saved[name], present[name]));
  if (changed === undefined) return;
  const values = typeof saved[changed] === "object" ? "" : `: it was ${saved[changed]}, and is ${present[changed]}`;
  throw new RangeError(`fit: cannot resume, since "${changed}" has changed${values}`);
}
