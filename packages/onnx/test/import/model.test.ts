import { readFileSync } from "node:fs";
import { manualSeed, noGrad, ones, randn, tensor, zeros } from "@x/core";
import { compile } from "@x/core/graph";
import { loadNpz } from "@x/core/io";
import { deepCopy, Linear, Module, Sequential } from "@x/nn";
import { Adam } from "@x/nn/optim";
import { loadOnnx } from "@x/onnx";
import { fixturePath } from "@x/test-support";
import { describe, expect, test } from "vitest";
import { file, graph, node } from "../files.js";
import { expectFaithfulExport, expectSameTensors } from "../runtime.js";

const FILES = ["residual", "inverted", "encoder", "recurrent"].flatMap((name) => [
  [name, "old"],
  [name, "new"],
]);
const RESIDUAL = fixturePath("onnx", "residual.new.onnx");
const X = { x: zeros([]) };
const ints = (values) => tensor(values, { dtype: "int64" });

describe.each(FILES)("the %s network from PyTorch's %s exporter", (name, exporter) => {
  const open = () =>
    Promise.all([
      loadOnnx(fixturePath("onnx", `${name}.${exporter}.onnx`)),
      loadNpz(fixturePath("onnx", `${name}.npz`)),
    ]);

  test("gives PyTorch's results and gradients at other batch sizes", async () => {
    const [model, { input, output, gradient }] = await open();
    const result = model.forward(input.isFloatingPoint() ? input.requiresGrad_() : input);
    result.sin().sum().backward();
    expectSameTensors([result, input.grad ?? model.getParameter("embedding.weight").grad], [output, gradient]);
    expect(model.namedParameters().filter(([, { grad }]) => grad === null)).toEqual([]);
    expectSameTensors([model.forward(input.narrow(0, 2, 1))], [output.narrow(0, 2, 1)]);
  });

  test("compiles, and then follows its weights", async () => {
    const [model, { input, output }] = await open();
    const compiled = compile(model);
    expectSameTensors(
      [compiled.forward(input), compiled.forward(input.narrow(0, 0, 1))],
      [output, output.narrow(0, 0, 1)],
    );
    noGrad(() => model.parameters()[0].mul_(2));
    expect(compiled.forward(input).allclose(output, { atol: 1e-3 })).toBe(false);
    expectSameTensors([compiled.forward(input)], [model.forward(input)]);
  });

  test("trains no number that is a literal in the code", async () => {
    const [model] = await open();
    expect(model.namedParameters().filter(([, parameter]) => parameter.numel() === 1)).toEqual([]);
  });

  test("converts to float64", async () => {
    const [model, { input, output }] = await open();
    const result = model.to("float64").forward(input.isFloatingPoint() ? input.to("float64") : input);
    expectSameTensors([result], [output.to("float64")]);
  });

  test("can be exported again", async () => {
    const [model, { input }] = await open();
    await expectFaithfulExport(model, [input.narrow(0, 0, 1)], [[input.repeatInterleave(3, 0)]]);
  });
});

test("a model describes itself, and its state has the file's names", async () => {
  const model = await loadOnnx(readFileSync(RESIDUAL));
  expect(model).toBeInstanceOf(Module);
  expect(model.training).toBe(false);
  expect(model.inputs).toEqual([{ name: "input", dtype: "float32", shape: ["batch", 3, 12, 12] }]);
  expect(Object.keys(model.stateDict())).toEqual(expect.arrayContaining(["stem.0.weight", "fc.weight", "fc.bias"]));
  expect(String(model)).toMatch(/^OnnxModel\(/);
  const input = randn([2, 3, 12, 12]);
  model.loadStateDict({ "fc.weight": zeros([5, 6]), "fc.bias": ones([5]) }, { strict: false });
  expect(model.run({ input })).toBeAllclose({ [model.outputNames[0]]: ones([2, 5]) });
});

test("a deep copy has weights of its own", async () => {
  const model = (await loadOnnx(RESIDUAL)).to("float64");
  const copy = deepCopy(model);
  const input = randn([2, 3, 12, 12], { dtype: "float64" });
  const expected = model.forward(input);
  noGrad(() => model.getParameter("fc.weight").zero_());
  expect(Object.keys(copy.stateDict())).toEqual(Object.keys(model.stateDict()));
  expectSameTensors([copy.forward(input)], [expected]);
});

test("a network that is cut before its head learns new classes", async () => {
  manualSeed(0);
  const { nodes } = await loadOnnx(RESIDUAL);
  const body = await loadOnnx(RESIDUAL, { outputs: [nodes.findLast(({ opType }) => opType === "Gemm").inputs[0]] });
  expect(Object.keys(body.stateDict())).not.toContain("fc.weight");
  const model = new Sequential(body, new Linear(6, 2));
  const [images, targets] = [randn([8, 3, 12, 12]), randn([8, 2])];
  const before = body.getParameter("stem.0.weight").detach().clone();
  const optimizer = new Adam(model.parameters(), { lr: 0.02 });
  const losses = Array.from({ length: 150 }, () => {
    const loss = model.forward(images).sub(targets).square().mean();
    optimizer.zeroGrad();
    loss.backward();
    optimizer.step();
    return loss.item();
  });
  expect(losses.at(-1)).toBeLessThan(losses[0] / 10);
  expect(body.getParameter("stem.0.weight").equal(before)).toBe(false);
});

test("statistics, masks and PyTorch's literals are buffers, and settings are constants", async () => {
  const weights = {
    "a..training": ones([2]),
    bias: ones([2]),
    mean: ones([2]),
    variance: ones([2]),
    mask: tensor([0, -Infinity]),
    literal: tensor(2),
    "layer.gain": tensor(2),
    scales: tensor([1, 1]),
    unused: ones([1]),
  };
  const nodes = [
    node("a = BatchNormalization(x, a..training, bias, mean, variance)"),
    node("b = Sum(a, mask, literal, layer.gain)"),
    node("doubled = Add(scales, scales)"),
    node("y = Resize(b, , doubled)"),
  ];
  const model = await loadOnnx(file(nodes, { inputs: X, weights, producerName: "pytorch" }));
  expect(model.namedParameters().map(([key]) => key)).toEqual(["a..training", "bias", "layer.gain"]);
  expect(Object.keys(model.stateDict()).slice(3)).toEqual(["mean", "variance", "mask", "literal"]);
  expect(
    model
      .forward(ones([1, 2]))
      .select(1, 0)
      .toArray(),
  ).toEqual([5, 5]);
});

test("If runs only the branch that it takes, and both see the values around them", async () => {
  const then_branch = { graph: graph([node("squeezed = Squeeze(twice, zero)")]) };
  const else_branch = { graph: graph([node("shifted = Add(twice, w)")], { weights: { w: tensor(1) } }) };
  const nodes = [
    node("y = If(isOne)", { then_branch, else_branch }),
    node("isOne = Equal(size, one)"),
    node("size = Size(x)"),
    node("twice = Add(x, x)"),
  ];
  const model = await loadOnnx(file(nodes, { inputs: X, weights: { one: ints(1), zero: ints([0]) }, outputs: ["y"] }));
  expect([[4], [4, 5]].map((values) => model.forward(tensor(values)).toArray())).toEqual([8, [9, 11]]);
});

test("changing a result does not change the model", async () => {
  const model = await loadOnnx(file([node("y = Identity(w)")], { weights: { w: ones([2]) } }));
  noGrad(() => model.forward().zero_());
  expect(model.forward().toArray()).toEqual([1, 1]);
});

test("a fixed batch size is an error, unless the batch is split", async () => {
  const type = { tensor: { dataType: 1, shape: { dims: [{ size: 1 }, { size: 2 }, { size: 2 }] } } };
  const bytes = file([node("y = Reshape(x, shape)")], { inputs: { x: { type } }, weights: { shape: ints([1, -1]) } });
  const x = randn([3, 2, 2]);
  const [whole, split] = await Promise.all([loadOnnx(bytes), loadOnnx(bytes, { splitBatch: true })]);
  expect(() => whole.forward(x)).toThrow(/must have the shape \[1, 2, 2\], got \[3, 2, 2\].*splitBatch/);
  expect(split.forward(x)).toBeAllclose(x.flatten(1));
});

test("align_corners with a fractional size follows the file's producer", async () => {
  const nodes = [node("y = Resize(x, , scales)", { mode: "linear", coordinate_transformation_mode: "align_corners" })];
  const lastOf = async (producerName) => {
    const model = await loadOnnx(file(nodes, { inputs: X, weights: { scales: tensor([1.5]) }, producerName }));
    return model.forward(tensor([0, 7, 14])).toArray()[3];
  };
  expect([await lastOf("pytorch"), await lastOf("other")]).toEqual([14, 12]);
});

test("wrong inputs and failing nodes are named", async () => {
  const model = await loadOnnx(RESIDUAL);
  const input = zeros([1, 3, 12, 12]);
  expect(() => model.forward()).toThrow('expected the inputs ["input"], got 0');
  expect(() => model.forward([1])).toThrow('the input "input" must be a tensor');
  expect(() => model.forward(input.to("float64"))).toThrow("must be float32, got float64");
  expect(() => model.forward(zeros([1, 3, 9, 12]))).toThrow("must have the shape [batch, 3, 12, 12]");
  expect(() => model.run({ inptu: input })).toThrow('did you mean "input"?');
  expect(() => model.run({})).toThrow('the input "input" must be a tensor');
  await expect(loadOnnx(RESIDUAL, { outputs: ["reluu"] })).rejects.toThrow('did you mean "relu"?');
  const gather = await loadOnnx(
    file([node("y = GatherND(x, at)", {}, { name: "pick" })], { inputs: X, weights: { at: ints([[0, 3]]) } }),
  );
  expect(() => gather.forward(zeros([2, 2]))).toThrow(/^GatherND node "pick": .* holds 3/);
});
