// Forward-Forward as a pipeline: each rank trains some layers and passes their activations on. No gradient comes back.
//   mpirun -np 2 node examples/dist/ff-layer-parallel.js

import { join } from "node:path";
import { setImmediate as yieldToEvents } from "node:timers/promises";
import { tensor } from "@x/core";
import { loadDataset } from "@x/core/data";
import { allGather, worldSize } from "@x/core/distributed";
import { type Batch, FFDataProcessor, FFLinear, FFNet, FFSuite, TryAllClasses } from "@x/ff";
import { Progress } from "@x/train";
import { duration, percent } from "@x/train/report";
import { type Examples, Stage } from "./layer-parallel/stage.js";
import { flag, integer, parseOptions, real } from "./shared/command-line.js";
import { SYMBA } from "./shared/ff/recipes.js";
import { openCheckpoint } from "./shared/ff/train.js";
import { log } from "./shared/log.js";
import { datasetSource, startRun, trainingOptions } from "./shared/options.js";

const options = parseOptions("Trains a Forward-Forward network with its layers spread over the ranks of mpirun.", {
  ...trainingOptions({ epochs: 5, batchSize: 128 }),
  layers: integer("layers, at least one for each rank", 4),
  units: integer("units in each layer", 500),
  learningRate: real("learning rate", 1e-3),
  resume: flag("continue from the checkpoint in the folder of --out"),
});
startRun(options, { acrossRanks: true });

const { batchSize, use, units, learningRate } = options;
const data = new FFDataProcessor(await loadDataset(datasetSource(options.dataset)), { batchSize, use });
const { features, outputClasses } = data;
const { lossThreshold, loss, normalize, labelScale } = SYMBA;
const layers = Array.from(
  { length: options.layers },
  (_, at) =>
    new FFLinear(at === 0 ? features + outputClasses : units, units, lossThreshold, learningRate, { loss, normalize }),
);
const net = new FFNet(layers, { outputClasses, labelScale });
const stage = new Stage(net);
// The stages do the training. The suite only saves, loads and evaluates.
const suite = new FFSuite(net, new TryAllClasses(net, outputClasses), data);
const checkpoint = join(options.out, "model.safetensors");
await openCheckpoint(suite, { ...options, checkpoint });

function examplesOf(batch: Batch): Examples {
  const { samples } = batch;
  return [
    data.appendLabels(samples, data.positiveLabels(batch)),
    data.appendLabels(samples, data.negativeLabels(batch)),
  ];
}

log(`${layers.length} layers on ${worldSize()} rank${worldSize() > 1 ? "s" : ""}`);
const progress = new Progress("training", options.epochs * data.batchCount(), { done: stage.steps });
for (let epoch = Math.floor(stage.steps / data.batchCount()); epoch < options.epochs; epoch++) {
  const batches = data.batches("train", { epoch });
  let sums = stage.layers.map(() => 0);
  for (let step = 0; step < data.batchCount(); step++) {
    sums = stage.train(() => examplesOf(batches.next().value)).map((value, at) => sums[at] + value);
    progress.advance();
    await yieldToEvents();
  }
  const losses = allGather(tensor(sums).div(data.batchCount())).flatMap((own) => own.toArray() as number[]);
  stage.assemble();
  await suite.save(checkpoint);
  progress.log(`epoch ${epoch + 1}/${options.epochs}: losses ${losses.map((value) => value.toFixed(4)).join(" ")}`);
}
progress.stop();
const time = duration(progress.seconds);
log(`test accuracy ${percent(await suite.test())}, after ${time} of training`);
log(`Saved ${checkpoint}`);
