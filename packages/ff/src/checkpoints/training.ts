import { defaultGenerator } from "@x/core";
import type { Module } from "@x/nn";
import type { Optimizer } from "@x/nn/optim";
import type { FFDataProcessor } from "../data/processor.js";
import type { Progress } from "../suites/progress.js";
import { blueprintOf } from "./blueprint.js";
import type { Checkpoint, DataOutline } from "./file.js";
import { optimizerName } from "./shipped-classes.js";

/** The live objects whose state a checkpoint holds. */
export interface Training {
  net: Module;
  optimizers: Record<string, Optimizer>;
  data: FFDataProcessor;
}

function outlineOf(data: FFDataProcessor): DataOutline {
  const { classes, columns, sampleShape, sizes, batchSize, negativeGenerator, standardize } = data;
  return { classes, columns, sampleShape, sizes, batchSize, negativeGenerator, standardize };
}

/** The state of a training. Its tensors share the live memory. */
export function captureTraining({ net, optimizers, data }: Training, progress: Progress): Checkpoint {
  const weights = net.stateDict();
  // The step that ruins the weights can still have a finite loss.
  const ruined = Object.keys(weights).find((key) => !weights[key].isfinite().all().item());
  if (ruined !== undefined) throw new Error(`save: ${ruined} holds NaN or an infinity, so nothing was written`);
  const states = Object.entries(optimizers).map(([key, optimizer]) => [
    key,
    { ...optimizer.stateDict(), kind: optimizerName(optimizer) },
  ]);
  return {
    network: blueprintOf(net),
    weights,
    optimizers: Object.fromEntries(states),
    data: outlineOf(data),
    processor: data.getState(),
    defaultGenerator: defaultGenerator.getState(),
    progress,
  };
}

/** Throws at the first place where two JSON values differ. */
function checkSame(path: string, saved: unknown, present: unknown): void {
  if (typeof saved === "object" && typeof present === "object" && saved && present) {
    if (Array.isArray(saved)) checkSame(`${path}.length`, saved.length, Reflect.get(present, "length"));
    // A setting that only a later release records says nothing against an older file.
    for (const [key, value] of Object.entries(saved)) {
      const isUnrecorded = key === "settings" && value === null;
      if (!isUnrecorded) checkSame(`${path}.${key}`, value, Reflect.get(present, key));
    }
  } else if (saved !== present) {
    const [there, here] = [saved, present].map((value) => JSON.stringify(value));
    throw new Error(`load: the checkpoint is of another training: ${path} is ${there} in it, but ${here} here`);
  }
}

/** Puts a checkpoint's state into the live objects, or throws and changes nothing. */
export function restoreTraining({ net, optimizers, data }: Training, checkpoint: Checkpoint): void {
  checkSame("network", checkpoint.network, JSON.parse(JSON.stringify(blueprintOf(net))));
  checkSame("data", checkpoint.data, outlineOf(data));
  const entries = Object.entries(optimizers);
  for (const [key, optimizer] of entries) {
    checkSame(`the optimizer of ${key}`, checkpoint.optimizers[key]?.kind ?? null, optimizerName(optimizer));
  }
  const before = entries.map(([, optimizer]) => optimizer.stateDict());
  try {
    for (const [key, optimizer] of entries) optimizer.loadStateDict(checkpoint.optimizers[key]);
    net.loadStateDict(checkpoint.weights);
  } catch (error) {
    for (const [index, [, optimizer]] of entries.entries()) optimizer.loadStateDict(before[index]);
    throw error;
  }
  data.setState(checkpoint.processor);
  // Layers such as Dropout draw from it.
  defaultGenerator.setState(checkpoint.defaultGenerator);
}
