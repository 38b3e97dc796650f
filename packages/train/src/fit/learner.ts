// The two ways in which a model learns from a batch.

import type { Tensor } from "@x/core";
import { worldSize } from "@x/core/distributed";
import { FFConvNet, MonoForwardNet } from "@x/ff";
import { DistributedDataParallel, type Layer } from "@x/nn";
import { Adam, type Optimizer } from "@x/nn/optim";
import type { BatchLoss } from "./loss.js";
import type { FitSettings } from "./options.js";

/** Changes a model's weights. */
export interface Learner {
  readonly optimizers: readonly Optimizer[];
  /** Makes one step, and gives the loss before it. */
  step(inputs: Tensor, targets: Tensor, hasClasses: boolean): number;
}

/** A model's class scores or values. The `forward` of a Forward-Forward network gives only the best class. */
export function outputsOf(model: Layer, inputs: Tensor): Tensor {
  // Each layer's scores are calibrated by themselves, so their sum would be too sure.
  if (model instanceof MonoForwardNet) return model.logits(inputs).div(model.layers.length);
  return model instanceof FFConvNet ? model.logits(inputs) : model.forward(inputs);
}

function backpropagating(model: Layer, loss: BatchLoss, settings: FitSettings): Learner {
  const optimizer = settings.optimizer ?? new Adam(model.parameters(), { lr: settings.learningRate });
  const shared: Layer = model instanceof DistributedDataParallel ? model : new DistributedDataParallel(model);
  return {
    optimizers: [optimizer],
    step(inputs, targets, hasClasses) {
      const outputs = shared.forward(inputs);
      const value = loss(outputs, targets.to(outputs.device), hasClasses);
      optimizer.zeroGrad();
      value.backward();
      optimizer.step();
      return value.item();
    },
  };
}

function layerwise(model: Layer, settings: FitSettings): Learner {
  if (!(model instanceof MonoForwardNet || model instanceof FFConvNet) || worldSize() > 1) {
    throw new TypeError("fit: it trains only a MonoForwardNet or an FFConvNet, on one rank; use a suite of @x/ff");
  }
  const unused = (["loss", "classWeights", "optimizer", "learningRate"] as const).find(
    (name) => settings[name] !== undefined,
  );
  if (unused) throw new TypeError(`fit: ${unused} does not apply to layers that train themselves`);
  return {
    optimizers: model.layers.map(({ optimizer }) => optimizer).filter((optimizer) => optimizer !== null),
    step(inputs, targets) {
      const losses = model.runTrain(inputs, targets);
      return losses.reduce((sum, value) => sum + value) / losses.length;
    },
  };
}

/** The way to train `model`. */
export function chooseLearner(model: Layer, loss: BatchLoss, settings: FitSettings): Learner {
  // Every Forward-Forward network has this method, but their base class is not public.
  return "stripDown" in model ? layerwise(model, settings) : backpropagating(model, loss, settings);
}
