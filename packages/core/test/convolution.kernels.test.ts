import { getNumThreads, grad, ones, rand, randn, setNumThreads, type Tensor, tensor } from "@x/core";
import { convolution, transposedConvolution } from "@x/core/internal";
import fc from "fast-check";
import { expect, onTestFinished, test } from "vitest";
import { numbers, positions, wholeNumbers } from "./samples.js";
import { between, dtypes, type Geometry, geometries, reads } from "./windows.js";

/** The error that a convolution may have, as a part of the largest magnitude. */
function expectWithinBound(actual: Tensor, expected: Tensor): void {
  expect(actual).toBeAllclose(expected, { rtol: 0, atol: 3e-5 * expected.abs().max().item() });
}

function checkConvolution(geometry: Geometry, [images, groups, channels, filters]: number[], dtype): void {
  const { input, kernelSize, ...rest } = geometry;
  const leaf = (shape: number[], seed: number) => wholeNumbers(shape, seed).to(dtype).requiresGrad_();
  const x = leaf([images, groups * channels, ...input], 1);
  const [w, bias] = [leaf([groups * filters, channels, ...kernelSize], 2), leaf([groups * filters], 3)];
  const y = convolution("conv", x, w, bias, { ...rest, groups });
  const gradient = wholeNumbers(y.shape, 4).to(dtype);
  y.backward(gradient);

  const [xs, ws, grads, biases] = [x, w, gradient, bias].map(numbers);
  const [ys, dx, dw] = [y, x, w].map((like) => new Float64Array(like.numel()));
  const [table, plane] = [reads(geometry, y.shape.slice(2)), input.reduce((a, b) => a * b)];
  const tapCount = table[0].length;
  for (const [image, group, filter] of positions([images, groups, filters])) {
    const f = group * filters + filter;
    for (const [position, sources] of table.entries()) {
      const out = (image * groups * filters + f) * table.length + position;
      ys[out] = biases[f];
      for (let channel = 0; channel < channels; channel++) {
        for (let tap = 0; tap < tapCount; tap++) {
          if (sources[tap] < 0) continue;
          const from = ((image * groups + group) * channels + channel) * plane + sources[tap];
          const weight = (f * channels + channel) * tapCount + tap;
          ys[out] += xs[from] * ws[weight];
          dx[from] += grads[out] * ws[weight];
          dw[weight] += grads[out] * xs[from];
        }
      }
    }
  }
  const shaped = (values: Float64Array, like: Tensor) => tensor(values, { shape: like.shape }).to(dtype);
  const actual = { y: y.detach(), dx: x.grad, dw: w.grad };
  const expected = { y: shaped(ys, y), dx: shaped(dx, x), dw: shaped(dw, w) };
  // Sums of whole numbers are exact, except through Winograd's transforms.
  const mayRound = dtype === "float32" && String(kernelSize) === "3,3" && Math.min(channels, filters) >= 12;
  if (mayRound) for (const name of ["y", "dx", "dw"]) expectWithinBound(actual[name], expected[name]);
  else expect(actual).toEqualObjects(expected);
}

test("convolution and its gradients equal the plain loops, for any rank, stride, padding, dilation and groups", () => {
  const sizes = fc.tuple(between(1, 5), between(1, 3), fc.constantFrom(1, 2, 3, 7), fc.constantFrom(1, 2, 5, 7, 13));
  fc.assert(fc.property(geometries, sizes, dtypes, checkConvolution), { numRuns: 150 });
});

test.each([
  ["depthwise layers", fc.tuple(between(1, 3), between(8, 35), fc.constant(1), fc.constant(1))],
  ["layers with many filters", fc.tuple(between(1, 3), between(1, 2), between(8, 10), between(32, 35))],
])("%s equal the plain loops for any window", (_, sizes) => {
  const small = geometries.filter(({ input }) => input.reduce((a, b) => a * b) <= 200);
  fc.assert(fc.property(small, sizes, dtypes, checkConvolution), { numRuns: 60 });
});

test.each([
  ["an image in several bands", [70, 61], 3, 1, 1, [2, 1, 24, 9]],
  ["bands with a stride", [131, 50], 5, 2, 2, [1, 1, 10, 7]],
  ["a long signal", [9000], 4, 1, 3, [1, 1, 9, 5]],
  ["a volume", [21, 12, 14], 3, 1, 1, [1, 1, 6, 7]],
  ["many small images", [5, 5], 3, 1, 1, [77, 1, 8, 20]],
  ["one output position", [5, 5], 5, 1, 0, [70, 1, 6, 30]],
  ["one image with many filters", [6, 6], 3, 1, 1, [1, 1, 50, 70]],
  ["Winograd's patches over odd sizes", [13, 11], 3, 1, 1, [9, 2, 17, 19]],
  ["Winograd's patches in bands, unpadded", [71, 40], 3, 1, 0, [1, 1, 16, 20]],
  ["Winograd's patches with wide padding", [20, 33], 3, 1, 2, [2, 1, 33, 16]],
  ["Winograd's patches in rows longer than a block", [6, 420], 3, 1, 1, [1, 1, 12, 13]],
  ["Winograd's patches in blocks that span images", [7, 7], 3, 1, 1, [27, 1, 16, 17]],
  ["Winograd's shared weights in several chunks and panels", [4, 4], 3, 1, 1, [67, 1, 66, 65]],
  ["Winograd's weights transformed as they are used", [7, 6], 3, 1, 1, [2, 1, 70, 83]],
  ["unfolded images in several sets and chunks", [5, 5], 3, 2, 1, [31, 1, 60, 33]],
  ["an unfolded image in several blocks", [46, 50], 2, 2, 0, [1, 1, 9, 130]],
  ["an unfolded image with overlapping windows in several blocks", [41, 39], 5, 2, 2, [1, 1, 20, 32]],
  ["unfolded patches with a stride of 4", [8, 70], 4, 4, 0, [2, 1, 8, 35]],
  ["an unfolded pointwise layer with a stride", [9, 37], 1, 2, 0, [3, 2, 9, 50]],
  ["a deep pointwise layer on small images", [3, 3], 1, 1, 0, [3, 1, 530, 17]],
  ["a deep pointwise layer in place", [12, 11], 1, 1, 0, [1, 1, 3, 520]],
  ["a depthwise layer with a stride, in bands", [45, 52], 3, 2, 1, [3, 19, 1, 1]],
  ["a depthwise layer on small maps", [3, 3], 3, 1, 1, [5, 37, 1, 1]],
  ["a depthwise layer with a large window", [14, 15], 9, 1, 4, [2, 17, 1, 1]],
  ["a depthwise layer", [33, 31], 3, 1, 1, [5, 24, 1, 1]],
  ["a depthwise layer with wide padding", [9, 17], 5, 1, 4, [2, 3, 1, 1]],
  ["an unpadded depthwise layer", [23, 40], 7, 1, 0, [2, 3, 1, 1]],
  ["a pointwise layer on one image", [90, 37], 1, 1, 0, [1, 1, 7, 9]],
  ["a depthwise layer in bands", [70, 45], 3, 1, 1, [2, 3, 1, 1]],
  ["a depthwise layer smaller than its window", [2, 3], 7, 1, 3, [2, 3, 1, 1]],
  ["a stride whose phases are staged by channel", [32, 32], 3, 2, 1, [3, 1, 7, 33]],
  ["a pointwise layer on many images", [16, 17], 1, 1, 0, [17, 2, 9, 13]],
  ["a pointwise layer with few filters", [13, 11], 1, 1, 0, [3, 2, 19, 3]],
  ["a pointwise layer on small images", [7, 7], 1, 1, 0, [5, 2, 9, 13]],
  ["a pointwise layer", [32, 32], 1, 1, 0, [3, 2, 17, 19]],
])("convolution equals the plain loops for %s", (_, input, taps, stride, padding, sizes) => {
  const all = (value: number) => input.map(() => value);
  const geometry = { input, kernelSize: all(taps), stride: all(stride), padding: all(padding), dilation: all(1) };
  for (const dtype of ["float32", "float64"]) checkConvolution(geometry, sizes, dtype);
});

test("the transposed convolution is the adjoint of the convolution", () => {
  fc.assert(
    fc.property(geometries, between(1, 2), ({ input, kernelSize, ...rest }, groups) => {
      const [x, w] = [wholeNumbers([2, 2 * groups, ...input], 1), wholeNumbers([3 * groups, 2, ...kernelSize], 2)];
      const y = convolution("conv", x, w, null, { ...rest, groups });
      const outputPadding = input.map(
        (size, d) => (size + 2 * rest.padding[d] - rest.dilation[d] * (kernelSize[d] - 1) - 1) % rest.stride[d],
      );
      const z = wholeNumbers(y.shape, 3);
      const back = transposedConvolution("conv", z, w, null, { ...rest, groups, outputPadding });
      expect(back.mul(x).sum()).toEqualObjects(y.mul(z).sum());
    }),
    { numRuns: 40 },
  );
});

/** The output and both gradients of a padded layer. */
function passes(x: Tensor, w: Tensor, stride = 1): Tensor[] {
  const padding = (w.shape[2] - 1) / 2;
  const leaves = [x, w].map((leaf) => leaf.detach().requiresGrad_());
  const options = {
    stride: [stride, stride],
    padding: [padding, padding],
    dilation: [1, 1],
    groups: x.shape[1] / w.shape[1],
  };
  const y = convolution("conv", leaves[0], leaves[1], null, options);
  return [y.detach(), ...grad(y, leaves, { gradient: y.detach().cos() })];
}

const LAYERS = [
  ["Winograd", [5, 20, 18, 18], [40, 20, 3, 3], 1],
  ["Winograd on one small image", [1, 70, 7, 7], [80, 70, 3, 3], 1],
  ["unfolding", [3, 24, 14, 14], [100, 24, 3, 3], 2],
  ["a pointwise layer", [5, 70, 13, 13], [60, 70, 1, 1], 1],
  ["a depthwise layer", [9, 40, 20, 20], [40, 1, 3, 3], 2],
] as const;

test.each(LAYERS)("the results of %s do not depend on the number of threads", (_, input, weight, stride) => {
  const before = getNumThreads();
  onTestFinished(() => setNumThreads(before));
  const [x, w] = [randn(input), randn(weight)];
  const [one, three] = [1, 3].map((threads) => {
    setNumThreads(threads);
    return passes(x, w, stride);
  });
  expect(three).toEqualObjects(one);
});

test("a deep 3×3 layer on inputs far from zero stays close to float64", () => {
  const [x, w] = [rand([1, 256, 8, 8]).add(1), randn([16, 256, 3, 3]).div(500)];
  const exact = passes(x.to("float64"), w.to("float64"));
  for (const [index, result] of passes(x, w).entries()) expectWithinBound(result.to("float64"), exact[index]);
});

test.each([Infinity, NaN])("%d reaches only the results whose sums hold it", (value) => {
  const spoiled = (shape: number[]) => {
    const values = ones(shape);
    values.view([-1]).select(0, 27).fill_(value);
    return values;
  };
  const results = ["float32", "float64"].map((dtype) => {
    const [x, w] = [spoiled([2, 16, 8, 8]), ones([16, 16, 3, 3])].map((leaf) => leaf.to(dtype).requiresGrad_());
    const y = convolution("conv", x, w, null, { stride: [1, 1], padding: [1, 1], dilation: [1, 1], groups: 1 });
    const gradients = grad(y, [x, w], { gradient: spoiled([2, 16, 8, 8]).to(dtype) });
    return [y.detach(), ...gradients].map(numbers);
  });
  expect(results[0]).toEqual(results[1]);
  expect(results[0][0].filter((result) => !Number.isFinite(result))).toHaveLength(16 * 9);
});
