// What `npm start` runs: two networks learn from 6,000 images, are saved, and predict after being loaded again.

import { join } from "node:path";
import type { Tensor } from "@x/core";
import { loadDataset } from "@x/core/data";
import { loadSafetensors, saveSafetensors } from "@x/core/io";
import { FFDataProcessor, FFLinear, FFNet, FFSuite, loadModel, TryAllClasses } from "@x/ff";
import { Progress } from "@x/train";
import { duration, lineChart, percent, pictures, saveReport, scoreClasses } from "@x/train/report";
import { LeNetCL } from "./conformal/networks.js";
import { logitsOf, train } from "./conformal/train.js";
import { integer, parseOptions } from "./shared/command-line.js";
import { datasetSource, runOptions, startRun } from "./shared/options.js";

/** How many test images the report shows. */
const SHOWN = 24;

/** The loss of each epoch, and the reloaded model's class for each test image. */
interface Outcome {
  losses: number[];
  predictions: Tensor;
}

const options = parseOptions("Trains a Forward-Forward network and a conformal LeNet on a sample of Fashion-MNIST.", {
  ffEpochs: integer("epochs of the Forward-Forward network", 4),
  conformalEpochs: integer("epochs of LeNetCL", 7),
  ...runOptions(),
});
startRun(options);
const dataset = await loadDataset(datasetSource("sample"));
const { test, classes } = dataset;

async function forwardForward(): Promise<Outcome> {
  console.log("\nForward-Forward, 2 × 500 units, SymBa loss. Each layer learns alone: no gradient crosses a layer.");
  const data = new FFDataProcessor(dataset, {
    batchSize: 64,
    validationSplit: 0,
    negativeGenerator: "highestIncorrect",
  });
  // SymBa has no threshold, so the 0 is not used.
  const layer = (inputs: number): FFLinear => new FFLinear(inputs, 500, 0, 5e-3, { loss: "symba", normalize: "rms" });
  const net = new FFNet([layer(data.features + classes.length), layer(500)], { labelScale: 12 });
  const suite = new FFSuite(net, new TryAllClasses(net, classes.length), data);

  const epochs = options.ffEpochs;
  const progress = new Progress("FFNet", epochs * data.batchCount());
  const history = await suite.train(epochs, {
    schedule: "oneCycle",
    onBatch({ epoch, batch, batches, loss }) {
      progress.advance();
      if (batch === batches - 1) progress.log(`FFNet  epoch ${epoch + 1}/${epochs}  loss ${loss?.toFixed(3)}`);
    },
  });
  progress.stop();

  const path = join(options.out, "ff-net.safetensors");
  await suite.save(path);
  const reloaded = await loadModel(path);
  console.log(`Saved to ${path}, and loaded again.`);
  return { losses: history.map(({ loss }) => loss), predictions: reloaded.predict(test.inputs) };
}

async function conformal(): Promise<Outcome> {
  console.log("\nLeNetCL, with a LayerNorm after its conformal stack. The paper has none, and learns more slowly.");
  const build = (): LeNetCL => new LeNetCL({ layerNorm: true, plan: "direct" });
  const network = build();
  const { loss } = await train(network, dataset, {
    epochs: options.conformalEpochs,
    batchSize: 32,
    learningRate: 5e-3,
    optimizer: "adam",
  });

  const path = join(options.out, "lenet-cl.safetensors");
  await saveSafetensors(path, network.stateDict());
  const reloaded = build();
  reloaded.loadStateDict(await loadSafetensors(path));
  console.log(`Saved to ${path}, and loaded again.`);

  const direct = logitsOf(network, test.inputs);
  const collapsed = logitsOf(reloaded.collapse({ plan: "dense" }), test.inputs);
  const agreeing = collapsed.argmax(1).eq(direct.argmax(1)).sum().item();
  const difference = collapsed.sub(direct).abs().amax().item();
  console.log(
    `Collapsed into two matrices, the stack gives the direct one's class for ${agreeing} of ${direct.shape[0]} images.`,
  );
  console.log(`No logit differs by more than ${difference.toExponential(1)}.`);
  return { losses: loss, predictions: collapsed.argmax(1) };
}

const outcomes = Object.entries({ FFNet: await forwardForward(), LeNetCL: await conformal() });
const results = outcomes.map(([name, outcome]) => ({
  name,
  ...outcome,
  ...scoreClasses(name, outcome.predictions, test.targets, classes),
}));

const namesOf = (labels: Tensor): string[] =>
  (labels.narrow(0, 0, SHOWN).toArray() as number[]).map((label) => classes[label]);
const rows = [
  ["", "accuracy", "first test images"],
  ["truth", "", ...namesOf(test.targets)],
  ...results.map(({ name, accuracy, predictions }) => [name, percent(accuracy), ...namesOf(predictions)]),
];
console.log();
for (const row of rows)
  console.log(
    row
      .slice(0, 6)
      .map((cell) => cell.padEnd(12))
      .join(" ")
      .trimEnd(),
  );

const report = join(options.out, "report.html");
await saveReport(report, {
  title: "Quick start",
  summary: "A Forward-Forward network, and LeNetCL with a LayerNorm after its stack, on a sample of Fashion-MNIST.",
  figures: Object.fromEntries(results.map(({ name, accuracy }) => [`${name} test accuracy`, percent(accuracy)])),
  sections: results.flatMap(({ name, losses, predictions, sections }) => [
    lineChart({ title: `${name}: training loss`, xLabel: "epoch", yLabel: "loss", series: [{ name, y: losses }] }),
    pictures({
      title: `${name}: predictions`,
      images: test.inputs.narrow(0, 0, SHOWN),
      kind: "photos",
      labels: namesOf(predictions),
      trueLabels: namesOf(test.targets),
    }),
    ...sections,
  ]),
});
console.log(`\nDone in ${duration(process.uptime())}. Report: ${report}\nMore examples: npm run example`);
