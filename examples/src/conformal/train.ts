import type { Tensor } from "@x/core";
import type { DataSplit } from "@x/core/data";
import type { Layer } from "@x/nn";
import { Adam, RMSprop } from "@x/nn/optim";
import { fit, predict } from "@x/train";
import { toPaperInput } from "./images.js";

/** One value for each epoch. */
export interface History {
  loss: number[];
  accuracy: number[];
}

/** The logits for images of bytes, in evaluation mode. */
export function logitsOf(network: Layer, images: Tensor): Tensor {
  return predict(network, images, { prepare: toPaperInput });
}

/** How long and how fast `train` trains. */
interface Recipe {
  epochs: number;
  batchSize: number;
  /** The peak of the one-cycle schedule. */
  learningRate: number;
  optimizer?: "adam" | "rmsprop";
}

/** Trains on images of bytes with cross entropy, and validates on the test images after each epoch. */
export async function train(
  network: Layer,
  data: Record<"train" | "test", DataSplit>,
  { epochs, batchSize, learningRate, optimizer }: Recipe,
): Promise<History> {
  const history = await fit(network, data.train, {
    epochs,
    batchSize,
    optimizer: new (optimizer === "rmsprop" ? RMSprop : Adam)(network.parameters(), { lr: learningRate }),
    prepare: toPaperInput,
    validation: data.test,
    progress: network.constructor.name,
  });
  return {
    loss: history.epochs.map(({ loss }) => loss),
    accuracy: history.epochs.map(({ validation }) => validation.accuracy),
  };
}
