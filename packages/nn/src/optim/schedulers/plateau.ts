import { Tensor } from "@x/core";
import { checkChoice, checkInteger, checkNumber, checkRange, readOptions } from "@x/core/internal";
import type { Optimizer } from "../optimizer.js";
import { perGroup } from "./scheduler.js";

/** The options of `ReduceLROnPlateau`. */
export interface ReduceLROnPlateauOptions {
  /** Whether the metric should fall (`"min"`, the default) or rise. */
  mode?: "min" | "max";
  /** The factor of each reduction, below 1. Default 0.1. */
  factor?: number;
  /** How many epochs without improvement are put up with. Default 10. */
  patience?: number;
  /** The smallest change that counts as an improvement. Default 1e-4. */
  threshold?: number;
  /** Whether that is relative to the best value (`"rel"`, the default) or absolute. */
  thresholdMode?: "rel" | "abs";
  /** The epochs after a reduction that are not counted. Default 0. */
  cooldown?: number;
  /** The lowest rate, for all groups or for each. Default 0. */
  minLr?: number | readonly number[];
  /** A reduction by no more than this is skipped. Default 1e-8. */
  eps?: number;
}

/** The progress of `ReduceLROnPlateau` as plain JSON, spelled as in PyTorch. */
export interface PlateauStateDict {
  /** Null before the first value. */
  best: number | null;
  num_bad_epochs: number;
  cooldown_counter: number;
  last_epoch: number;
}

const OP = "ReduceLROnPlateau";
const DEFAULTS = {
  mode: "min",
  factor: 0.1,
  patience: 10,
  threshold: 1e-4,
  thresholdMode: "rel",
  cooldown: 0,
  minLr: 0,
  eps: 1e-8,
} as const;

/** Lowers the learning rates when a metric has stopped improving. */
export class ReduceLROnPlateau {
  readonly optimizer: Optimizer;
  readonly #settings: Required<ReduceLROnPlateauOptions>;
  #state: PlateauStateDict = { best: null, num_bad_epochs: 0, cooldown_counter: 0, last_epoch: 0 };

  constructor(optimizer: Optimizer, options?: ReduceLROnPlateauOptions) {
    const settings = readOptions(OP, options, DEFAULTS);
    checkChoice(OP, "mode", settings.mode, ["min", "max"]);
    checkChoice(OP, "thresholdMode", settings.thresholdMode, ["rel", "abs"]);
    for (const name of ["patience", "cooldown"] as const) checkInteger(OP, name, settings[name], 0);
    for (const name of ["factor", "threshold", "eps"] as const) checkRange(OP, name, settings[name], 0);
    if (settings.factor >= 1) throw new RangeError(`${OP}: factor must be below 1, got ${settings.factor}`);
    perGroup(OP, "minLr", settings.minLr, optimizer);
    this.optimizer = optimizer;
    this.#settings = settings;
  }

  #improves(value: number): boolean {
    const { mode, threshold, thresholdMode } = this.#settings;
    const [{ best }, sign] = [this.#state, mode === "min" ? -1 : 1];
    if (best === null) return sign * value > -Infinity;
    return sign * value > sign * best + (thresholdMode === "rel" ? best * threshold : threshold);
  }

  #reduce(): void {
    const { factor, minLr, eps } = this.#settings;
    const floors = perGroup(OP, "minLr", minLr, this.optimizer);
    for (const [index, group] of this.optimizer.paramGroups.entries()) {
      const lr = Math.max(group.lr * factor, floors[index]);
      if (group.lr - lr > eps) group.lr = lr;
    }
  }

  /** Takes an epoch's value of the metric. */
  step(metric: number | Tensor): void {
    const value = checkNumber(OP, "the metric", metric instanceof Tensor ? metric.item() : metric);
    const [state, improved] = [this.#state, this.#improves(value)];
    state.last_epoch++;
    if (improved) state.best = value;
    state.num_bad_epochs = improved || state.cooldown_counter > 0 ? 0 : state.num_bad_epochs + 1;
    if (state.cooldown_counter > 0) state.cooldown_counter--;
    if (state.num_bad_epochs <= this.#settings.patience) return;
    this.#reduce();
    state.cooldown_counter = this.#settings.cooldown;
    state.num_bad_epochs = 0;
  }

  /** The present rate of each group. */
  getLastLr(): number[] {
    return this.optimizer.paramGroups.map(({ lr }) => lr);
  }

  /** The progress, for a checkpoint. The rates themselves are in the optimizer's state. */
  stateDict(): PlateauStateDict {
    return { ...this.#state };
  }

  /** Resumes from `stateDict`. */
  loadStateDict(state: PlateauStateDict): void {
    const op = "loadStateDict";
    const count = (key: keyof PlateauStateDict): number => checkInteger(op, key, state?.[key], 0);
    this.#state = {
      last_epoch: count("last_epoch"),
      num_bad_epochs: count("num_bad_epochs"),
      cooldown_counter: count("cooldown_counter"),
      best: state.best === null || !Number.isFinite(checkNumber(op, "best", state.best)) ? null : state.best,
    };
  }
}
