import { existsSync } from "node:fs";
import { randint } from "@x/core";
import { checkInstance, gatherValues } from "@x/core/internal";
import { type Layer, Module } from "@x/nn";
import { loadCheckpoint } from "../checkpoint/checkpoint.js";
import { batchesOf, type TrainingData } from "./batches.js";
import type { History } from "./history.js";
import { Interruption } from "./interruption.js";
import { Journal } from "./journal.js";
import { chooseLoss } from "./loss.js";
import { type FitOptions, type FitSettings, readFitOptions } from "./options.js";
import { Run, type SavedRun } from "./run.js";
import { checkMetrics } from "./validation.js";

async function readSaved(checkpoint: string): Promise<{ run: SavedRun }> {
  if (!existsSync(checkpoint)) throw new Error(`fit: there is no ${checkpoint} to resume`);
  const { run, ...states } = await loadCheckpoint<{ run?: SavedRun }>(checkpoint);
  if (run?.plan) return { run, ...states };
  throw new TypeError(`fit: ${checkpoint} was not saved by fit`);
}

async function startRun(model: Layer, data: TrainingData, settings: FitSettings): Promise<Run> {
  const saved = settings.resume ? await readSaved(settings.checkpoint as string) : undefined;
  const [seed] = gatherValues("fit()", saved?.run.seed ?? randint(0, 2 ** 31, []).item());
  const batches = batchesOf("the training data", data, settings.batchSize, seed);
  const run = new Run(model, batches, await chooseLoss(settings, batches.dataset), settings, seed);
  if (saved) run.restore(saved);
  return run;
}

/** Trains on the rest of an epoch. Gives false if it was interrupted. */
async function trainEpoch(run: Run, journal: Journal, interruption: Interruption): Promise<boolean> {
  for await (const batch of run.batches) {
    run.step(batch);
    journal.noteStep();
    if (await interruption.isDue()) return false;
  }
  return true;
}

/**
 * Trains a model, on every rank of a job together, and leaves it in evaluation mode.
 *
 * @example
 * ```ts
 * import { randn } from "@x/core";
 * import { Linear } from "@x/nn";
 * import { fit } from "@x/train";
 *
 * const inputs = randn([500, 4]);
 * const history = await fit(new Linear(4, 4), { inputs, targets: inputs.argmax(1) }, { epochs: 3, learningRate: 0.1 });
 * console.log(history.epochs.at(-1)?.loss);
 * ```
 */
export async function fit(model: Layer, data: TrainingData, options?: FitOptions): Promise<History> {
  checkInstance("fit", "the model", model, Module);
  const settings = readFitOptions(options);
  checkMetrics(settings.metrics);
  const { checkpoint, signal, onEpoch } = settings;
  const run = await startRun(model, data, settings);
  const journal = new Journal(run, settings);
  const interruption = new Interruption(signal, checkpoint !== undefined);
  try {
    while (run.outcome === undefined) {
      model.train();
      const isWhole = !(await interruption.isDue()) && (await trainEpoch(run, journal, interruption));
      const record = isWhole ? await run.endEpoch() : undefined;
      if (checkpoint !== undefined) await run.save(checkpoint);
      if (!record) break;
      journal.noteEpoch(record);
      await onEpoch(record);
    }
    return run.finish(run.outcome ?? "interrupted");
  } finally {
    model.eval();
    journal.end();
    interruption.end();
  }
}
