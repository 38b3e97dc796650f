import { join } from "node:path";
import { manualSeed, type Tensor } from "@x/core";
import { type DataSplit, loadDataset } from "@x/core/data";
import { saveSafetensors } from "@x/core/io";
import { Progress } from "@x/train";
import { lineChart, percent, saveReport, table } from "@x/train/report";
import { choice, flag, parseOptions, real } from "../shared/command-line.js";
import { imageOptions } from "../shared/data-options.js";
import { datasetSource, startRun, trainingOptions } from "../shared/options.js";
import { ConformalNetwork, type Network, type NetworkOptions } from "./networks.js";
import { type History, logitsOf, train } from "./train.js";

type NetworkClass = new (options: NetworkOptions) => Network;

interface Result extends History {
  name: string;
  parameters: number;
  /** The largest difference between the collapsed and the direct logits, over the largest logit. */
  collapseError?: number;
}

function share({ inputs, targets }: DataSplit, fraction: number): DataSplit {
  const count = Math.ceil(fraction * targets.numel());
  return { inputs: inputs.narrow(0, 0, count), targets: targets.narrow(0, 0, count) };
}

function measureCollapseError(network: ConformalNetwork, images: Tensor): number {
  const progress = new Progress("collapsing", 1);
  const collapsed = network.collapse({ plan: "auto", onProgress: (done, total) => progress.update(done / total) });
  progress.stop();
  const direct = logitsOf(network, images);
  const error = logitsOf(collapsed, images).sub(direct).abs().amax().item() / direct.abs().amax().item();
  console.log(`${network.constructor.name}  collapsed logits are within ${error.toExponential(1)} of the direct ones`);
  return error;
}

function writeReport(path: string, title: string, summary: string, results: readonly Result[]): Promise<void> {
  const finalAccuracy = ({ accuracy }: Result): string => percent(accuracy[accuracy.length - 1]);
  const curves = (y: (result: Result) => number[]) => results.map((result) => ({ name: result.name, y: y(result) }));
  return saveReport(path, {
    title,
    summary,
    figures: Object.fromEntries(results.map((result) => [result.name, finalAccuracy(result)])),
    sections: [
      lineChart({
        title: "Training loss",
        xLabel: "epoch",
        yLabel: "cross entropy",
        series: curves(({ loss }) => loss),
      }),
      lineChart({
        title: "Test accuracy",
        xLabel: "epoch",
        yLabel: "%",
        series: curves(({ accuracy }) => accuracy.map((value) => 100 * value)),
      }),
      table({
        title: "Networks",
        caption: "The last column is the largest change that collapsing makes to a test logit, over the largest logit.",
        columns: ["network", "parameters", "test accuracy", "collapsed"],
        rows: results.map((result) => [
          result.name,
          result.parameters,
          finalAccuracy(result),
          result.collapseError?.toExponential(1) ?? "",
        ]),
      }),
    ],
  });
}

/** Experiments I and II: trains each network from the same seed, and reports how well they classify. */
export async function compareAccuracy(title: string, networks: Readonly<Record<string, NetworkClass>>): Promise<void> {
  const options = parseOptions(title, {
    network: choice("train only this one", Object.keys(networks), undefined),
    ...trainingOptions({ epochs: 5, batchSize: 64 }),
    ...imageOptions(),
    learningRate: real("peak of the one-cycle schedule: 0.02, or 0.005 with --layer-norm", undefined),
    optimizer: choice("optimizer", ["adam", "rmsprop"], "adam"),
    dropout: real("chance of dropping each activation of a convolution", 0, {
      expected: "a number from 0 up to but not including 1",
      accepts: (value) => value >= 0 && value < 1,
    }),
    layerNorm: flag("put a LayerNorm after the convolutions, which the paper does not"),
    bias: flag("give conformal convolutions a bias, which the paper does not"),
  });
  startRun(options);
  const dataset = await loadDataset(datasetSource(options.dataset), { size: options.size });
  const data = { train: share(dataset.train, options.use), test: share(dataset.test, options.use) };
  const { dropout, layerNorm, bias, epochs, batchSize, optimizer } = options;
  // A stack's outputs are tiny unless they are normalised, so the head needs long steps.
  const learningRate = options.learningRate ?? (layerNorm ? 0.005 : 0.02);
  const results: Result[] = [];
  for (const name of options.network ? [options.network] : Object.keys(networks)) {
    manualSeed(options.seed);
    const network = new networks[name]({ classes: dataset.classes.length, dropout, layerNorm, bias, plan: "direct" });
    const history = await train(network, data, { epochs, batchSize, learningRate, optimizer });
    await saveSafetensors(join(options.out, `${name}.safetensors`), network.stateDict());
    results.push({
      name,
      ...history,
      parameters: network.parameters().reduce((count, parameter) => count + parameter.numel(), 0),
      collapseError: network instanceof ConformalNetwork ? measureCollapseError(network, data.test.inputs) : undefined,
    });
  }
  const summary = [
    `${data.train.targets.numel()} training and ${data.test.targets.numel()} test images of ${options.dataset}.`,
    `${epochs} epochs of batch ${batchSize}, with ${optimizer} on a one-cycle schedule that peaks at ${learningRate}.`,
    dropout > 0 && `Dropout ${dropout}.`,
    layerNorm && "A LayerNorm follows the convolutions, and cancels most of ReSPro's rescaling.",
    bias && "Conformal convolutions have a bias.",
  ];
  const path = join(options.out, "report.html");
  await writeReport(path, title, summary.filter(Boolean).join(" "), results);
  console.log(`Report: ${path}`);
}
