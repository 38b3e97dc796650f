import { noGrad, type Tensor } from "@x/core";
import { checkIntegers, checkTensor, readOptions, withTemporaries } from "@x/core/internal";
import { type Layer, setupModule } from "@x/nn";
import type { Config } from "../config.js";
import { checkWholeLabels, pairLabels, pairScores } from "../labels.js";
import { type NamingOptions, readNaming } from "../naming.js";
import type { BaseRecord } from "../records/records.js";
import { AccuracyState } from "../states/accuracy.js";
import type { BaseState } from "../states/base.js";
import { setupState } from "../states/setup.js";
import { BaseMetric, BaseStateMetric, type StateMetricOptions } from "./base.js";

/** What turns a model's output into labels. */
export type LabelTransform = Pick<Layer, "forward"> | ((prediction: Tensor) => Tensor);

/** The options of `Accuracy`. */
export interface AccuracyOptions extends StateMetricOptions {
  /** A module, a function, or a config that names a module of `@x/nn`. Default: the predictions are labels. */
  transform?: LabelTransform | Config;
}

function setupTransform(transform: LabelTransform | Config): LabelTransform {
  return typeof transform === "function" ? transform : setupModule<Layer>(transform as Layer | Config);
}

/** The share of predicted labels that equal their target. Labels are whole numbers. Its state is by default an `AccuracyState`. */
export class Accuracy extends BaseStateMetric {
  readonly transform: LabelTransform | null;

  constructor(options?: AccuracyOptions) {
    const { state, transform } = readOptions(new.target.name, options, {
      state: new AccuracyState(),
      transform: undefined,
    });
    super(state);
    this.transform = transform === undefined ? null : setupTransform(transform);
  }

  forward(prediction: Tensor, target: Tensor): void {
    const op = this.constructor.name;
    const [predicted, expected] = pairLabels(op, this.#toLabels(checkTensor(op, prediction, "prediction")), target);
    checkWholeLabels(op, "prediction", predicted, "; turn probabilities or scores into classes with `transform`");
    checkWholeLabels(op, "target", expected);
    // Promotion to a narrow float would make distinct integers equal.
    const exact = predicted.isFloatingPoint() === expected.isFloatingPoint();
    this.state.update(withTemporaries(() => (exact ? predicted : predicted.to("float64")).eq(expected)));
  }

  #toLabels(prediction: Tensor): Tensor {
    const { transform } = this;
    if (transform === null) return prediction;
    const labels = noGrad(() =>
      typeof transform === "function" ? transform(prediction) : transform.forward(prediction),
    );
    return checkTensor(this.constructor.name, labels, "the result of transform");
  }
}

/** The options of `TopKAccuracy`. */
export interface TopKAccuracyOptions extends StateMetricOptions {
  /** The values of k. Default `[1, 5]`. */
  topk?: readonly number[];
}

/**
 * The share of targets among the k highest scores, under keys such as `top_5_accuracy`. Of tied scores, the lower
 * class comes first. Each k has its own copy of the state, by default an `AccuracyState`.
 */
export class TopKAccuracy extends BaseMetric {
  readonly topk: readonly number[];
  readonly #states: readonly BaseState[];

  constructor(options?: TopKAccuracyOptions) {
    super();
    const op = new.target.name;
    const { topk, state } = readOptions(op, options, { topk: [1, 5], state: new AccuracyState() });
    this.topk = [...new Set(checkIntegers(op, "topk", topk, 1))];
    if (topk.length === 0) throw new RangeError(`${op}: topk needs at least one k`);
    const template = setupState(state);
    this.#states = this.topk.map(() => template.clone());
  }

  /** Adds scores, with the classes last, and their true classes. */
  forward(prediction: Tensor, target: Tensor): void {
    const op = this.constructor.name;
    const [scores, labels] = pairScores(op, prediction, target);
    const largest = Math.max(...this.topk);
    if (largest > scores.shape[1])
      throw new RangeError(`${op}: k is ${largest}, but there are ${scores.shape[1]} classes`);
    const found = withTemporaries(() => {
      const hits = scores.topk(largest, 1).indices.eq(labels);
      return this.topk.map((k) => hits.narrow(1, 0, k).any(1));
    });
    for (const [at, state] of this.#states.entries()) state.update(found[at]);
  }

  value(options?: NamingOptions): Record<string, number> {
    return Object.assign({}, ...this.#forEachK("value", options, (state, naming) => state.value(naming)));
  }

  getRecords(options?: NamingOptions): BaseRecord[] {
    return this.#forEachK("getRecords", options, (state, naming) => state.getRecords(naming)).flat();
  }

  reset(): void {
    for (const state of this.#states) state.reset();
  }

  protected override printedOptions(): Record<string, unknown> {
    return { topk: this.topk, states: this.#states };
  }

  #forEachK<Result>(
    op: string,
    options: NamingOptions | undefined,
    ask: (state: BaseState, naming: NamingOptions) => Result,
  ): Result[] {
    const { prefix, suffix } = readNaming(op, options);
    return this.#states.map((state, at) => ask(state, { prefix: `${prefix}top_${this.topk[at]}_`, suffix }));
  }
}
