// Fine-tunes an ONNX classifier on classes that it has never seen, and exports the result.

import { join } from "node:path";
import { noGrad, type Tensor } from "@x/core";
import { type DataSplit, loadDataset } from "@x/core/data";
import * as nn from "@x/nn";
import { exportOnnx, loadOnnx } from "@x/onnx";
import { fit, predict } from "@x/train";
import { percent } from "@x/train/report";
import { parseOptions, real, text } from "./shared/command-line.js";
import { imageOptions } from "./shared/data-options.js";
import { datasetSource, startRun, trainingOptions } from "./shared/options.js";

const options = parseOptions("Fine-tunes an ONNX classifier of images, with pixels from 0 to 1, on new classes.", {
  model: text("the ONNX file; without one, a network is first trained on half of the classes", undefined, "file"),
  features: text(
    "the value that the new head reads; by default the input of the last Gemm or MatMul",
    undefined,
    "name",
  ),
  ...trainingOptions({ epochs: 3, batchSize: 64 }),
  ...imageOptions(),
  learningRate: real("peak of the one-cycle schedule", 3e-3),
});
startRun(options);

const { train, test, classes } = await loadDataset(datasetSource(options.dataset), { size: options.size });
const hooks = { prepare: (images: Tensor): Tensor => images.to(options.device as Tensor["device"]).div(255) };
const { epochs, batchSize, learningRate } = options;
const recipe = { epochs, batchSize, learningRate, ...hooks };
const example = hooks.prepare(train.inputs.slice(0, { stop: 1 }));

/** A share of the samples whose class is from `first` up to `end`, with the classes counted from `first`. */
function ofClasses({ inputs, targets }: DataSplit, first: number, end: number, share: number = 1): DataSplit {
  const all = targets.ge(first).logicalAnd(targets.lt(end)).nonzero().flatten();
  const chosen = all.slice(0, { stop: Math.ceil(share * all.numel()) });
  return { inputs: inputs.indexSelect(0, chosen), targets: targets.indexSelect(0, chosen).sub(first) };
}

/** Stands in for a colleague's file: a small network that knows the first `count` classes. */
async function pretrain(count: number): Promise<string> {
  const block = (inputs: number, outputs: number) => [
    new nn.Conv2d(inputs, outputs, 3, { padding: 1 }),
    new nn.ReLU(),
    new nn.MaxPool2d(2),
  ];
  const body = [...block(example.shape[1], 16), ...block(16, 32), new nn.AdaptiveAvgPool2d(7), new nn.Flatten()];
  const network = new nn.Sequential(...body, new nn.Linear(32 * 7 * 7, count));
  await fit(network, ofClasses(train, 0, count, options.use), { ...recipe, progress: "pretraining" });
  const path = join(options.out, "pretrained.onnx");
  await exportOnnx(path, network, example);
  return path;
}

const known = options.model ? 0 : Math.floor(classes.length / 2);
const source = options.model ?? (await pretrain(known));
const newClasses = classes.slice(known);

// The body is all that lies before the old head. Its weights are parameters like any others.
const { nodes } = await loadOnnx(source);
const features = options.features ?? nodes.findLast(({ opType }) => ["Gemm", "MatMul"].includes(opType))?.inputs[0];
if (!features) throw new Error(`${source} has no linear head; name the value to read with --features`);
const body = new nn.Sequential(await loadOnnx(source, { outputs: [features], splitBatch: true }), new nn.Flatten());
const [, width] = noGrad(() => body.forward(example)).shape;
const model = new nn.Sequential(body, new nn.Linear(width, newClasses.length));
await fit(model, ofClasses(train, known, classes.length, options.use), { ...recipe, progress: "fine-tuning" });

const path = join(options.out, "model.onnx");
await exportOnnx(path, model, example, { metadata: { classes: JSON.stringify(newClasses) } });
const { inputs, targets } = ofClasses(test, known, classes.length);
const predictions = predict(await loadOnnx(path), inputs, hooks).argmax(1);
const accuracy = predictions.eq(targets.to(predictions.device)).sum().item() / targets.numel();
console.log(`Test accuracy on ${newClasses.join(", ")}: ${percent(accuracy)}\nModel: ${path}`);
