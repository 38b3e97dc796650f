// Classifies images of which some classes are rare, once with the cross entropy and once with a balanced focal loss.

import { join } from "node:path";
import { cat, manualSeed, type Tensor } from "@x/core";
import { type DataSplit, loadDataset } from "@x/core/data";
import { saveSafetensors } from "@x/core/io";
import { MulticlassConfusionMatrixTracker } from "@x/metric";
import * as nn from "@x/nn";
import { fit, predict } from "@x/train";
import { confusionMatrix, lineChart, percent, saveReport, table } from "@x/train/report";
import { parseOptions, real } from "./shared/command-line.js";
import { adviseOnSize, imageOptions } from "./shared/data-options.js";
import { datasetSource, startRun, trainingOptions } from "./shared/options.js";

const MIN_SIDE = 8;

interface Run {
  name: string;
  model: nn.Module;
  losses: number[];
  scores: MulticlassConfusionMatrixTracker;
  recalls: number[];
}

function convBlock(inChannels: number, outChannels: number): nn.Layer[] {
  const conv = new nn.Conv2d(inChannels, outChannels, 3, { padding: 1, bias: false });
  return [conv, new nn.BatchNorm2d(outChannels), new nn.ReLU()];
}

function buildNetwork(channels: number, classCount: number): nn.Sequential {
  return new nn.Sequential(
    ...convBlock(channels, 16),
    new nn.BlurPool2d(16),
    ...convBlock(16, 32),
    new nn.BlurPool2d(32),
    ...convBlock(32, 64),
    new nn.TripletAttention(),
    new nn.DropBlock2d({ p: 0.1, blockSize: 3 }),
    new nn.AdaptiveAvgPool2d(3),
    new nn.Flatten(),
    new nn.Linear(64 * 3 * 3, classCount),
  );
}

/** Keeps the share `use` of the first class, `imbalance` times less of the last, and a geometric series between. */
function longTail({ inputs, targets }: DataSplit, classCount: number, use: number, imbalance: number): DataSplit {
  const kept = Array.from({ length: classCount }, (_, label) => {
    const members = targets.eq(label).nonzero().flatten();
    const share = use * imbalance ** (-label / (classCount - 1));
    return members.narrow(0, 0, Math.ceil(share * members.numel()));
  });
  const indices = cat(kept);
  return { inputs: inputs.indexSelect(0, indices), targets: targets.indexSelect(0, indices) };
}

const scaled = (images: Tensor): Tensor => images.div(127.5).sub(1);

const options = parseOptions("Trains an image classifier on imbalanced classes, with and without a focal loss.", {
  ...trainingOptions({ epochs: 10, batchSize: 32 }),
  ...imageOptions(),
  imbalance: real("how many times rarer the last class is made than the first", 50, {
    expected: "a number of at least 1",
    accepts: (value) => value >= 1,
  }),
  learningRate: real("peak of the one-cycle schedule", 1e-2),
});
startRun(options);

const { train, test, classes } = await loadDataset(datasetSource(options.dataset), { size: options.size });
const imageShape = train.inputs.shape.slice(1);
adviseOnSize(imageShape);
if (imageShape.length !== 3 || Math.min(imageShape[1], imageShape[2]) < MIN_SIDE || classes.length < 2) {
  const found = `${classes.length} classes of ${imageShape.join(" × ")}`;
  throw new RangeError(`expected two or more classes of images of at least ${MIN_SIDE} × ${MIN_SIDE}, got ${found}`);
}
const { inputs, targets } = longTail(train, classes.length, options.use, options.imbalance);
const counts = targets.bincount({ minlength: classes.length });
console.log(`Training images by class: ${(counts.toArray() as number[]).join(", ")}`);

const criteria: Record<string, nn.Criterion> = {
  "cross entropy": new nn.CrossEntropyLoss(),
  "balanced focal loss": new nn.ClassBalancedWrapper(new nn.FocalLoss(), counts.clamp({ min: 1 }), { beta: 0.999 }),
};
const runs: Run[] = [];
for (const [name, criterion] of Object.entries(criteria)) {
  // Both runs get the same first weights and the same batches.
  manualSeed(options.seed);
  const model = buildNetwork(imageShape[0], classes.length);
  const { epochs, batchSize, learningRate } = options;
  const recipe = { loss: criterion, prepare: scaled, epochs, batchSize, learningRate, progress: name };
  const losses = (await fit(model, { inputs, targets }, recipe)).epochs.map(({ loss }) => loss);
  const scores = MulticlassConfusionMatrixTracker.fromNumClasses(classes.length);
  scores.update(predict(model, scaled(test.inputs)).argmax(1), test.targets);
  const recalls = scores.recall().toArray() as number[];
  const [balanced, worst] = [scores.balancedAccuracy(), Math.min(...recalls)].map(percent);
  console.log(`With the ${name}: balanced test accuracy ${balanced}, recall of the worst class ${worst}`);
  runs.push({ name, model, losses, scores, recalls });
}

const [modelPath, reportPath] = ["model.safetensors", "report.html"].map((file) => join(options.out, file));
await saveSafetensors(modelPath, runs[1].model.stateDict());
await saveReport(reportPath, {
  title: "Imbalanced classes",
  summary: `One network with blur pooling, triplet attention and DropBlock, trained twice on ${targets.numel()} images of ${options.dataset}.`,
  figures: Object.fromEntries(
    runs.map(({ name, scores }) => [`balanced accuracy, ${name}`, percent(scores.balancedAccuracy())]),
  ),
  sections: [
    table({
      title: "Test recall by class",
      columns: ["class", "training images", ...Object.keys(criteria)],
      rows: classes.map((label, at) => [
        label,
        counts.select(0, at).item(),
        ...runs.map(({ recalls }) => percent(recalls[at])),
      ]),
    }),
    lineChart({
      title: "Training loss",
      caption: "The two losses have different scales.",
      xLabel: "epoch",
      yLabel: "loss",
      logY: true,
      series: runs.map(({ name, losses }) => ({ name, y: losses })),
    }),
    ...runs.map(({ name, scores }) => confusionMatrix({ title: `With the ${name}`, matrix: scores.matrix, classes })),
  ],
});
console.log(`Model: ${modelPath}\nReport: ${reportPath}`);
