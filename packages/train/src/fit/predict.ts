import { cat, noGrad, type Tensor } from "@x/core";
import { checkFunction, checkInstance, checkInteger, checkTensor, readOptions } from "@x/core/internal";
import { type Layer, Module } from "@x/nn";
import { outputsOf } from "./learner.js";

/** The options of `predict`. */
export interface PredictOptions {
  /** Turns stored inputs into the model's. */
  prepare?: (inputs: Tensor) => Tensor;
  /** How many samples to compute at a time. Default 500. */
  batchSize?: number;
}

/** The outputs of a model in evaluation mode, without gradients. Each of its modules then has its mode again. */
export function evaluate(model: Layer, inputs: Tensor): Tensor {
  const modes = model.modules().map((module) => [module, module.training] as const);
  model.eval();
  try {
    return noGrad(() => outputsOf(model, inputs));
  } finally {
    for (const [module, training] of modes) module.training = training;
  }
}

/** The outputs of a model in evaluation mode, for any number of samples. */
export function predict(model: Layer, inputs: Tensor, options?: PredictOptions): Tensor {
  const op = "predict";
  const { prepare, batchSize } = readOptions(op, options, { prepare: (batch: Tensor) => batch, batchSize: 500 });
  checkInstance(op, "the model", model, Module);
  checkFunction(op, "prepare", prepare);
  const batches = checkTensor(op, inputs, "inputs").split(checkInteger(op, "batchSize", batchSize, 1));
  return cat(batches.map((batch) => evaluate(model, prepare(batch))));
}
