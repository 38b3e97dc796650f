// Classifies voxelised point clouds of generated shapes with sparse convolutions.

import { join } from "node:path";
import { setImmediate as yieldToEvents } from "node:timers/promises";
import { cat, noGrad, type Tensor } from "@x/core";
import { quantize, SparseTensor } from "@x/core/sparse";
import {
  Linear,
  Module,
  SparseBatchNorm,
  SparseConv,
  SparseGlobalAvgPool,
  SparseMaxPool,
  SparseReLU,
  SparseSequential,
} from "@x/nn";
import { crossEntropy } from "@x/nn/functional";
import { Adam } from "@x/nn/optim";
import { Progress } from "@x/train";
import { confusionMatrix, duration, lineChart, percent, pictures, saveReport } from "@x/train/report";
import { generateClouds, SHAPES } from "./point-clouds/shapes.js";
import { integer, parseOptions, real } from "./shared/command-line.js";
import { runOptions, startRun } from "./shared/options.js";

const options = parseOptions("Classifies 3-D point clouds of generated shapes with sparse convolutions.", {
  epochs: integer("passes, each over newly generated clouds", 5),
  clouds: integer("clouds in each pass, and in the test", 600),
  points: integer("points in each cloud", 1024),
  voxelSize: real("side of a voxel, where a shape is about 2 wide", 0.1),
  batchSize: integer("clouds in each step", 16),
  learningRate: real("Adam's first step size, which falls linearly", 0.005),
  ...runOptions(),
});
startRun(options);

function block(inputs: number, outputs: number): SparseSequential {
  return new SparseSequential(
    new SparseConv(inputs, outputs, 3, { bias: false }),
    new SparseBatchNorm(outputs),
    new SparseReLU(),
  );
}

class ShapeNet extends Module {
  body = new SparseSequential(
    block(1, 16),
    new SparseMaxPool(2),
    block(16, 32),
    new SparseMaxPool(2),
    block(32, 64),
    block(64, 64),
  );
  pool = new SparseGlobalAvgPool();
  head = new Linear(64, SHAPES.length);

  forward(voxels: SparseTensor): Tensor {
    return this.head.forward(this.pool.forward(this.body.forward(voxels)));
  }
}

function* batches(): Generator<{ voxels: SparseTensor; labels: Tensor }> {
  for (let left = options.clouds; left > 0; left -= options.batchSize) {
    const { clouds, labels } = generateClouds(Math.min(left, options.batchSize), options.points);
    yield { voxels: quantize(clouds, options.voxelSize).voxels, labels };
  }
}

const model = new ShapeNet();
const optimizer = new Adam(model.parameters(), { lr: options.learningRate });
const test = [...batches()];
const targets = cat(test.map(({ labels }) => labels));
const predict = (): Tensor => noGrad(() => cat(test.map(({ voxels }) => model.eval().forward(voxels).argmax(1))));

const steps = options.epochs * test.length;
const progress = new Progress("training", steps);
const losses: number[] = [];
let predictions = predict();
const accuracy = (): string => percent(predictions.eq(targets).sum().item() / options.clouds);
for (let epoch = 1; epoch <= options.epochs; epoch++) {
  model.train();
  for (const { voxels, labels } of batches()) {
    const loss = crossEntropy(model.forward(voxels), labels);
    optimizer.zeroGrad();
    loss.backward();
    optimizer.paramGroups[0].lr = options.learningRate * (1 - losses.length / steps);
    optimizer.step();
    losses.push(loss.item());
    progress.advance(`loss ${loss.item().toFixed(3)}`);
    await yieldToEvents();
  }
  predictions = predict();
  progress.log(`epoch ${epoch}: test accuracy ${accuracy()}`);
}
progress.stop();

/** Each cloud of a batch seen along one axis: how many of its voxels lie behind each pixel. */
function silhouettes(voxels: SparseTensor): Tensor {
  const pixels = voxels.coordinates().narrow(1, 0, 3);
  const flat = new SparseTensor(voxels.features, pixels);
  return flat.toDense({ origin: pixels.narrow(1, 1, 2).amin().item() });
}

const report = join(options.out, "report.html");
const pairs = targets.mul(SHAPES.length).add(predictions);
const shown = test[0].voxels;
await saveReport(report, {
  title: "Point clouds",
  summary: "Four submanifold convolutions classify generated shapes in any orientation, from occupied voxels alone.",
  figures: {
    "test accuracy": accuracy(),
    "voxels in a cloud": Math.round(test.reduce((sum, { voxels }) => sum + voxels.size, 0) / options.clouds),
    "training time": duration(progress.seconds),
  },
  sections: [
    lineChart({ title: "Training loss", xLabel: "step", yLabel: "loss", series: [{ name: "loss", y: losses }] }),
    confusionMatrix({
      matrix: pairs.bincount({ minlength: SHAPES.length ** 2 }).view([SHAPES.length, -1]),
      classes: SHAPES,
    }),
    pictures({
      title: "Test clouds and their predicted shapes",
      images: silhouettes(shown),
      kind: "photos",
      labels: (predictions.toArray() as number[]).slice(0, shown.map.batchSize).map((label) => SHAPES[label]),
      trueLabels: (targets.toArray() as number[]).map((label) => SHAPES[label]),
    }),
  ],
});
console.log(`Report: ${report}`);
