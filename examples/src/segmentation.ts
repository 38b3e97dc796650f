// Labels every point of generated rooms with a sparse U-Net.

import { join } from "node:path";
import { setImmediate as yieldToEvents } from "node:timers/promises";
import { cat, noGrad, onesLike, type Tensor } from "@x/core";
import { sparseCollate, TensorField } from "@x/core/sparse";
import { MulticlassConfusionMatrixTracker } from "@x/metric";
import { crossEntropy } from "@x/nn/functional";
import { minkUNet14 } from "@x/nn/models";
import { Adam, OneCycleLR } from "@x/nn/optim";
import { Progress } from "@x/train";
import { confusionMatrix, duration, lineChart, percent, saveReport, table } from "@x/train/report";
import { rooms } from "./segmentation/drawing.js";
import { CLASSES, generateScene, type Scene } from "./segmentation/scenes.js";
import { integer, parseOptions, real } from "./shared/command-line.js";
import { runOptions, startRun } from "./shared/options.js";

const SHOWN_ROOMS = 4;

const options = parseOptions("Labels every point of generated 3-D rooms with a sparse U-Net.", {
  steps: integer("training steps, each on newly generated rooms", 200),
  batchSize: integer("rooms in each step", 2),
  testScenes: integer("unseen rooms to test on", 50),
  points: integer("points in each room", 6000),
  voxelSize: real("side of a voxel in metres, where a room is 4 wide", 0.125),
  learningRate: real("the peak of Adam's one-cycle schedule", 0.01),
  ...runOptions(),
});
startRun(options);

const generateScenes = (count: number): Scene[] => Array.from({ length: count }, () => generateScene(options.points));

const model = minkUNet14(2, CLASSES.length, { planes: [16, 32, 32, 32, 32, 32, 16, 16] });

/** The scores of all the points of some rooms, and their labels. The network sees only where points are, and how high. */
function segment(scenes: readonly Scene[]): { scores: Tensor; labels: Tensor } {
  const heights = scenes.map(({ points }) => points.narrow(1, 2, 1));
  const { coordinates, features, labels } = sparseCollate(
    scenes.map(({ points }) => points.div(options.voxelSize)),
    heights.map((height) => cat([onesLike(height), height], 1)),
    { labels: scenes.map((scene) => scene.labels), dtype: "float32" },
  );
  const field = new TensorField(features, coordinates);
  return { scores: model.forward(field.sparse()).slice(field).features, labels };
}

const optimizer = new Adam(model.parameters());
const schedule = new OneCycleLR(optimizer, options.learningRate, { totalSteps: options.steps });
const progress = new Progress("training", options.steps);
const losses: number[] = [];
for (let step = 0; step < options.steps; step++) {
  const { scores, labels } = segment(generateScenes(options.batchSize));
  const loss = crossEntropy(scores, labels);
  optimizer.zeroGrad();
  loss.backward();
  optimizer.step();
  schedule.step();
  losses.push(loss.item());
  progress.advance(`loss ${loss.item().toFixed(3)}`);
  await yieldToEvents();
}
progress.stop();
const trainingTime = duration(progress.seconds);

model.eval();
const test = generateScenes(options.testScenes);
const predicted = test.map((scene) => ({ ...scene, labels: noGrad(() => segment([scene]).scores.argmax(1)) }));
const counts = MulticlassConfusionMatrixTracker.fromNumClasses(CLASSES.length);
for (const [index, { labels }] of test.entries()) counts.update(predicted[index].labels, labels);

// A class that is neither present nor predicted has no IoU.
const unions = counts.support.add(counts.falsePositive);
const ious = counts.truePositive.div(unions).toArray() as number[];
const defined = ious.filter((iou) => !Number.isNaN(iou));
const meanIou = (defined.reduce((sum, iou) => sum + iou) / defined.length).toFixed(3);
console.log(`Mean IoU on ${test.length} unseen rooms: ${meanIou}`);

const report = join(options.out, "report.html");
await saveReport(report, {
  title: "Segmentation of rooms",
  summary: "A narrow MinkUNet14 gives each point of a generated room a class, from the geometry alone.",
  figures: {
    "mean IoU": meanIou,
    "points labelled correctly": percent(counts.accuracy()),
    "training time": trainingTime,
  },
  sections: [
    rooms({ title: "Predicted classes in unseen rooms" }, predicted.slice(0, SHOWN_ROOMS)),
    rooms({ title: "True classes" }, test.slice(0, SHOWN_ROOMS)),
    lineChart({ title: "Training loss", xLabel: "step", yLabel: "loss", series: [{ name: "loss", y: losses }] }),
    table({
      title: "Intersection over union",
      columns: ["class", "IoU"],
      rows: CLASSES.map((name, label) => [name, Number.isNaN(ious[label]) ? "absent" : ious[label].toFixed(3)]),
    }),
    confusionMatrix({ matrix: counts.matrix, classes: CLASSES }),
  ],
});
console.log(`Report: ${report}`);
