// Predicts one column of a CSV file, and shows what numerical encoders and a robust loss each add to a plain network.

import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { linspace, manualSeed, randLike, type Tensor, where } from "@x/core";
import { loadDataset } from "@x/core/data";
import { AbsoluteError, ExtendedErrorState, RootMeanSquaredError } from "@x/metric";
import * as nn from "@x/nn";
import { fit, predict } from "@x/train";
import { lineChart, saveReport, table } from "@x/train/report";
import { choice, parseOptions, real, text } from "./shared/command-line.js";
import { csvOptions, csvOptionsOf } from "./shared/data-options.js";
import { startRun, trainingOptions } from "./shared/options.js";

const SAMPLE = fileURLToPath(new URL("../data/diamonds/diamonds.csv", import.meta.url));
const [EMBEDDING, HIDDEN, PLOTTED_ROWS] = [8, 128, 500];

/** Each builds an encoder for the scaled training rows. */
const ENCODERS = {
  "piecewise-linear": (rows: Tensor) =>
    new nn.PiecewiseLinearNumericalEncoder(rows.quantile(linspace(0, 1, 17), 0).t()),
  "cos-sin": () => nn.AsinhCosSinNumericalEncoder.createLogspaceFrequency(8, 0.25, 8, { learnable: true }),
  asinh: () => new nn.AsinhNumericalEncoder([0.25, 1, 4, 16], { learnable: true }),
};

/** A small perceptron. With an encoder, each feature first gets an embedding of its own. */
function buildNetwork(features: number, encoder?: nn.NumericalEncoder): nn.Sequential {
  const embedding = encoder ? [encoder, new nn.NLinear(features, encoder.outputSize, EMBEDDING), new nn.Flatten()] : [];
  return new nn.Sequential(
    ...embedding,
    new nn.Linear(encoder ? features * EMBEDDING : features, HIDDEN),
    new nn.ReLU(),
    new nn.ResidualBlock(new nn.Sequential(new nn.Linear(HIDDEN, HIDDEN), new nn.ReLU())),
    new nn.Linear(HIDDEN, 1),
    new nn.Squeeze(1),
  );
}

/** Scales each column by its median and its mean distance from that, which outliers move less than the usual pair. */
function scalerFor(values: Tensor): Record<"scale" | "unscale", (values: Tensor) => Tensor> {
  const center = values.median(0).values;
  const distance = values.sub(center).abs().mean(0);
  const spread = distance.maskedFill(distance.eq(0), 1);
  return { scale: (raw) => raw.sub(center).div(spread), unscale: (scaled) => scaled.mul(spread).add(center) };
}

function measure(predictions: Tensor, targets: Tensor): [median: number, mean: number, rootMeanSquare: number] {
  const [absolute, squared] = [new AbsoluteError({ state: new ExtendedErrorState() }), new RootMeanSquaredError()];
  for (const metric of [absolute, squared]) metric.update(predictions, targets);
  const { median, mean } = absolute.value();
  return [Number(median), Number(mean), Number(squared.value().mean)];
}

const options = parseOptions("Trains a regression on a CSV table, with numerical encoders and a robust loss.", {
  ...trainingOptions({ epochs: 30, batchSize: 64 }),
  dataset: text("sample (the prices of 5,394 diamonds, included), or a path to your own CSV", "sample", "name or path"),
  encoder: choice("how to encode the features", ["piecewise-linear", "cos-sin", "asinh"], "piecewise-linear"),
  alpha: real("shape of the robust loss: 2 is quadratic, and lower cares less for large errors", 0.5, {
    expected: "a number",
    accepts: () => true,
  }),
  outliers: real("share of the training targets to multiply by 10, like a slipped decimal point", 0, {
    expected: "a number from 0 to 1",
    accepts: (value) => value >= 0 && value <= 1,
  }),
  learningRate: real("peak of the one-cycle schedule", 5e-3),
  ...csvOptions("price"),
});
startRun(options);

const source = options.dataset === "sample" ? SAMPLE : options.dataset;
const { train, test, columns } = await loadDataset(source, { ...csvOptionsOf(options), task: "regression" });
if (!columns) throw new TypeError(`expected a CSV file, got ${options.dataset}`);
const count = Math.ceil(options.use * train.targets.numel());
const [rows, clean] = [train.inputs, train.targets].map((values) => values.narrow(0, 0, count));
const labels = where(randLike(clean).lt(options.outliers), clean.mul(10), clean);
const [features, target] = [scalerFor(rows), scalerFor(labels)];
const scaled = { inputs: features.scale(rows), targets: target.scale(labels) };
// A network extrapolates wildly, so one mistyped feature in a test row would dominate the errors.
const testRows = features.scale(test.inputs.clamp({ min: rows.amin(0), max: rows.amax(0) }));

const robustLoss = new nn.GeneralRobustRegressionLoss({ alpha: options.alpha, scale: 0.05 });
const recipes = [
  { name: "squared error", encoded: false, criterion: new nn.MSELoss() },
  { name: "encoder, squared error", encoded: true, criterion: new nn.MSELoss() },
  { name: "encoder, robust loss", encoded: true, criterion: robustLoss },
];
const runs = [];
for (const { name, encoded, criterion } of recipes) {
  manualSeed(options.seed);
  const model = buildNetwork(columns.length, encoded ? ENCODERS[options.encoder](scaled.inputs) : undefined);
  const { epochs, batchSize, learningRate } = options;
  await fit(model, scaled, { loss: criterion, epochs, batchSize, learningRate, progress: name });
  const predictions = target.unscale(predict(model, testRows));
  const errors = measure(predictions, test.targets);
  const [median, mean, rootMeanSquare] = errors.map((error) => error.toPrecision(4));
  console.log(`Test error with ${name}: median ${median}, mean ${mean}, root mean square ${rootMeanSquare}`);
  runs.push({ name, predictions, errors });
}

const plotted = (values: Tensor): number[] => values.slice(0, { stop: PLOTTED_ROWS }).toArray() as number[];
const reportPath = join(options.out, "report.html");
await saveReport(reportPath, {
  title: `Predicting ${options.label}`,
  summary: `Trained on ${count} rows of ${options.dataset}, from ${columns.join(", ")}. The encoder is ${options.encoder}.`,
  figures: Object.fromEntries(runs.map(({ name, errors }) => [`median error: ${name}`, errors[0].toPrecision(4)])),
  sections: [
    table({
      title: "Absolute error on the test rows",
      columns: ["trained with", "median", "mean", "root mean square"],
      rows: runs.map(({ name, errors }) => [name, ...errors]),
    }),
    lineChart({
      title: "Predictions for test rows",
      xLabel: `true ${options.label}`,
      yLabel: "predicted",
      series: runs.map(({ name, predictions }) => ({
        name,
        x: plotted(test.targets),
        y: plotted(predictions),
        style: "points",
      })),
    }),
  ],
});
console.log(`Report: ${reportPath}`);
