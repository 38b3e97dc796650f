import type { Tensor } from "@x/core";
import {
  checkFinite,
  checkFunction,
  checkInstance,
  checkInteger,
  describe,
  isPlainObject,
  readOptions,
} from "@x/core/internal";
import type { BaseMetric } from "@x/metric";
import { Optimizer } from "@x/nn/optim";
import type { TrainingData } from "./batches.js";
import type { EarlyStopping } from "./early-stopping.js";
import type { EpochRecord } from "./history.js";
import type { Loss } from "./loss.js";
import type { Schedule } from "./schedule.js";

/** The options of `fit`. */
export interface FitOptions {
  /** Default 10. */
  epochs?: number;
  /** Samples per batch, over all ranks. A `DataLoader` keeps its own. Default 64. */
  batchSize?: number;
  /** Default: the cross entropy for int64 targets, and the mean squared error for floats. */
  loss?: Loss;
  /** A weight for each class in the default loss. With `"balanced"`, each class counts as much as any other. */
  classWeights?: "balanced" | readonly number[];
  /** Default: Adam, with `learningRate`. */
  optimizer?: Optimizer;
  /** The default optimizer's rate, which is the peak of a schedule. Default 0.001. */
  learningRate?: number;
  /** Default `"oneCycle"`. */
  schedule?: Schedule;
  /** Turns stored inputs into the model's, in training and in validation. */
  prepare?: (inputs: Tensor) => Tensor;
  /** Changes each training batch before `prepare`. It gives inputs, or inputs and targets. */
  augment?: (inputs: Tensor, targets: Tensor) => Tensor | readonly [Tensor, Tensor];
  /** The data to score the model on after each epoch. */
  validation?: TrainingData;
  /** Further scores on the validation data, by name. */
  metrics?: Readonly<Record<string, BaseMetric>>;
  /** Stops when a validation score no longer improves, and keeps the best epoch's weights. */
  earlyStopping?: EarlyStopping;
  /** The file to save all state in, after each epoch and on Ctrl-C. */
  checkpoint?: string;
  /** Whether to go on from `checkpoint`. Default false. */
  resume?: boolean;
  /** Plain data to keep in the checkpoint, such as what was trained on. To resume, it must be the same. */
  notes?: Readonly<Record<string, unknown>>;
  /** Ends the training after the present batch, as Ctrl-C does. */
  signal?: AbortSignal;
  /** The label of the progress bar, or false to print nothing. Default `"training"`. */
  progress?: string | false;
  /** A folder to write each epoch's figures to, for TensorBoard. */
  tensorBoard?: string;
  /** Called and awaited after each epoch. */
  onEpoch?: (record: EpochRecord) => unknown;
}

const DEFAULTS = {
  epochs: 10,
  batchSize: 64,
  loss: undefined,
  classWeights: undefined,
  optimizer: undefined,
  learningRate: undefined,
  schedule: undefined,
  prepare: (inputs: Tensor): Tensor => inputs,
  augment: (inputs: Tensor): Tensor => inputs,
  validation: undefined,
  metrics: {},
  earlyStopping: undefined,
  checkpoint: undefined,
  resume: false,
  notes: {},
  signal: undefined,
  progress: undefined,
  tensorBoard: undefined,
  onEpoch: (): void => {},
};

type Defaulted = "epochs" | "batchSize" | "prepare" | "augment" | "metrics" | "resume" | "notes" | "onEpoch";

/** The options of `fit`, checked and with their defaults. */
export type FitSettings = FitOptions & Required<Pick<FitOptions, Defaulted>>;

/** Options that mean nothing without another. */
const NEEDS = {
  metrics: "validation",
  earlyStopping: "validation",
  resume: "checkpoint",
  notes: "checkpoint",
} as const;
/** Options that mean nothing beside another. */
const EXCLUDES = { learningRate: "optimizer", classWeights: "loss" } as const;

function checkCombination(given: Readonly<Record<string, unknown>>): void {
  for (const [name, needed] of Object.entries(NEEDS)) {
    if (given[name] && given[needed] === undefined) throw new TypeError(`fit: ${name} needs the option ${needed}`);
  }
  for (const [name, other] of Object.entries(EXCLUDES)) {
    if (given[name] === undefined || given[other] === undefined) continue;
    throw new TypeError(`fit: ${name} is for the default ${other}; set it on your own ${other}`);
  }
}

/** Checks the options of `fit` that no other part does. */
export function readFitOptions(options: FitOptions | undefined): FitSettings {
  const op = "fit";
  const settings: FitSettings = readOptions<FitOptions, typeof DEFAULTS>(op, options, DEFAULTS);
  checkCombination({ ...options });
  for (const name of ["epochs", "batchSize"] as const) checkInteger(op, name, settings[name], 1);
  for (const name of ["prepare", "augment", "onEpoch"] as const) checkFunction(op, name, settings[name]);
  for (const name of ["metrics", "notes"] as const) {
    if (!isPlainObject(settings[name]))
      throw new TypeError(`${op}: ${name} must be an object, got ${describe(settings[name])}`);
  }
  for (const name of ["checkpoint", "tensorBoard", "progress"] as const) {
    const value = settings[name];
    if (value === undefined || typeof value === "string" || (name === "progress" && value === false)) continue;
    throw new TypeError(`${op}: ${name} must be a string, got ${describe(value)}`);
  }
  if (settings.learningRate !== undefined) checkFinite(op, "learningRate", settings.learningRate, 0);
  if (settings.optimizer !== undefined) checkInstance(op, "optimizer", settings.optimizer, Optimizer);
  if (settings.signal !== undefined) checkInstance(op, "signal", settings.signal, AbortSignal);
  return settings;
}
