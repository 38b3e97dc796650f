import { mkdirSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { cat, noGrad, ones, randn, type Tensor, tensor, zeros } from "@x/core";
import * as nn from "@x/nn";
import { avgPool1d, interpolate, maxPool1d, pad } from "@x/nn/functional";
import { exportOnnx, loadOnnx } from "@x/onnx";
import { fixturePath, temporaryFolder } from "@x/test-support";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { expectFaithfulExport, expectSameTensors, exported, runInRuntime } from "../runtime.js";

const LENGTH = { dynamicAxes: { input: { 1: "length" } } };
const network = () => new nn.Sequential(new nn.Linear(3, 400), new nn.BatchNorm1d(400), new nn.Dropout());

test("initializers have their state keys, and the weights and modes are those at the call", async () => {
  const model = network();
  model.getSubmodule("1").eval();
  const state = Object.entries(model.stateDict()).flatMap(([key, value]) =>
    value.isFloatingPoint() ? [[key, value.clone()]] : [],
  );
  const saving = exported(model, randn([2, 3]));
  expect(model.modules().map(({ training }) => training)).toEqual([true, true, false, true]);
  noGrad(() => model.getParameter("0.weight").zero_());
  expect((await loadOnnx(await saving)).stateDict()).toBeAllclose(Object.fromEntries(state), { rtol: 0, atol: 0 });
});

test("names, shapes and metadata are as the options say", async () => {
  const model = (a, { mask }, factor) => ({ sum: a.add(mask).mul(factor), same: a });
  const examples = [randn([2, 3]), { mask: randn([3]) }, 2];
  const plain = await loadOnnx(await exported(model, examples));
  expect([plain.inputNames, plain.outputNames]).toEqual([
    ["input", "mask"],
    ["sum", "same"],
  ]);
  const metadata = { classes: '["é", "<b>"]', empty: "" };
  const options = {
    inputNames: ["a", "b"],
    outputNames: ["Add_0", "d"],
    metadata,
    dynamicAxes: { a: { 1: "n" }, b: { 0: "n" } },
  };
  const named = await loadOnnx(await exported(model, examples, options));
  expect(named.inputs.map(({ shape }) => shape)).toEqual([["batch", "n"], ["n"]]);
  expect(named.metadata).toEqual(metadata);
  expect(named.run({ a: ones([1, 1]), b: ones([1]) })).toBeAllclose({ Add_0: tensor([[4]]), d: ones([1, 1]) });
});

function written(x: Tensor, write: (copy: Tensor) => unknown): Tensor {
  const copy = x.clone();
  write(copy);
  return copy;
}

/** Steps from [batch, length, 4] to the same, whose numbers follow those sizes. */
const STEPS: Record<string, (x: Tensor) => Tensor> = {
  flattened: (x) => x.flatten().tanh().view(x.shape),
  shifted: (x) => cat([x.slice(1, { start: -1 }), x.slice(1, { stop: -1 })], 1),
  halves: (x) => cat(x.split([Math.ceil(x.shape[1] / 2), Math.floor(x.shape[1] / 2)], 1).reverse(), 1),
  scaled: (x) => x.mul(x.shape[1] ** -0.5).div(x.shape[0]),
  variance: (x) => x.add(x.var({ dim: [0, 1] })),
  masked: (x) => x.matmul(x.transpose(1, 2)).tril().softmax(-1).matmul(x),
  diagonal: (x) => x.add(x.matmul(x.transpose(1, 2)).diagonal({ dim1: 1, dim2: 2 }).unsqueeze(-1).tanh()),
  windows: (x) => pad(x, [0, 0, 1, 1]).unfold(1, 3, 1).mean(-1),
  repeated: (x) => x.repeat([2, 1, 1]).slice(0, { step: 2 }),
  lastWritten: (x) => written(x, (copy) => copy.select(1, -1).mul_(2)),
  evenWritten: (x) => written(x, (copy) => copy.slice(1, { step: 2 }).neg_()),
  diagonalWritten: (x) => written(x, (copy) => copy.unflatten(2, [2, 2]).diagonal({ dim1: 2, dim2: 3 }).zero_()),
  counted: (x) =>
    x.add(tensor(Array.from({ length: x.shape[1] }, (_, index) => [index]))).add(tensor([x.shape[0], 1, 2, 3])),
  filled: (x) => x.add(tensor(Array(x.shape[1]).fill([0.5]))),
};

describe("free dimensions", () => {
  const others = () => [[randn([9, 13, 4])], [randn([1, 2, 4])]];
  test.each(Object.entries(STEPS))("are followed by %s", (_, step) =>
    expectFaithfulExport(step, [randn([4, 6, 4])], others(), LENGTH),
  );

  test("are followed by random chains of those", () => {
    const chains = fc.array(fc.constantFrom(...Object.keys(STEPS)), { minLength: 2, maxLength: 4 });
    const property = fc.asyncProperty(chains, fc.integer({ min: 3, max: 9 }), async (names, length) => {
      const model = (x) => names.reduce((value, name) => STEPS[name](value), x);
      await expectFaithfulExport(model, [randn([2, length, 4])], others(), { ...LENGTH, tolerance: 1e-3 });
    });
    return fc.assert(property, { numRuns: 20 });
  });

  test.each([
    [(x) => cat(x.unbind()), {}, /"batch" cannot be free: from unbind on.*batchDim: null/],
    [(x) => x.add(ones([4, 1, 1])), {}, /"batch" cannot be free: at size 2 the model fails with "add: /],
    [(x) => x.slice(0, { stop: 4 }), {}, /"batch" cannot be free: slice uses a number/],
    [(x) => (x.shape[0] === 4 ? x.neg() : x.abs()), {}, /computes something else at size 4/],
    [(x) => x.cumprod(1), LENGTH, /"length" cannot be free: cumprod/],
    [
      (x) => interpolate(x.transpose(1, 2), { scaleFactor: 2 }),
      LENGTH,
      /"length" cannot be free: indexSelect reads a table/,
    ],
  ])("are refused with the operation's name: %s", async (model, options, message) => {
    await expect(exported(model, randn([4, 6, 4]), options)).rejects.toThrow(message);
  });

  test("can all be fixed", async () => {
    const path = await exported((x) => cat(x.unbind()), randn([4, 2]), { batchDim: null });
    expect((await loadOnnx(path)).inputs[0].shape).toEqual([4, 2]);
  });
});

test("pools agree with ONNX Runtime on random windows", () => {
  const [small, flag] = [fc.integer({ min: 1, max: 4 }), fc.boolean()];
  const property = fc.asyncProperty(
    small,
    small,
    small,
    flag,
    flag,
    flag,
    async (kernel, stride, spare, isPadded, ceilMode, countIncludePad) => {
      const options = { stride, padding: isPadded ? kernel >> 1 : 0, ceilMode };
      const model = (x) => [
        maxPool1d(x, kernel, { ...options, returnIndices: true }),
        avgPool1d(x, kernel, { ...options, countIncludePad }),
      ];
      await expectFaithfulExport(model, [randn([2, 2, kernel + spare])], [[randn([4, 2, kernel + spare])]]);
    },
  );
  return fc.assert(property, { numRuns: 40 });
});

test.each(["bool", "uint8", "int32", "int64", "float64"])("arithmetic on %s keeps its dtypes", async (dtype) => {
  const model = (x) => [
    x.add(x),
    x.mul(x),
    x.maximum(x.flip(1)),
    x.lt(x.flip(1)),
    x.sum(1),
    x.amax(1),
    x.cumsum(1),
    x.tril(),
    x.div(3),
  ];
  const draw = (batch) => [randn([batch, 4]).mul(90).abs().sub(30).relu().clamp({ max: 255 }).to(dtype)];
  await expectFaithfulExport(model, draw(2), [draw(9)]);
});

test("an operation that ONNX lacks is named, unless it works on weights alone", async () => {
  const weight = tensor([0.1, 0.5]);
  await expect(exported((x) => x.erfinv().igamma(x), ones([2, 2]))).rejects.toThrow(
    /not supported.*"erfinv", "igamma"/,
  );
  await expectFaithfulExport((x) => x.mul(weight.erfinv()), [ones([2, 2])], [[randn([9, 2])]]);
});

test("external data is replaced together with its model", async () => {
  const folder = temporaryFolder();
  const path = join(folder, "model.onnx");
  const input = randn([9, 3]);
  for (const externalData of [true, true, false]) {
    const model = network().eval();
    await exportOnnx(path, model, input, { externalData });
    expect(readdirSync(folder)).toHaveLength(externalData ? 2 : 1);
    expect(readFileSync(path).length < 4000).toBe(externalData);
    expectSameTensors(await runInRuntime(path, [input]), [model.forward(input)]);
    expectSameTensors([(await loadOnnx(path)).forward(input)], [model.forward(input)]);
  }
});

test("a failed export leaves the folder as it was", async () => {
  const folder = temporaryFolder();
  const path = join(folder, "model.onnx");
  await exportOnnx(path, network(), ones([2, 3]));
  const before = readFileSync(path);
  await expect(exportOnnx(path, (x) => x.mul(x.sum().item()), ones([2]))).rejects.toThrow("reads a value");
  mkdirSync(join(folder, "taken"));
  await expect(exportOnnx(join(folder, "taken"), network(), ones([2, 3]), { externalData: true })).rejects.toThrow(
    "is a folder",
  );
  expect([readdirSync(folder), readFileSync(path)]).toEqual([["model.onnx", "taken"], before]);
});

test("a file from the first release opens", async () => {
  const model = await loadOnnx(fixturePath("onnx", "exported", "model.onnx"));
  expect(model.metadata).toEqual({ weights: "all 0.5" });
  expect(model.forward(ones([3, 2]))).toBeAllclose(ones([3, 200]).mul(1.5));
});

test.each([
  [[3, ones([1])], "expected a function, or an object with a forward method"],
  [[network(), []], "must hold at least one tensor"],
  [[network(), zeros([0, 3])], "needs one size above 0"],
  [[network().to("bfloat16"), ones([2, 3]).to("bfloat16")], "bfloat16 is not supported"],
  [[network(), ones([2, 3]), { input_names: [] }], 'did you mean "inputNames"'],
  [[network(), ones([2, 3]), { inputNames: ["a", "b"] }], "2 names for 1 tensors"],
  [[network(), ones([2, 3]), { outputNames: ["0.bias"] }], 'are named "0.bias"'],
  [[network(), ones([2, 3]), { metadata: { epoch: 3 } }], '"epoch" must be valid text'],
  [[network(), ones([2, 3]), { batchDim: 2 }], "no input has the dimension 2"],
  [[network(), ones([2, 3]), { dynamicAxes: { inputs: {} } }], 'did you mean "input"'],
  [[network(), ones([2, 3]), { dynamicAxes: { input: { 5: "n" } } }], "dynamicAxes"],
  [[network(), ones([2, 3]), { dynamicAxes: { input: { 1: "batch", 0: "batch" } } }], "needs one size"],
])("wrong arguments are named: %#", async (args, message) => {
  await expect(exported(...args)).rejects.toThrow(message);
});
