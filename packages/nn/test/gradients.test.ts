import { Generator, gradcheck, type Tensor, tensor } from "@x/core";
import { withoutFusion } from "@x/core/internal";
import { MultiheadAttention } from "@x/nn";
import * as F from "@x/nn/functional";
import { compareDecompositions, expectHigherDerivatives } from "@x/test-support";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { COMPOSED_ROWS } from "./composed-rows.js";
import { leaf, sampler, scattered, withGradients } from "./tensors.js";

const byName = { ...F };

type Row = [name: string, fn: (...inputs: Tensor[]) => Tensor, ...shapes: number[][]];

const classes = tensor(
  [
    [0, 2],
    [1, -100],
    [2, 2],
  ],
  { dtype: "int64" },
);
const classWeights = tensor([0.5, 2, 1], { dtype: "float64" });
const generator = () => new Generator().manualSeed(1);
const attention = new MultiheadAttention(4, 2, { addBiasKv: true, addZeroAttn: true, dtype: "float64" });

// Tripled, the inputs reach every piece of each activation.
const activation = (name: string, options?: object): Row => [
  `${name} ${JSON.stringify(options ?? {})}`,
  (x) => byName[name](x.mul(3), options),
  [3, 4],
];
const resize = (options: F.InterpolateOptions, shape: number[]): Row => [
  `interpolate ${JSON.stringify(options)}`,
  (x) => F.interpolate(x, options),
  shape,
];
const perRank = (row: (rank: number, space: number[]) => Row) =>
  [[5], [3, 4], [2, 3, 3]].map((space) => row(space.length, space));

const TABLE: Row[] = [
  ...COMPOSED_ROWS,
  ...["relu", "relu6", "hardtanh", "leakyRelu", "elu", "celu", "selu", "silu", "mish", "hardsigmoid", "hardswish"].map(
    (name) => activation(name, { inplace: true }),
  ),
  ...["relu", "gelu", "sigmoid", "tanh", "softsign", "logsigmoid", "glu", "softmax", "logSoftmax", "normalize"].map(
    (name) => activation(name),
  ),
  activation("gelu", { approximate: "tanh" }),
  activation("softplus", { beta: 2, threshold: 3 }),
  activation("celu", { alpha: 0.5 }),
  activation("elu", { alpha: 0.5 }),
  activation("normalize", { p: 3, dim: 0 }),
  ["prelu", F.prelu, [2, 3, 2], [3]],
  ["linear", (x, weight, bias) => F.linear(x, weight, { bias }), [2, 2, 3], [4, 3], [4]],
  ["embedding", (weight) => F.embedding(classes.abs().clamp({ max: 2 }), weight), [4, 2]],
  ...perRank((rank, space) => [
    `conv${rank}d`,
    (x, weight, bias) => byName[`conv${rank}d`](x, weight, { bias, padding: "same" }),
    [2, 1, ...space],
    [2, 1, ...space.map(() => 2)],
    [2],
  ]),
  ...perRank((rank, space) => [
    `convTranspose${rank}d`,
    (x, weight) => byName[`convTranspose${rank}d`](x, weight),
    [2, ...space],
    [2, 1, ...space.map(() => 2)],
  ]),
  ...["maxPool", "avgPool", "adaptiveMaxPool", "adaptiveAvgPool"].flatMap((name) =>
    perRank((rank, space) => [`${name}${rank}d`, (x) => byName[`${name}${rank}d`](x, 2), [2, ...space]]),
  ),
  ["dropout", (x) => F.dropout(x, { generator: generator() }), [3, 4]],
  ...perRank((rank, space) => [
    `dropout${rank}d`,
    (x) => byName[`dropout${rank}d`](x, { generator: generator() }),
    [1, 3, ...space],
  ]),
  ...(["constant", "reflect", "replicate", "circular"] as const).map(
    (mode): Row => [`pad ${mode}`, (x) => F.pad(x, [2, -1, 1, 2], { mode }), [2, 3, 4]],
  ),
  ["unfold", (x) => F.unfold(x, 2, { padding: 1, stride: [1, 2], dilation: [2, 1] }), [1, 2, 3, 3]],
  resize({ scaleFactor: 1.7 }, [2, 1, 4]),
  resize({ size: 3, mode: "area" }, [2, 1, 5]),
  resize({ size: [5, 2], mode: "bilinear", alignCorners: true }, [2, 1, 3, 3]),
  resize({ size: [2, 3], mode: "bicubic", antialias: true }, [1, 1, 5, 4]),
  resize({ size: 3, mode: "trilinear" }, [1, 1, 2, 2, 2]),
  ["layerNorm", (x, weight, bias) => F.layerNorm(x, [2, 3], { weight, bias }), [3, 2, 3], [2, 3], [2, 3]],
  ["rmsNorm", (x, weight) => F.rmsNorm(x, 4, { weight }), [3, 4], [4]],
  ["groupNorm", (x, weight, bias) => F.groupNorm(x, 2, { weight, bias }), [2, 4, 3], [4], [4]],
  [
    "batchNorm in training",
    (x, weight, bias) => F.batchNorm(x, null, null, { weight, bias, training: true }),
    [3, 2, 3],
    [2],
    [2],
  ],
  [
    "batchNorm in evaluation",
    (x, weight, bias) => F.batchNorm(x, classWeights, classWeights, { weight, bias }),
    [2, 3],
    [3],
    [3],
  ],
  [
    "scaledDotProductAttention",
    (q, k, v, attnMask) => F.scaledDotProductAttention(q, k, v, { attnMask, isCausal: true }),
    [2, 3, 2],
    [2, 4, 2],
    [2, 4, 3],
    [3, 4],
  ],
  ["MultiheadAttention", (q, k, v) => attention.forward(q, k, v)[0], [2, 2, 4], [3, 2, 4], [3, 2, 4]],
  ...["mseLoss", "l1Loss", "smoothL1Loss", "huberLoss", "binaryCrossEntropyWithLogits"].map(
    (name): Row => [name, byName[name], [3, 4], [3, 4]],
  ),
  [
    "binaryCrossEntropy",
    (x, t) => F.binaryCrossEntropy(x.sigmoid(), t.sigmoid(), { weight: classWeights }),
    [2, 3],
    [2, 3],
  ],
  ["klDiv", (x, t) => F.klDiv(x, t.softmax(1), { reduction: "batchmean" }), [2, 3], [2, 3]],
  ["nllLoss", (x) => F.nllLoss(x, classes, { weight: classWeights }), [3, 3, 2]],
  [
    "crossEntropy of classes",
    (x) => F.crossEntropy(x, classes, { weight: classWeights, labelSmoothing: 0.1 }),
    [3, 3, 2],
  ],
  [
    "crossEntropy with learned weights",
    (x, weight) => F.crossEntropy(x, classes, { weight: weight.exp() }),
    [3, 3, 2],
    [3],
  ],
  [
    "crossEntropy of probabilities",
    (x, t) => F.crossEntropy(x, t, { labelSmoothing: 0.1, reduction: "none" }),
    [2, 3],
    [2, 3],
  ],
];

const CLOSE = { rtol: 1e-9, atol: 1e-9 };

describe.each(TABLE)("%s", (_, fn, ...shapes) => {
  const forInputs = (check: (inputs: Tensor[]) => void) =>
    fc.assert(
      fc.property(fc.nat(), (seed) => {
        const sample = sampler(seed);
        check(shapes.map((shape) => sample(...shape)));
      }),
      { numRuns: 2 },
    );

  test("has the gradients that finite differences give, fused and composed", () => {
    forInputs((inputs) => {
      const check = () => gradcheck(fn, inputs.map(leaf), { rtol: 1e-5, atol: 1e-7 });
      expect([check(), withoutFusion(check)]).toEqual([true, true]);
    });
  });

  test("has the second derivatives that finite differences give", () => {
    const sample = sampler(7);
    expectHigherDerivatives(
      fn,
      shapes.map((shape) => leaf(sample(...shape))),
    );
  });

  test("gives the same on strided, offset and broadcast inputs", () => {
    forInputs((inputs) => {
      expect(withGradients(fn, inputs.map(scattered))).toBeAllclose(withGradients(fn, inputs), CLOSE);
      const broadcast = inputs.map((x) => x.narrow(0, 0, 1).expand(x.shape));
      expect(withGradients(fn, broadcast)).toBeAllclose(
        withGradients(
          fn,
          broadcast.map((x) => x.clone()),
        ),
        CLOSE,
      );
    });
  });
});

test("each fused kernel under these functions and their gradients equals its decomposition", () => {
  const sample = sampler(3);
  const compared = compareDecompositions(() => {
    for (const [, fn, ...shapes] of TABLE)
      withGradients(
        fn,
        shapes.map((shape) => sample(...shape)),
      );
  });
  const fused = ["batchNorm", "crossEntropy", "elu", "gelu", "hardswish", "layerNorm", "mish", "silu", "softplus"];
  expect([...compared]).toEqual(expect.arrayContaining(fused.flatMap((name) => [name, `${name}Gradient`])));
});
