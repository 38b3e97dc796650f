import { cat, eye, noGrad, stack, type Tensor, zeros } from "@x/core";
import {
  checkFloating,
  checkInteger,
  checkTensor,
  describe,
  formatShape,
  isObject,
  readOptions,
  sameShape,
} from "@x/core/internal";
import { FFNet } from "../networks/ff-net.js";
import { FFRNN } from "../networks/ffrnn.js";
import type { Probe } from "./identity.js";

/** Gives the goodness of each sample in `x` under the label in the same row of `oneHot`. */
export type GoodnessFunction = (x: Tensor, oneHot: Tensor) => Tensor;

/** The options of `TryAllClasses`. */
export interface TryAllClassesOptions {
  /** Whether the best class has the highest goodness. Default true. */
  maximize?: boolean;
}

/** Pairs of a sample and a class that go through a network at once. It bounds the memory of a large batch. */
const PAIRS_PER_PASS = 2048;

function isNetwork(model: unknown): model is FFNet | FFRNN {
  return model instanceof FFNet || model instanceof FFRNN;
}

/** Predicts by showing a network each sample under every label. */
export class TryAllClasses implements Probe {
  readonly outputClasses: number;
  /** Whether the best class has the highest goodness. */
  readonly maximize: boolean;
  readonly #model: FFNet | FFRNN | GoodnessFunction;

  constructor(model: FFNet | FFRNN | GoodnessFunction, outputClasses: number, options?: TryAllClassesOptions) {
    const op = "TryAllClasses";
    if (!(isNetwork(model) || (typeof model === "function" && !isObject(model)))) {
      throw new TypeError(`${op}: expected an FFNet, an FFRNN or a function, got ${describe(model)}`);
    }
    this.#model = model;
    this.outputClasses = checkInteger(op, "outputClasses", outputClasses, 1);
    this.maximize = readOptions(op, options, { maximize: true }).maximize;
    // An FFNet need not know the width of its label unless it scales it.
    const known = model instanceof FFRNN || (model instanceof FFNet && model.labelScale !== 1);
    if (known && model.outputClasses !== outputClasses) {
      throw new RangeError(`${op}: the network has ${model.outputClasses} classes, not ${outputClasses}`);
    }
  }

  #judge(x: Tensor, label: Tensor): Tensor {
    const [model, labels] = [this.#model, label.repeat([x.shape[0], 1])];
    if (model instanceof FFNet) return model.forward(cat([x, labels], 1));
    if (model instanceof FFRNN) return model.forward(x, labels);
    const goodness = checkTensor("TryAllClasses", model(x, labels), "the function's result");
    if (sameShape(goodness.shape, [x.shape[0]])) return goodness;
    throw new RangeError(`TryAllClasses: expected one goodness a row, got the shape ${formatShape(goodness.shape)}`);
  }

  #tryAll(x: Tensor): Tensor {
    const [model, classes, [batch], placement] = [
      this.#model,
      this.outputClasses,
      x.shape,
      { dtype: x.dtype, device: x.device },
    ];
    if (batch === 0) return zeros([0, classes], placement);
    const labels = eye(classes, placement);
    if (!isNetwork(model) || model.isWatched) {
      return stack(
        labels.split(1).map((label) => this.#judge(x, label)),
        1,
      );
    }
    const passes = x.split(Math.ceil(PAIRS_PER_PASS / classes)).map((samples) => {
      const groups = labels.repeatInterleave(samples.shape[0], 0);
      return model.judgeGroups(samples, groups).view([classes, -1]).t();
    });
    return cat(passes);
  }

  /** The goodness of each sample under each label, [batch, outputClasses], outside the graph. */
  classGoodness(x: Tensor): Tensor {
    if (checkFloating("TryAllClasses", x).ndim === 2) return noGrad(() => this.#tryAll(x));
    throw new RangeError(`TryAllClasses: expected samples of shape [batch, features], got ${formatShape(x.shape)}`);
  }

  /** The best class of each sample. */
  predict(x: Tensor): Tensor {
    const goodness = this.classGoodness(x);
    return this.maximize ? goodness.argmax(1) : goodness.argmin(1);
  }
}
