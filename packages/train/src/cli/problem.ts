import type { Tensor } from "@x/core";
import type { AnyDataset } from "@x/core/data";
import type { Layer } from "@x/nn";
import type { FitOptions } from "../fit/options.js";
import type { SavePredictorOptions } from "../predictor/save.js";
import type { Section } from "../report/html.js";

/** What was predicted for the test samples. */
export interface Outcome {
  /** Class scores [N, classes], or values [N]. */
  outputs: Tensor;
  targets: Tensor;
}

/** Data, with the network and the recipe that suit it. */
export interface Problem {
  readonly splits: Readonly<Record<"training" | "validation" | "test", AnyDataset>>;
  /** The classes or values of the training samples. */
  readonly trainingTargets: Tensor;
  /** Empty for regression. */
  readonly classes: readonly string[];
  /** What was made of the data, for the terminal. */
  readonly summary: string;
  /** The network's name. */
  readonly network: string;
  /** What `fit` trains. */
  readonly trained: Layer;
  /** What gives class scores or values, once `trained` is trained. */
  readonly served: Layer;
  readonly recipe: FitOptions;
  readonly predictor: SavePredictorOptions;
  /** What a later run needs to build the same network. */
  readonly notes: Record<string, unknown>;
  /** Makes `served` ready, after the training. */
  finish?(): void;
  /** The report's cards about this kind of data. */
  sections(outcome: Outcome): Promise<Section[]>;
}

/** The shares of the samples that are held out: of all for the test, and of the rest for validation. */
export const [TEST_SHARE, VALIDATION_SHARE] = [0.15, 0.15];

/** `value`, or the nearer of two bounds. */
export const within = (value: number, least: number, most: number): number =>
  Math.min(Math.max(Math.round(value), least), most);
