// Every dense module of @x/nn is exported at one batch size and run at others.
import { manualSeed, noGrad, rand, randint, randn } from "@x/core";
import * as nn from "@x/nn";
import { maxPool1d, maxPool2d, maxPool3d } from "@x/nn/functional";
import { expect, test } from "vitest";
import { exampleArguments, MODULE_CLASSES } from "../../../nn/test/example-modules.js";
import { expectFaithfulExport, tensorsOf } from "../runtime.js";

/** These have no `forward` of their own, but for the last two, which draw a mask or read lengths. */
const LEFT_OUT = [
  nn.Loss,
  nn.ModuleList,
  nn.ModuleDict,
  nn.ParameterList,
  nn.ParameterDict,
  nn.MutualChannelLoss,
  nn.CTCLoss,
];
const SPACES = [[7, 7], [7], [7, 7, 7], [3, 3], [6, 6], [3], [4], [2], []];
const SAMPLE_SHAPES = SPACES.flatMap((space) => [4, 3, 2, 8, 6, 15, 5, 1].map((channels) => [channels, ...space]));
const draw = (batch: number, shape: number[]) => randn([batch, ...shape]);

/** Ways to make a module's arguments for a batch size. A module is tested on the first that it takes. */
const ARGUMENT_MAKERS: ((batch: number) => unknown[])[] = [
  ...SAMPLE_SHAPES.map((shape) => (batch) => [draw(batch, shape)]),
  (batch) => [randint(0, 5, [batch, 2])],
  (batch) => [draw(batch, [2]), randint(0, 2, [batch])],
  (batch) => [rand([batch, 3, 4]), rand([batch, 3, 4])],
  (batch) => [rand([batch, 3]), rand([batch, 3])],
  (batch) => [draw(batch, [4, 3, 3]), randint(0, 2, [batch, 3, 3])],
  (batch) => [draw(batch, [2, 4]), draw(batch, [2, 4]), draw(batch, [2, 4])],
  (batch) => [draw(batch, [2, 4]), draw(batch, [2, 3]), draw(batch, [2, 5])],
  (batch) => [draw(batch, [4]), draw(batch, [4]), draw(batch, []).sign()],
  (batch) => [draw(batch, []), draw(batch, []), draw(batch, []).sign()],
  (batch) => [draw(batch, [2]), draw(batch, [3])],
  (batch) => [draw(batch, [3]), randint(-1, 3, [batch, 3])],
  (batch) => [draw(batch, [3]), draw(batch, [3]), rand([batch, 3])],
  ...[maxPool1d, maxPool2d, maxPool3d].map(
    (pool, index) => (batch) => pool(draw(batch, [2, ...Array(index + 1).fill(6)]), 2, { returnIndices: true }),
  ),
];

function takes(module: nn.Module, args: unknown[]): boolean {
  try {
    return args.length >= module.forward.length - 1 && tensorsOf(noGrad(() => module.forward(...args))).length > 0;
  } catch {
    return false;
  }
}

/** The usual arguments of these fit no batch, or, as `maxNorm` does, change the weights in every call. */
const REPLACED = new Map<unknown, () => unknown[]>([
  [nn.Embedding, () => [5, 3, { paddingIdx: 1 }]],
  [nn.ResidualBlock, () => [new nn.Linear(2, 2), { skip: new nn.Tanh() }]],
  [nn.Bilinear, () => [2, 3, 4]],
  [nn.Fold, () => [[3, 3], 2]],
  ...[nn.MaxUnpool1d, nn.MaxUnpool2d, nn.MaxUnpool3d].map((unpool) => [unpool, () => [2]]),
  [nn.View, () => [[-1, 7]]],
]);

const cases = MODULE_CLASSES.filter(([name, value]) => !name.startsWith("Sparse") && !LEFT_OUT.includes(value)).flatMap(
  ([name, moduleClass]) =>
    (REPLACED.has(moduleClass) ? [REPLACED.get(moduleClass)()] : exampleArguments(moduleClass)).map((args) => [
      name,
      moduleClass,
      args,
    ]),
);

test.each(cases)("%s", async (_, moduleClass, args) => {
  manualSeed(1);
  const module = new moduleClass(...args).eval();
  const make = ARGUMENT_MAKERS.find((maker) => takes(module, maker(4)) && takes(module, maker(9)));
  expect(make, "no arguments suit this module: add some").toBeDefined();
  await expectFaithfulExport(
    module,
    make(4),
    [make(9), make(1)].filter((others) => takes(module, others)),
  );
});
