import { cat, noGrad, type Tensor } from "@x/core";
import { type Batch, FFC, FFConvNet, type FFDataProcessor, FFNet, FFRNN, MonoForwardNet, type Split } from "@x/ff";
import { lineChart, percent, type Section } from "@x/train/report";

/** A network whose layers have a goodness. */
export type LocalNetwork = FFNet | FFC | FFRNN | MonoForwardNet | FFConvNet;

const SAMPLES = 1000;
const BINS = 30;

/** Each layer's goodness for samples under one-hot labels. Of a recurrent network it is the last frame's. */
function goodnessByLayer(net: LocalNetwork, data: FFDataProcessor, samples: Tensor, labels: Tensor): Tensor[] {
  const found: Tensor[] = [];
  const removeHook = net.registerHook("layerGoodness", (goodness, layer) => {
    // A layer that needs no negatives scores all classes at once.
    found[layer] = goodness.ndim === 2 ? goodness.mul(labels).sum(1) : goodness;
  });
  noGrad(() => {
    if (net instanceof FFRNN) net.forward(samples, labels);
    else net.forward(net instanceof FFNet || net instanceof FFC ? data.appendLabels(samples, labels) : samples);
  });
  removeHook();
  return found;
}

function histograms(layer: number, positive: Tensor, negative: Tensor): Section {
  const both = cat([positive, negative]);
  const low = both.min().item();
  const width = (both.max().item() - low) / BINS || 1;
  const x = Array.from({ length: BINS }, (_, bin) => low + (bin + 0.5) * width);
  const counts = (values: Tensor): number[] => {
    const bins = values
      .sub(low)
      .div(width)
      .floor()
      .clamp({ max: BINS - 1 });
    return bins.to("int64").bincount({ minlength: BINS }).toArray() as number[];
  };
  const wins = positive.gt(negative).sum().item() / positive.numel();
  return lineChart({
    title: `Goodness of layer ${layer}`,
    caption: `Each sample under its true class and a wrong one. The true one scores higher for ${percent(wins)}.`,
    xLabel: "goodness",
    yLabel: "samples",
    series: [
      { name: "positive", x, y: counts(positive) },
      { name: "negative", x, y: counts(negative) },
    ],
  });
}

/** Whether `net` has a goodness to chart. */
export function isLocalNetwork(net: unknown): net is LocalNetwork {
  return [FFNet, FFC, FFRNN, MonoForwardNet, FFConvNet].some((kind) => net instanceof kind);
}

/** For each layer, how its goodness is distributed over positive and negative examples. */
export function goodnessCharts(net: LocalNetwork, data: FFDataProcessor, split: Split): Section[] {
  const [positives, negatives]: Tensor[][][] = [[], []];
  const stride = Math.ceil(data.sizes[split] / SAMPLES);
  for (let start = 0; start < data.batchCount(split); start += stride) {
    const batch: Batch = data.batches(split, { start }).next().value;
    const labels = data.positiveLabels(batch);
    positives.push(goodnessByLayer(net, data, batch.samples, labels));
    negatives.push(goodnessByLayer(net, data, batch.samples, labels.roll(1, 1)));
  }
  const ofLayer = (batches: Tensor[][], layer: number): Tensor => cat(batches.map((layers) => layers[layer]));
  return positives[0].map((_, layer) => histograms(layer, ofLayer(positives, layer), ofLayer(negatives, layer)));
}
