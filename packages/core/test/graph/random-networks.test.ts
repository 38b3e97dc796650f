// Random graphs of the layers that passes rewrite, with views, writes and shared values between them.
import { cat, Generator, rand, randn } from "@x/core";
import { compile } from "@x/core/graph";
import { applyElementOp, convolution, curves, linear, maxPool, standardizeChannels } from "@x/core/internal";
import fc from "fast-check";
import { expect, test } from "vitest";
import { expectSame } from "./compiled.js";

/** The same numbers each time that it is called, as a weight would be. */
const weights = (shape, seed) => {
  const key = `${shape} ${seed}`;
  if (!drawn.has(key)) drawn.set(key, randn(shape, { generator: new Generator(seed) }));
  return drawn.get(key);
};
const drawn = new Map();

function convolve(x, n, size, groups) {
  const shape = [x.shape[1], x.shape[1] / groups, size, size];
  const window = { stride: [1, 1], dilation: [1, 1], padding: [size >> 1, size >> 1], groups };
  const weight = weights(shape, n).div(size * Math.sqrt(shape[1]));
  return convolution("conv", x, weight, n % 2 ? weights([shape[0]], n) : null, window);
}

function normalize(x, n) {
  const [mean, root, weight, bias] = [0, 1, 2, 3].map((role) => weights([x.shape[1]], n + role));
  return standardizeChannels(x, { mean, variance: root.square().add(1) }, { weight, bias, eps: 0.1 }).output;
}

const POOL = { kernelSize: [3, 3], stride: [1, 1], padding: [1, 1], dilation: [1, 1] };

/** Each keeps the shape [batch, channels, side, side]. */
const STEPS = {
  pointwise: (x, _, n) => convolve(x, n, 1, 1),
  conv: (x, _, n) => convolve(x, n, 3, 1),
  depthwise: (x, _, n) => convolve(x, n, 3, x.shape[1]),
  grouped: (x, _, n) => convolve(x, n, 3, 2),
  norm: (x, _, n) => normalize(x, n),
  pool: (x) => maxPool("pool", x, POOL).values,
  rows: (x, _, n) => linear(x, weights(x.shape.slice(2), n).div(3)),
  channels: (x, _, n) =>
    x
      .permute([0, 2, 3, 1])
      .matmul(weights([x.shape[1], x.shape[1]], n).div(4))
      .permute([0, 3, 1, 2]),
  add: (x, y) => x.add(y),
  addTo: (x, y) => y.add(x),
  add_: (x, y) => x.add_(y),
  channelBias: (x, _, n) => x.add(weights([x.shape[1], 1, 1], n)),
  columnBias: (x, _, n) => x.add(weights([x.shape[3]], n)),
  gate: (x, y) => x.mul(y.mean({ dim: [2, 3], keepdim: true }).sigmoid()),
  relu: (x) => x.relu(),
  relu_: (x) => x.relu_(),
  limit: (x, _, n) => x.clamp({ min: n - 5, max: 1 }),
  silu: (x) => applyElementOp(curves.silu, [x]),
  transpose: (x) => x.transpose(2, 3),
  clone: (x) => x.clone(),
  clearChannel: (x) => x.select(1, 1).zero_() && x,
  join: (x, y, n) => cat([x, y], n % 4).narrow(n % 4, 1, x.shape[n % 4]),
};

const networks = fc.record({
  shape: fc.constantFrom([1, 4, 4, 4], [2, 6, 3, 3], [2, 16, 8, 8], [3, 2, 1, 1]),
  steps: fc.array(
    fc.record({
      name: fc.constantFrom(...Object.keys(STEPS)),
      back: fc.constantFrom(1, 1, 1, 2),
      y: fc.nat(9),
      n: fc.nat(7),
    }),
    { minLength: 2, maxLength: 12, size: "max" },
  ),
});

test("compiled equals eager on random networks", () => {
  const explanations = [];
  fc.assert(
    fc.property(networks, fc.nat(20), ({ shape, steps }, second) => {
      const model = (input) => {
        const pool = [input.mul(2), input.sin()];
        for (const { name, back, y, n } of steps) pool.push(STEPS[name](pool.at(-back), pool[y % pool.length], n));
        return [pool.at(-1), ...pool.slice(second, second + 1)];
      };
      const x = randn(shape, { generator: new Generator(1) });
      const expected = model(x);
      const compiled = compile(model);
      explanations.push(compiled.explain(rand(shape)));
      expectSame(compiled.forward(x), expected, 1e-4);
    }),
    { numRuns: 1000 },
  );
  for (const form of [
    "winograd",
    "depthwise",
    "maxPoolImages",
    "elementChain",
    "n + batchNorm",
    "matmul + add",
    "n + silu",
  ]) {
    expect(explanations.join()).toContain(form);
  }
});
