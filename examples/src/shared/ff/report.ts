import type { Tensor } from "@x/core";
import type { Evaluation, Split, Suite } from "@x/ff";
import { confusionMatrix, duration, lineChart, percent, pictures, type Section, saveReport } from "@x/train/report";
import { goodnessCharts, isLocalNetwork } from "./goodness.js";

const PICTURES = 24;

function curves({ history }: Suite): Section[] {
  const losses = Object.keys(history[0].layerLosses).map((name) => ({
    name,
    y: history.map(({ layerLosses }) => layerLosses[name]),
  }));
  const accuracy = { name: "validation", y: history.map((epoch) => 100 * (epoch.validationAccuracy ?? Number.NaN)) };
  return [
    lineChart({ title: "Loss", xLabel: "epoch", yLabel: "mean training loss", series: losses }),
    lineChart({ title: "Accuracy", xLabel: "epoch", yLabel: "%", series: [accuracy] }),
  ];
}

function firstWeights({ net, data: { sampleShape, features } }: Suite): Section {
  const title = "First-layer weights";
  const weight = (net.parameters().find(({ ndim }) => ndim > 1) as Tensor).detach();
  if (weight.ndim === 4)
    return pictures({ title, caption: "One filter each.", images: weight.slice(0, { stop: PICTURES }) });
  // The label's columns come after the sample's.
  const ofSample = weight.narrow(1, 0, features);
  const strongest = ofSample.norm({ dim: 1 }).topk(Math.min(PICTURES, weight.shape[0])).indices;
  const units = ofSample.indexSelect(0, strongest);
  if (sampleShape.length === 3) {
    return pictures({
      title,
      caption: "The units with the largest weights.",
      images: units.view([-1, ...sampleShape]),
    });
  }
  const caption = "A row for each of the units with the largest weights, and a column for each feature.";
  return pictures({ title, caption, images: units.unsqueeze(0) });
}

/** Saves one self-contained page on a trained network. */
export function writeReport(
  path: string,
  title: string,
  suite: Suite,
  split: Split,
  evaluation: Evaluation,
): Promise<void> {
  const { net, data, history } = suite;
  return saveReport(path, {
    title,
    figures: {
      [`${split} accuracy`]: percent(evaluation.accuracy),
      epochs: history.length,
      "training time": duration(history.reduce((sum, { seconds }) => sum + seconds, 0)),
      parameters: net
        .parameters()
        .reduce((count, parameter) => count + parameter.numel(), 0)
        .toLocaleString("en-US"),
    },
    sections: [
      ...curves(suite),
      ...(isLocalNetwork(net) ? goodnessCharts(net, data, split) : []),
      firstWeights(suite),
      confusionMatrix({ matrix: evaluation.confusion, classes: data.classes }),
    ],
  });
}
