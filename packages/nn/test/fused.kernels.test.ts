import { full, getNumThreads, linspace, ones, randint, setNumThreads, type Tensor, tensor, zeros } from "@x/core";
import { Parameter } from "@x/nn";
import * as F from "@x/nn/functional";
import { Adam, AdamW, SGD } from "@x/nn/optim";
import { kernel, runComposed, runFused } from "@x/test-support";
import fc from "fast-check";
import { describe, expect, onTestFinished, test } from "vitest";
import { sampler, scattered, withGradients } from "./tensors.js";

const byName = { ...F };

type Fn = (...inputs: Tensor[]) => Tensor;

// Around the vector widths, and beyond one block of a sum and one task of a thread.
const lengths = fc.constantFrom(1, 2, 3, 4, 7, 8, 9, 15, 16, 17, 33, 100, 2051);
const dtypes = fc.constantFrom("float32", "float64");

/** The oracle is the composed form in float64. Errors count against the largest value of each tensor. */
function expectFused(name: string, fn: Fn, inputs: Tensor[]) {
  const kernels = [name, `${name}Gradient`];
  const tolerance = inputs[0].dtype === "float64" ? 1e-11 : 2e-5;
  const flat = ({ output, gradients }) => [output, ...gradients].map((x) => x.to("float64"));
  const wide = inputs.map((x) => x.to("float64"));
  const expected = flat(runComposed(kernels, () => withGradients(fn, wide)));
  for (const [index, actual] of flat(runFused(kernels, () => withGradients(fn, inputs))).entries()) {
    const scale = expected[index].nanToNum({ posinf: 0, neginf: 0 }).abs().max().item();
    expect(actual).toBeAllclose(expected[index], { rtol: 0, atol: tolerance * Math.max(scale, 1), equalNan: true });
  }
}

describe.each([
  ["relu6", undefined, "hardtanh"],
  ["hardtanh", { minVal: -2 }, "hardtanh"],
  ["leakyRelu", undefined, "leakyRelu"],
  ["elu", { alpha: 2 }, "elu"],
  ["celu", { alpha: 2 }, "celu"],
  ["selu", undefined, "elu"],
  ["gelu", undefined, "gelu"],
  ["gelu", { approximate: "tanh" }, "geluTanh"],
  ["silu", undefined, "silu"],
  ["mish", undefined, "mish"],
  ["softplus", { beta: 2 }, "softplus"],
  ["logsigmoid", undefined, "logSigmoid"],
  ["softsign", undefined, "softsign"],
  ["hardsigmoid", undefined, "hardsigmoid"],
  ["hardswish", undefined, "hardswish"],
])("%s %j", (name, options, curve) => {
  const fn = (x: Tensor) => byName[name](x, options);

  test.each(["float32", "float64"] as const)("equals its composed form in %s", (dtype) => {
    expectFused(curve, fn, [sampler(1, dtype)(40_003).mul(4)]);
    for (const edge of [0, 1, -2, 3, -3, 6, 100, -100, 1e4, -1e4, NaN])
      expectFused(curve, fn, [full([17], edge, { dtype })]);
  });

  test("rounds a 16-bit result once", () => {
    const x = sampler(2)(50).to("bfloat16");
    expect(fn(x)).toEqualObjects(fn(x.to("float32")).to("bfloat16"));
  });
});

test("gelu in float32 is exact to a few units in the last place, and vanishes far below 0", () => {
  const x = linspace(-12, 12, 100_001);
  expect(F.gelu(x).to("float64")).toBeAllclose(F.gelu(x.to("float64")), { rtol: 3e-7, atol: 1e-7 });
  expect(
    F.gelu(tensor([-20, -1e30, 2 ** 100, Infinity]))
      .abs()
      .toArray(),
  ).toEqual([0, 0, 2 ** 100, Infinity]);
});

test("layer and RMS normalisation equal their composed forms", () => {
  fc.assert(
    fc.property(fc.constantFrom(1, 5, 70), lengths, dtypes, (rows, length, dtype) => {
      const sample = sampler(length, dtype);
      const inputs = [sample(rows, length).add(2), sample(length), sample(length)];
      expectFused("layerNorm", (x, weight, bias) => F.layerNorm(x, length, { weight, bias, eps: 0.1 }), inputs);
      expectFused("layerNorm", (x) => F.layerNorm(x, length, { eps: 0.1 }), inputs.slice(0, 1));
      expectFused("layerNorm", (x, weight) => F.rmsNorm(x, length, { weight, eps: 0.1 }), inputs.slice(0, 2));
    }),
    { numRuns: 40 },
  );
});

test("batch normalisation equals its composed form", () => {
  fc.assert(
    fc.property(
      fc.constantFrom(2, 9),
      fc.constantFrom(1, 3, 17),
      fc.oneof(fc.constant(1), lengths),
      dtypes,
      (batch, channels, area, dtype) => {
        const sample = sampler(area, dtype);
        const inputs = [sample(batch, channels, area).add(2), sample(channels), sample(channels)];
        const running = [sample(channels), sample(channels).exp()];
        for (const training of [true, false]) {
          const run = (x: Tensor, weight?: Tensor, bias?: Tensor) => {
            const [mean, variance] = running.map((values) => values.to(x.dtype).clone());
            const output = F.batchNorm(x, mean, variance, { weight, bias, training, eps: 0.1 });
            return output.add(mean.add(variance).unsqueeze(1));
          };
          expectFused("batchNorm", run, inputs);
          expectFused("batchNorm", run, inputs.slice(0, 1));
        }
      },
    ),
    { numRuns: 40 },
  );
});

test("normalisation keeps its digits under a large mean and over a million values", () => {
  const x = sampler(3, "float32")(2, 1, 500_000).add(1000);
  expectFused("batchNorm", (input) => F.batchNorm(input, null, null, { training: true }), [x]);
  expectFused("layerNorm", (input) => F.layerNorm(input, 500_000), [x]);
});

test("cross entropy equals its composed form", () => {
  const options = fc.record({
    reduction: fc.constantFrom("mean", "sum", "none"),
    labelSmoothing: fc.constantFrom(0, 0.2),
    ignoreIndex: fc.constantFrom(-100, 0),
  });
  fc.assert(
    fc.property(
      fc.constantFrom(1, 5, 130),
      lengths,
      dtypes,
      options,
      fc.boolean(),
      (rows, count, dtype, chosen, weighted) => {
        const sample = sampler(count, dtype);
        const target = sample(rows).mul(1000).abs().to("int64").remainder(count);
        const weight = weighted ? sample(count).exp() : null;
        expectFused("crossEntropy", (x) => F.crossEntropy(x, scattered(target), { ...chosen, weight }), [
          sample(rows, count).mul(5),
        ]);
      },
    ),
    { numRuns: 60 },
  );
});

test("cross entropy passes over classes whose score is minus infinity", () => {
  const { output, gradients } = withGradients(
    (x) => F.crossEntropy(x, tensor([0], { dtype: "int64" })),
    [tensor([[0, -Infinity, 0]])],
  );
  expect(output.item()).toBeCloseTo(Math.LN2);
  expect(gradients[0].select(1, 1).abs().item()).toBe(0);
});

test.each([
  [SGD, {}],
  [SGD, { momentum: 0.9, dampening: 0.3, weightDecay: 0.1, maximize: true }],
  [SGD, { momentum: 0.9, nesterov: true }],
  [Adam, {}],
  [Adam, { amsgrad: true, weightDecay: 0.1, maximize: true, betas: [0.3, 0.5] }],
  [AdamW, { eps: 0.01 }],
])("optimizer %# takes the same steps fused, composed and on a strided parameter", (Kind, options) => {
  for (const [length, dtype] of [
    [1, "float32"],
    [17, "float64"],
    [70_001, "float32"],
  ] as const) {
    const train = (layout = (x: Tensor) => x) => {
      const sample = sampler(length, dtype);
      const parameter = new Parameter(layout(sample(length)));
      const optimizer = new Kind([parameter], { lr: 0.1, ...options });
      for (let step = 0; step < 4; step++) {
        parameter.grad = scattered(sample(length));
        optimizer.step();
      }
      return [parameter.detach(), optimizer.stateDict()];
    };
    const kernels = [Kind === SGD ? "sgdStep" : "adamStep"];
    const expected = runComposed(kernels, train);
    expect([runFused(kernels, train), train(scattered)]).toBeAllclose([expected, expected], {
      atol: dtype === "float64" ? 1e-12 : 1e-5,
    });
  }
});

test("no result depends on the number of threads", () => {
  const before = getNumThreads();
  onTestFinished(() => setNumThreads(before));
  const sample = sampler(4, "float32");
  const [inputs, target] = [[sample(300, 700), sample(700)], randint(0, 700, [300])];
  const loss: Fn = (x, weight) =>
    F.crossEntropy(F.batchNorm(F.layerNorm(x, 700, { weight }), null, null, { weight, training: true }), target);
  const [one, three] = [1, 3].map((threads) => {
    setNumThreads(threads);
    return withGradients(loss, inputs);
  });
  expect(three).toEqualObjects(one);
});

describe("a kernel refuses each operand of the wrong size", () => {
  const matrix = () => ones([4, 3]);
  const perRow = () => ones([4]);
  const perColumn = () => ones([3]);
  const statistics = () => ones([4, 2]);
  const scored = () => [matrix(), statistics(), zeros([4], { dtype: "int64" }), perColumn(), -100, 0];
  const channels = () => [matrix(), perColumn(), perColumn(), perColumn()];
  const CALLS = {
    adamStep: () => [matrix(), matrix(), matrix(), matrix(), matrix(), 1, 0.1, 0.9, 0.9, 0.1, 0, false, false],
    sgdStep: () => [matrix(), matrix(), matrix(), 0.1, 0.9, 0, 0, false, false],
    layerNorm: () => [matrix(), statistics(), matrix(), perColumn(), perColumn(), 0.1, true],
    layerNormGradient: () => [matrix(), ones([1, 2, 3]), matrix(), matrix(), statistics(), perColumn(), true],
    batchNorm: () => [matrix(), ...channels(), perColumn(), 0.1, true],
    batchNormGradient: () => [perColumn(), perColumn(), matrix(), matrix(), ...channels(), 0.1, true],
    crossEntropy: () => [perRow(), ones([1]), ...scored()],
    crossEntropyGradient: () => [matrix(), perRow(), ones([1]), ...scored()],
  };

  test.each(Object.entries(CALLS))("%s", (name, valid) => {
    kernel(name)(...valid());
    for (const [position, operand] of valid().entries()) {
      if (typeof operand !== "object") continue;
      const longer = zeros(operand.shape.with(-1, operand.shape.at(-1) + 1), { dtype: operand.dtype });
      expect(() => kernel(name)(...valid().with(position, longer)), `operand ${position}`).toThrow(
        new RegExp(`^${name}: expected (\\d+ elements|shape \\[.*\\]), got `),
      );
    }
  });
});
