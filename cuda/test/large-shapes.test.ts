// The core kernels against the CPU's, at sizes that span several warps, blocks, tiles, segments and grid strides.
import { arange, manualSeed, randint, randn } from "@x/core";
import { apply, defineOp } from "@x/core/internal";
import { avgPool2d, conv2d, convTranspose2d, maxPool2d } from "@x/nn/functional";
import { afterEach, describe, expect, test, vi } from "vitest";
import { THREAD_ORDERS } from "./emulation.js";

afterEach(() => void vi.unstubAllEnvs());

const floats = (...shape) => randn(shape, { dtype: "float64" });
const below = (high, ...shape) => randint(0, high, shape);

/** The result, and the gradient of each floating-point input under random weights. */
function evaluate(device, makeInputs, compute) {
  manualSeed(5);
  const inputs = makeInputs().map((input) => input.to(device).requiresGrad_(input.isFloatingPoint()));
  const output = compute(...inputs);
  // Asked of the dtypes, since a gradient that both devices lost would otherwise agree.
  const leaves = output.isFloatingPoint() ? inputs.filter((input) => input.isFloatingPoint()) : [];
  if (leaves.length > 0)
    output
      .mul(floats(...output.shape).to(output))
      .sum()
      .backward();
  return [output.detach(), ...leaves.map(({ grad }) => grad)].map((result) => result.to("cpu"));
}

function expectAgreement(makeInputs, compute) {
  const [actual, expected] = ["cuda", "cpu"].map((device) => evaluate(device, makeInputs, compute));
  expect(actual).toBeAllclose(expected, { rtol: 1e-9, atol: 1e-9 });
}

// A block shares a line, in one segment or in several; or a thread has a line, in one segment or in several.
const LINES = [
  [3, 300, 2],
  [2, 20_001, 1],
  [5, 33, 70],
  [2, 601, 9],
];
const ALONG_LINES = {
  sum: (x) => x.sum(1),
  amin: (x) => x.amin(1),
  argmax: (x) => x.round().argmax(1),
  cumsum: (x) => x.cumsum(1),
  cumprod: (x) => x.mul(0.01).add(1).cumprod(1),
  softmax: (x) => x.softmax(1),
  logSoftmax: (x) => x.logSoftmax(1),
};

const STRIDED = { stride: [2, 1], padding: [1, 2], dilation: [1, 2], groups: 2 };
const CASES = {
  broadcasting: [() => [floats(9, 1, 37), floats(37, 11), below(9, 11, 1)], (a, b, c) => a.mul(b.t()).add(c)],
  matmul: [() => [floats(2, 131, 35), floats(67, 35)], (a, b) => a.matmul(b.t())],
  "a batched matmul": [() => [floats(3, 18, 65), floats(3, 18, 70)], (a, b) => a.transpose(1, 2).matmul(b)],
  "a thin matmul": [() => [floats(2, 90), floats(90, 300)], (a, b) => a.matmul(b)],
  conv2d: [
    () => [floats(3, 8, 19, 21), floats(10, 4, 3, 3), floats(10)],
    (x, w, bias) => conv2d(x, w, { bias, ...STRIDED }),
  ],
  "a wide conv2d": [() => [floats(2, 66, 6, 7), floats(67, 66, 2, 1)], (x, w) => conv2d(x, w)],
  convTranspose2d: [() => [floats(2, 8, 9, 11), floats(8, 5, 3, 3)], (x, w) => convTranspose2d(x, w, STRIDED)],
  maxPool2d: [() => [floats(2, 3, 21, 23)], (x) => maxPool2d(x, 3, { stride: 2, padding: 1, ceilMode: true })],
  avgPool2d: [() => [floats(2, 3, 21, 23)], (x) => avgPool2d(x, 3, { stride: 2, padding: 1, ceilMode: true })],
  "a stable sort": [() => [below(50, 3, 1500)], (x) => x.argsort({ descending: true })],
  "a stable sort of one row": [() => [below(50, 4500)], (x) => x.argsort({ descending: true })],
  "a long scatter": [() => [floats(40, 3), below(40, 2000)], (x, rows) => x.indexSelect(0, rows)],
  gather: [() => [floats(300, 20), below(20, 300, 50)], (x, index) => x.gather(1, index)],
  nonzero: [() => [below(3, 70, 130)], (x) => x.nonzero()],
  bincount: [() => [below(300, 5000)], (x) => x.bincount()],
};

describe.each(THREAD_ORDERS)("in %s order", (order) => {
  const inOrder = (makeInputs, compute) => {
    vi.stubEnv("X_CUDA_THREAD_ORDER", order);
    expectAgreement(makeInputs, compute);
  };
  test.each(Object.keys(ALONG_LINES))("%s agrees with the CPU", (name) => {
    for (const shape of LINES) inOrder(() => [floats(...shape)], ALONG_LINES[name]);
  });
  test.each(Object.keys(CASES))("%s agrees with the CPU", (name) => inOrder(...CASES[name]));
});

test("there may be more elements than threads in the largest grid", () => {
  expectAgreement(
    () => [below(9, 1_100_003)],
    (x) => x.add(1),
  );
});

test("there may be more lines than blocks in the largest grid", () => {
  expectAgreement(
    () => [below(9, 65_600, 65).to("uint8")],
    (x) => x.sum(1),
  );
});

test("offsets go beyond 32 bits", () => {
  const last = arange(2, 3, { device: "cuda" });
  // Left unfilled, since the emulation would take minutes over it.
  const infer = () => [{ shape: [3, 2 ** 30 + 8], dtype: "uint8" }];
  const [rows] = apply(defineOp({ name: "unfilled", infer, run() {}, gradient: "constant" }), [last]);
  const ends = rows.narrow(1, -2, 2).copy_(arange(6, { device: "cuda" }).view([3, 2]));
  ends.scatterAdd_(0, last.expand([1, 2]), ends.narrow(0, 1, 1).clone());
  expect(ends.add(1).flatten().toArray()).toEqual([1, 2, 3, 4, 7, 9]);
  expect(
    rows
      .view([-1])
      .indexSelect(0, last.mul(2 ** 30 + 8).add(2 ** 30 + 7))
      .toArray(),
  ).toEqual([8]);
  rows.dispose();
});
