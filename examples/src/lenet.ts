// Trains LeNet by back-propagation.

import { join } from "node:path";
import type { Tensor } from "@x/core";
import { loadDataset, randomSplit, TensorDataset } from "@x/core/data";
import { saveSafetensors } from "@x/core/io";
import { Conv2d, Linear, Module } from "@x/nn";
import { maxPool2d } from "@x/nn/functional";
import { fit, predict } from "@x/train";
import { percent, pictures, saveReport, scoreClasses, trainingSections } from "@x/train/report";
import { parseOptions, real } from "./shared/command-line.js";
import { adviseOnSize, imageOptions } from "./shared/data-options.js";
import { datasetSource, startRun, trainingOptions } from "./shared/options.js";

const MIN_SIDE = 12;

class LeNet extends Module {
  readonly conv1: Conv2d;
  readonly conv2 = new Conv2d(6, 16, 5);
  readonly fc1: Linear;
  readonly fc2 = new Linear(120, 84);
  readonly fc3: Linear;

  constructor([channels, height, width]: readonly number[], classes: number) {
    super();
    const shrunk = (side: number): number => Math.floor(side / 4) - 2;
    this.conv1 = new Conv2d(channels, 6, 5, { padding: 2 });
    this.fc1 = new Linear(16 * shrunk(height) * shrunk(width), 120);
    this.fc3 = new Linear(84, classes);
  }

  /** The logits for images of bytes. */
  override forward(images: Tensor): Tensor {
    let x = images.to(this.conv1.weight.device).div(127.5).sub(1);
    x = maxPool2d(this.conv1.forward(x), 2).relu();
    x = maxPool2d(this.conv2.forward(x), 2).relu();
    x = this.fc1.forward(x.flatten(1)).relu();
    return this.fc3.forward(this.fc2.forward(x).relu());
  }
}

const options = parseOptions("Trains LeNet by back-propagation.", {
  ...trainingOptions({ epochs: 5, batchSize: 64 }),
  ...imageOptions(),
  learningRate: real("peak of the one-cycle schedule", 5e-3),
});
startRun(options);

const { train, test, classes } = await loadDataset(datasetSource(options.dataset), { size: options.size });
const imageShape = train.inputs.shape.slice(1);
adviseOnSize(imageShape);
if (imageShape.length !== 3 || Math.min(imageShape[1], imageShape[2]) < MIN_SIDE) {
  throw new RangeError(`LeNet needs images of at least ${MIN_SIDE} × ${MIN_SIDE}, got ${imageShape.join(" × ")}`);
}
const all = new TensorDataset(train.inputs, train.targets);
const count = Math.ceil(options.use * all.length);
const [used] = randomSplit(all, [count, all.length - count]);

const model = new LeNet(imageShape, classes.length);
const { epochs, batchSize, learningRate } = options;
const history = await fit(model, used, { epochs, batchSize, learningRate, validation: test, progress: "LeNet" });
const { accuracy, sections } = scoreClasses(
  "Test images",
  predict(model, test.inputs).argmax(1),
  test.targets,
  classes,
);
console.log(`Test accuracy: ${percent(accuracy)}`);

const [modelPath, reportPath] = ["model.safetensors", "report.html"].map((file) => join(options.out, file));
await saveSafetensors(modelPath, model.stateDict());
await saveReport(reportPath, {
  title: "LeNet",
  summary: `Back-propagation on ${count} images of ${options.dataset}, in batches of ${options.batchSize}.`,
  figures: { "test accuracy": percent(accuracy) },
  sections: [
    ...trainingSections(history),
    ...sections,
    pictures({ title: "First-layer filters", images: model.conv1.weight }),
  ],
});
console.log(`Model: ${modelPath}\nReport: ${reportPath}`);
