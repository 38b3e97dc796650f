import { ReLU6 } from "../../layers/elementwise/activations.js";
import { Linear } from "../../layers/product/linear.js";
import { Dropout } from "../../layers/random/dropout.js";
import { Sequential } from "../../module/containers.js";
import { normal_, zeros_ } from "../../module/init.js";
import type { Layer } from "../../module/module.js";
import { ShortcutBlock } from "../parts/blocks.js";
import { convNorm, IMAGE_CHANNELS, times, unitWith } from "../parts/layers.js";
import { ClassifierNetwork, type ModelOptions, readNumClasses } from "../parts/network.js";

const RUNS = [
  { expansion: 1, channels: 16, count: 1, stride: 1 },
  { expansion: 6, channels: 24, count: 2, stride: 2 },
  { expansion: 6, channels: 32, count: 3, stride: 2 },
  { expansion: 6, channels: 64, count: 4, stride: 2 },
  { expansion: 6, channels: 96, count: 3, stride: 1 },
  { expansion: 6, channels: 160, count: 3, stride: 2 },
  { expansion: 6, channels: 320, count: 1, stride: 1 },
];

const unit = unitWith(() => new ReLU6());

function invertedResidual(from: number, to: number, expansion: number, stride: number): Layer {
  const wide = from * expansion;
  const layers = [
    ...(expansion === 1 ? [] : [new Sequential(...unit(from, wide, 1))]),
    new Sequential(...unit(wide, wide, 3, { stride, groups: wide })),
    ...convNorm(wide, to, 1),
  ];
  return new ShortcutBlock(layers, stride === 1 && from === to);
}

function head(numClasses: number): Layer {
  const linear = new Linear(1280, numClasses);
  normal_(linear.weight, { std: 0.01 });
  if (linear.bias) zeros_(linear.bias);
  return new Sequential(new Dropout({ p: 0.2 }), linear);
}

/**
 * MobileNetV2, for 1000 classes by default. It takes torchvision's checkpoints.
 *
 * From "MobileNetV2: Inverted Residuals and Linear Bottlenecks".
 */
export function mobilenetV2(options?: ModelOptions): ClassifierNetwork {
  const numClasses = readNumClasses("mobilenetV2", options, 1000);
  const stem = new Sequential(...unit(IMAGE_CHANNELS, 32, 3, { stride: 2 }));
  const blocks = RUNS.flatMap(({ expansion, channels, count, stride }, run) => [
    invertedResidual(run === 0 ? 32 : RUNS[run - 1].channels, channels, expansion, stride),
    ...times(count - 1, () => invertedResidual(channels, channels, expansion, 1)),
  ]);
  return new ClassifierNetwork(
    new Sequential(stem, ...blocks, new Sequential(...unit(320, 1280, 1))),
    head,
    numClasses,
  );
}
