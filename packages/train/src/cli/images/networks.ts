import type { Tensor } from "@x/core";
import { FFConvNet, MonoForwardConv2d } from "@x/ff";
import {
  AdaptiveAvgPool2d,
  BatchNorm2d,
  Conv2d,
  Dropout,
  Flatten,
  type Layer,
  Linear,
  MaxPool2d,
  ReLU,
  Sequential,
} from "@x/nn";
import * as models from "@x/nn/models";
import { type Start, unmatchedKeys } from "../start.js";

const {
  resnet18,
  resnet34,
  resnet50,
  mobilenetV2,
  rexnet10x,
  repvggA0,
  darknet19,
  cspdarknet53,
  pyconvResnet50,
  tridentnet50,
} = models;

/** The networks whose published checkpoints `--from` takes. */
const PRETRAINED = {
  resnet18,
  resnet34,
  resnet50,
  mobilenetV2,
  rexnet10x,
  repvggA0,
  darknet19,
  cspdarknet53,
  pyconvResnet50,
  tridentnet50,
};

const WIDTHS = [24, 48, 96, 128, 128];
/** Images are halved until their shorter side is below this. */
const SMALLEST_HALVED = 7;
/** The weight and the bias of a head. */
const HEAD_KEYS = 2;

/** The size of the images in each stage of a network, which halves them at its end. */
function stageSizes(size: readonly number[]): number[][] {
  const sizes = WIDTHS.map((_, stage) => size.map((length) => length >> stage));
  return sizes.filter((sides, stage) => stage === 0 || Math.min(...sides) >= SMALLEST_HALVED);
}

/** A convolutional network that is small enough to train on a laptop. */
export function smallNetwork([channels, ...size]: readonly number[], classCount: number): Layer {
  const widths = WIDTHS.slice(0, stageSizes(size).length);
  const block = (from: number, to: number): Layer[] => [
    new Conv2d(from, to, 3, { padding: 1, bias: false }),
    new BatchNorm2d(to),
    new ReLU(),
  ];
  const stages = widths.flatMap((width, stage) => [
    ...block(widths[stage - 1] ?? channels, width),
    ...(stage > 0 ? block(width, width) : []),
    new MaxPool2d(2),
  ]);
  const last = widths[widths.length - 1];
  return new Sequential(
    ...stages,
    new AdaptiveAvgPool2d(1),
    new Flatten(),
    new Dropout({ p: 0.1 }),
    new Linear(last, classCount),
  );
}

/** Convolutions that each learn to score the classes by themselves. */
export function layerwiseNetwork([channels, ...size]: readonly number[], classCount: number): Layer {
  const layers = stageSizes(size).map(
    (sides, stage) =>
      new MonoForwardConv2d(WIDTHS[stage - 1] ?? channels, WIDTHS[stage], sides, classCount, 1e-3, { pool: true }),
  );
  return new FFConvNet(layers, size);
}

/** The published network that has the keys and shapes of `start`, but for its head's. */
export function pretrainedNetwork(start: Start, classCount: number): { name: string; model: Layer } {
  const stored = Object.keys(start.weights);
  for (const [name, build] of Object.entries(PRETRAINED)) {
    const model = build({ numClasses: classCount });
    const own: Record<string, Tensor> = model.stateDict();
    if (stored.every((key) => Object.hasOwn(own, key)) && unmatchedKeys(model, start).length <= HEAD_KEYS)
      return { name, model };
  }
  throw new Error(`${start.path} is not a checkpoint of x train, nor of ${Object.keys(PRETRAINED).join(", ")}`);
}
