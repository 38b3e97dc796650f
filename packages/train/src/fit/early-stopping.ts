import type { Tensor } from "@x/core";
import { checkChoice, checkFinite, checkInteger, describe, readOptions } from "@x/core/internal";
import type { Module } from "@x/nn";
import { snapshot } from "../checkpoint/nesting.js";
import type { EpochRecord } from "./history.js";

/** When `fit` stops before its last epoch. */
export interface EarlyStopping {
  /** How many epochs in a row may bring no gain. Default 5. */
  patience?: number;
  /** The validation score to watch. Default `"loss"`. */
  monitor?: string;
  /** Whether that score should fall or rise. It can be left out for `"loss"` and `"accuracy"`. */
  mode?: "min" | "max";
  /** The least change that is a gain. Default 0. */
  minDelta?: number;
}

interface Best {
  epoch: number;
  score: number;
  weights: Record<string, Tensor>;
}

const USUAL_MODES = new Map<string, "min" | "max">([
  ["loss", "min"],
  ["accuracy", "max"],
]);

/** Remembers the best epoch and its weights. */
export class BestEpoch {
  readonly #model: Module;
  readonly #monitor: string;
  readonly #patience: number;
  readonly #minDelta: number;
  readonly #sign: number;
  #best: Best | null = null;

  constructor(model: Module, options: EarlyStopping) {
    const op = "fit: earlyStopping";
    const { patience, monitor, mode, minDelta } = readOptions(op, options, {
      patience: 5,
      monitor: "loss",
      mode: undefined,
      minDelta: 0,
    });
    this.#model = model;
    this.#monitor = monitor;
    this.#patience = checkInteger(op, "patience", patience, 1);
    this.#minDelta = checkFinite(op, "minDelta", minDelta, 0);
    this.#sign = checkChoice(op, "mode", mode ?? USUAL_MODES.get(monitor), ["min", "max"]) === "max" ? 1 : -1;
  }

  /** The watched score of an epoch. */
  scoreOf({ validation }: EpochRecord): number {
    if (Object.hasOwn(validation, this.#monitor)) return validation[this.#monitor];
    throw new RangeError(
      `fit: no score is named ${describe(this.#monitor)}; there are ${Object.keys(validation).join(", ")}`,
    );
  }

  /** Takes note of the epoch that has just ended. */
  consider(record: EpochRecord): void {
    const score = this.scoreOf(record);
    const isGain = this.#best ? this.#sign * (score - this.#best.score) > this.#minDelta : !Number.isNaN(score);
    if (isGain) this.#best = { epoch: record.epoch, score, weights: snapshot("fit", this.#model) };
  }

  /** Whether to stop once `epochs` are done. */
  hasRunOut(epochs: number): boolean {
    return epochs - (this.#best?.epoch ?? 0) >= this.#patience;
  }

  /** Gives the model the best weights, and says of which epoch they are. */
  restore(): number | undefined {
    if (this.#best) this.#model.loadStateDict(this.#best.weights);
    return this.#best?.epoch;
  }

  stateDict(): Best | null {
    return this.#best;
  }

  loadStateDict(best: Best | null): void {
    this.#best = best;
  }
}
