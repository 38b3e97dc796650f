import {
  collectGarbage,
  getNumThreads,
  grad,
  gradcheck,
  manualSeed,
  memoryStats,
  randn,
  randnLike,
  setNumThreads,
  type Tensor,
  tensor,
  zeros,
} from "@x/core";
import { withoutFusion } from "@x/core/internal";
import { Add2d, Involution2d, type Layer, NormConv2d } from "@x/nn";
import { add2d, conv2d, normConv2d } from "@x/nn/functional";
import { expectHigherDerivatives, kernel, runComposed, runFused } from "@x/test-support";
import fc from "fast-check";
import { describe, expect, test } from "vitest";

const between = (min: number, max: number) => fc.integer({ min, max });
const pair = (min: number, max: number) => fc.tuple(between(min, max), between(min, max));
const dtype = "float64";

/** The output, and the gradients of the input and the parameters for a fixed random gradient of the output. */
function run(layer: Layer, input: Tensor): Tensor[] {
  const x = input.detach().requiresGrad_();
  const output = layer.forward(x);
  manualSeed(0);
  const gradient = randn(output.shape).to(output.dtype);
  return [output.detach(), ...(grad(output, [x, ...layer.parameters()], { gradient }) as Tensor[])];
}

const convolutions = fc
  .record({
    seed: fc.nat(),
    batch: between(1, 3),
    groups: between(1, 3),
    channels: between(1, 4),
    filters: fc.oneof(between(1, 6), between(30, 35)),
    kernelSize: pair(1, 3),
    spare: fc.tuple(between(0, 5), between(0, 40)),
    options: fc.record({ stride: pair(1, 3), padding: pair(0, 2), dilation: pair(1, 2), bias: fc.boolean() }),
    kind: fc.constantFrom("NormConv2d", "Add2d", "normalised Add2d"),
  })
  .map(({ seed, batch, groups, channels, filters, kernelSize, spare, options, kind }) => {
    manualSeed(seed);
    const sizes = [groups * channels, groups * filters, kernelSize] as const;
    const shared = { ...options, groups, eps: 0.01, dtype } as const;
    const layer =
      kind === "NormConv2d"
        ? new NormConv2d(...sizes, shared)
        : new Add2d(...sizes, { ...shared, normalizeSlices: kind !== "Add2d" });
    const space = kernelSize.map((taps, dim) => options.dilation[dim] * (taps - 1) + 1 + spare[dim]);
    return { layer, input: randn([batch, groups * channels, ...space], { dtype }) };
  });

const involutions = fc
  .record({
    seed: fc.nat(),
    batch: between(1, 3),
    groups: between(1, 3),
    channels: between(1, 4),
    reach: between(0, 2),
    stride: between(1, 3),
    dilation: between(1, 2),
    grid: fc.tuple(between(1, 4), between(1, 36)),
  })
  .map(({ seed, batch, groups, channels, reach, stride, dilation, grid }) => {
    manualSeed(seed);
    const options = { groups, stride, dilation, padding: reach * dilation, dtype } as const;
    return {
      layer: new Involution2d(groups * channels, 2 * reach + 1, options),
      input: randn([batch, groups * channels, ...grid.map((size) => size * stride)], { dtype }),
    };
  });

describe.each([
  ["NormConv2d and Add2d", convolutions, "patchConvolution"],
  ["Involution2d", involutions, "involution"],
] as const)("the kernels of %s", (_, layers, name) => {
  test.each([
    ["float64", 1e-10],
    ["float32", 1e-4],
  ] as const)("agree with plain operations in %s", (precision, tolerance) => {
    const agree = ({ layer, input }: { layer: Layer; input: Tensor }): void => {
      const [narrowed, x] = [layer.to(precision), input.to(precision)];
      const expected = runComposed([name], () => run(narrowed, x));
      for (const [index, actual] of runFused([name], () => run(narrowed, x)).entries()) {
        const atol = tolerance * (1 + expected[index].abs().max().item());
        expect(actual).toBeAllclose(expected[index], { rtol: 0, atol });
      }
    };
    fc.assert(fc.property(layers as fc.Arbitrary<{ layer: Layer; input: Tensor }>, agree), { numRuns: 40 });
  });
});

const LAYERS = {
  NormConv2d: (channels: number) => new NormConv2d(channels, channels, 3, { padding: 1, groups: 2 }),
  Add2d: (channels: number) => new Add2d(channels, channels, 3, { padding: 1, normalizeSlices: true }),
  Involution2d: (channels: number) => new Involution2d(channels, 3, { padding: 1, groups: 2 }),
};

describe.each(Object.entries(LAYERS))("%s", (_, build) => {
  test("has the gradient of finite differences", () => {
    manualSeed(1);
    const layer = build(4).to(dtype);
    const x = randn([2, 4, 3, 3], { dtype, requiresGrad: true });
    expect(gradcheck(() => layer.forward(x), [x, ...layer.parameters()])).toBe(true);
    expectHigherDerivatives(() => layer.forward(x), [x, ...layer.parameters()]);
  });

  test("gives the same bits on any number of threads", () => {
    const [layer, x, threads] = [build(16), randn([6, 16, 20, 20]), getNumThreads()];
    const results = [1, 3].map((count) => {
      setNumThreads(count);
      return run(layer, x);
    });
    setNumThreads(threads);
    expect(results[1]).toEqualObjects(results[0]);
  });

  test("takes strided, unbatched, empty and 16-bit inputs", () => {
    const [layer, x] = [build(4), randn([2, 4, 6, 5]).transpose(2, 3)];
    const expected = run(layer, x.contiguous());
    expect(run(layer, x)).toBeAllclose(expected, { atol: 1e-5 });
    expect(layer.forward(x.select(0, 1))).toBeAllclose(expected[0].select(0, 1), { atol: 1e-5 });
    const [output, , ...ofParameters] = run(layer, zeros([0, 4, 5, 6]));
    expect(output.shape).toEqual([0, 4, 5, 6]);
    expect(ofParameters).toEqualObjects(layer.parameters().map(({ shape }) => zeros(shape)));
    const half = run(layer.to("float16"), x.to("float16"));
    expect(half[0]).toBeAllclose(expected[0].to("float16"), { rtol: 0.01, atol: 0.02 });
    expect(half[1].dtype).toBe("float16");
  });

  test("keeps far less than the unfolded input for its gradient", () => {
    const [layer, x] = [build(32), randn([8, 32, 32, 32], { requiresGrad: true })];
    const held = (): number => {
      collectGarbage();
      return memoryStats().liveBytes / (4 * x.numel());
    };
    for (const forward of [() => layer.forward(x), () => withoutFusion(() => layer.forward(x))]) {
      const before = held();
      const output = forward();
      // The patches of a 3×3 window are 9 times the input.
      expect(held() - before).toBeLessThan(4.5);
      expect(output.requiresGrad).toBe(true);
    }
  });
});

test("normConv2d is a convolution of one normalised patch, whatever the input's scale and offset", () => {
  const [x, weight] = [randn([1, 3, 4, 4], { dtype }), randn([5, 3, 4, 4], { dtype })];
  const expected = conv2d(x.sub(x.mean()).div(x.std({ correction: 0 })), weight);
  expect(normConv2d(x.mul(7).add(1000), weight)).toBeAllclose(expected, { atol: 1e-9 });
});

test("a flat patch normalises to exactly 0, although its mean is rounded", () => {
  const [x, weight] = [zeros([1, 5, 4, 4]).add(0.1), randn([2, 5, 3, 3])];
  expect(normConv2d(x, weight)).toEqualObjects(zeros([1, 2, 2, 2]));
  expect(withoutFusion(() => normConv2d(x, weight))).toEqualObjects(zeros([1, 2, 2, 2]));
});

test("add2d has no gradient where a patch equals the filter", () => {
  const x = tensor([1, 2, 3], { shape: [1, 3, 1, 1], requiresGrad: true });
  const weight = tensor([0, 2, 5], { shape: [1, 3, 1, 1], requiresGrad: true });
  const output = add2d(x, weight);
  expect(output.item()).toBe(-3);
  expect(grad(output, [x, weight]).map((gradient) => gradient?.flatten().toArray())).toEqual([
    [-1, 0, 1],
    [1, 0, -1],
  ]);
});

test("a NaN reaches only the outputs whose patch holds it", () => {
  const x = randn([1, 1, 1, 40]);
  x.select(3, 39).fill_(NaN);
  for (const convolve of [add2d, normConv2d]) {
    const spoiled = convolve(x, randn([1, 1, 1, 2]))
      .flatten()
      .isnan();
    expect(spoiled.nonzero().toArray()).toEqual([[38]]);
  }
});

test("the kernels refuse operands that do not fit", () => {
  const [x, weight, unit] = [zeros([1, 2, 4, 4]), zeros([3, 2, 3, 3]), [1, 1]];
  const convolve = (name: string, out: Tensor, gradient: Tensor | null, filters = weight, stride = unit) =>
    kernel(name)(out, gradient, x, filters, stride, unit, true, true, 0);
  const output = zeros([1, 3, 2, 2]);
  convolve("patchConvolution", output, null);
  convolve("patchConvolutionInputGradient", randnLike(x), output);
  convolve("patchConvolutionWeightGradient", randnLike(weight), output);
  expect(() => convolve("patchConvolution", zeros([1, 3, 3, 2]), null)).toThrow("outside the input");
  expect(() => convolve("patchConvolution", output, null, weight, [2 ** 52, 1])).toThrow("outside the input");
  expect(() => convolve("patchConvolution", output, null, weight, [-1, 1])).toThrow("sizes must be positive");
  expect(() => convolve("patchConvolution", output, null, zeros([3, 5, 3, 3]))).toThrow("do not fit");
  expect(() => convolve("patchConvolution", output, null, zeros([3, 0, 3, 3]))).toThrow("do not fit");
  expect(() => convolve("patchConvolution", output, null, weight.to("float64"))).toThrow("expected float32");
  expect(() => convolve("patchConvolutionInputGradient", zeros([1]), output)).toThrow("wrong shape");
  expect(() => convolve("patchConvolutionWeightGradient", randnLike(weight), null)).toThrow(
    "only the gradients take the output's gradient",
  );
  const involve = (filters: Tensor) => kernel("involution")(zeros([1, 2, 2, 2]), x, filters, [3, 3], unit, unit);
  involve(zeros([1, 9, 2, 2]));
  expect(() => involve(zeros([1, 8, 2, 2]))).toThrow("the groups do not divide the channels");
  expect(() => involve(zeros([1, 9, 2, 1]))).toThrow("expected shape");
});
