// Each operator is compared with ONNX Runtime, on models of one node.
import { gradcheck, manualSeed, rand, randint, randn, type Tensor, tensor } from "@x/core";
import { loadOnnx } from "@x/onnx";
import fc from "fast-check";
import { expect, test } from "vitest";
import { OPERATORS } from "../../dist/import/operators/index.js";
import { file, node } from "../files.js";
import { expectSameTensors, runInRuntime, tensorsOf } from "../runtime.js";

/** The operator, its inputs, and its attributes, among which `opset` and `outputs` are for the model. */
type Row = [opType: string, inputs: (Tensor | null)[], attributes?: object];

manualSeed(0);
const x = (...shape: number[]) => randn(shape);
const ints = (values, dtype = "int64") => tensor(values, { dtype });
const float = (value: number) => ({ float: value });
const bools = () => x(3, 4).gt(0);
const whole = () => randint(-9, 9, [3, 4]);
const each = (names: string, make: () => Row[1], attributes?: object): Row[] =>
  names.split(" ").map((name) => [name, make(), attributes]);
const recurrent = (gates: number, count = 1) => [
  x(5, 3, 2),
  x(count, gates * 4, 2),
  x(count, gates * 4, 4),
  x(count, gates * 8),
];
const LENGTHS = ints([5, 2, 4], "int32");
const IMAGE = x(2, 4, 6, 5);
const BOTH = { direction: "bidirectional", hidden_size: 4 };

const ROWS: Row[] = [
  ...each("Abs Asinh Atan Ceil Cos Cosh Erf Exp Floor Identity Neg Reciprocal Round Sign Sin Sinh Tan", () => [
    x(3, 4),
  ]),
  ...each(
    "Celu Elu HardSigmoid HardSwish LeakyRelu Mish Relu Selu Sigmoid Softplus Softsign Tanh ThresholdedRelu",
    () => [x(3, 4).mul(3)],
  ),
  ...each("Celu Elu HardSigmoid LeakyRelu Selu ThresholdedRelu", () => [x(3, 4)], { alpha: float(0.3) }),
  ["Swish", [x(3, 4)], { opset: 24, alpha: float(0.7) }],
  ["Gelu", [x(3, 4)], { opset: 20, approximate: "tanh" }],
  ...each("Acos Asin Atanh Log Sqrt", () => [rand([3, 4])]),
  ["Acosh", [rand([3]).add(1.5)]],
  ...each("IsNaN IsInf", () => [tensor([NaN, Infinity, -Infinity, 1])]),
  ["IsInf", [tensor([NaN, Infinity, -Infinity, 1])], { detect_negative: 0 }],
  ...each("Add Sub Mul Div PRelu Max Min Sum Mean Less Greater LessOrEqual GreaterOrEqual", () => [
    x(2, 3, 4),
    x(3, 1),
  ]),
  ...each("Equal BitwiseAnd BitwiseOr BitwiseXor", () => [whole(), whole()]),
  ...each("Div Mod", () => [whole(), ints([-4, 3, 2, -7])]),
  ["Mod", [x(3, 4), x(4)], { fmod: 1 }],
  ["Pow", [rand([3, 4]).add(0.5), x(4)]],
  ["BitwiseNot", [whole()]],
  ...each("And Or Xor", () => [bools(), bools()]),
  ["Not", [bools()]],
  ["Where", [bools(), x(4), x(3, 1)]],
  ["Clip", [x(3, 4), null, tensor(0.5)]],
  ["Clip", [x(3, 4), tensor(0.5), tensor(-0.5)]],
  ["Clip", [x(3, 4)], { opset: 7, min: float(-0.2), max: float(0.4) }],
  ["Cast", [x(3, 4).mul(5)], { to: 6 }],
  ["CastLike", [whole(), x(1)]],
  ["Dropout", [x(3, 4)], { opset: 7, ratio: float(0.5) }],
  ["Dropout", [x(3, 4), tensor(0.5), tensor(false)], { outputs: 2 }],
  ["Constant", [], { value_ints: [3, -1] }],
  ["Constant", [], { value: x(2, 2) }],
  ["ConstantOfShape", [ints([2, 0, 3])], { value: ints([7], "int32") }],
  ["Range", [ints(7), ints(-2), ints(-3)]],
  ["Shape", [IMAGE], { start: -3, end: 9 }],
  ["Size", [IMAGE]],
  ["EyeLike", [x(3, 5)], { k: -1 }],
  ["OneHot", [ints([[0, -1, 5]]), ints(4), tensor([-1, 2])], { axis: 1 }],
  ["Reshape", [IMAGE, ints([0, -1, 3])]],
  ["Flatten", [IMAGE], { axis: -1 }],
  ["Squeeze", [x(1, 3, 1)], { opset: 7, axes: [2] }],
  ["Unsqueeze", [x(2, 3), ints([-1, 0])]],
  ["Transpose", [IMAGE]],
  ["Expand", [x(3, 1), ints([2, 1, 4])]],
  ["Tile", [x(2, 3), ints([2, 2])]],
  ["Concat", [x(2, 3), x(2, 1)], { axis: -1 }],
  ["Split", [x(7, 2)], { num_outputs: 3, outputs: 3 }],
  ["Split", [x(2, 7)], { opset: 7, axis: 1, split: [3, 4], outputs: 2 }],
  ["Slice", [IMAGE], { opset: 7, starts: [1, -3], ends: [1000, -1], axes: [1, 2] }],
  ["Slice", [IMAGE, ints([-2, 9]), ints([-99, 0]), ints([2, 3]), ints([-2, -3])]],
  ["DepthToSpace", [IMAGE], { blocksize: 2 }],
  ["DepthToSpace", [x(1, 8, 2, 3)], { blocksize: 2, mode: "CRD" }],
  ["SpaceToDepth", [x(1, 2, 4, 6)], { blocksize: 2 }],
  ["Gather", [IMAGE, ints([[-1, 2]])], { axis: 2 }],
  ["Gather", [IMAGE, ints(-2)], { axis: 1 }],
  ["GatherElements", [x(2, 3), ints([[-1], [0]])], { axis: 1 }],
  ["GatherND", [IMAGE, ints([[[1, -1]], [[3, 0]]])], { batch_dims: 1 }],
  ["Scatter", [x(3), ints([2, 0]), x(2)], { opset: 9 }],
  ...["add", "mul", "max", "min"].map(
    (reduction): Row => ["ScatterElements", [x(3), ints([-1, 2, 0]), x(3)], { reduction }],
  ),
  [
    "ScatterND",
    [
      x(3, 2, 2),
      ints([
        [2, -1],
        [0, 0],
      ]),
      x(2, 2),
    ],
  ],
  ["NonZero", [bools()]],
  ["Trilu", [x(2, 3, 4), ints(-1)], { upper: 0 }],
  ["TopK", [x(5, 3), ints([2])], { axis: 0, largest: 0, outputs: 2 }],
  ["TopK", [x(5, 3)], { opset: 7, k: 2, outputs: 2 }],
  ["Pad", [x(3, 4)], { opset: 7, pads: [1, 0, -1, 2], value: float(3) }],
  ...["reflect", "edge", "wrap"].map(
    (mode): Row => ["Pad", [IMAGE, ints([2, 1]), null, ints([-2])], { opset: 19, mode }],
  ),
  ...each(
    "ReduceSum ReduceProd ReduceL1 ReduceL2 ReduceMean ReduceSumSquare ReduceLogSumExp ReduceMax ReduceMin",
    () => [x(2, 3, 4), ints([0, -1])],
  ),
  ["ReduceLogSum", [rand([3, 4])], { opset: 7, axes: [1], keepdims: 0 }],
  ["ReduceSum", [x(2, 3)], { noop_with_empty_axes: 1 }],
  ...each("ArgMax ArgMin", () => [x(4, 6).round()], { axis: 1, select_last_index: 1 }),
  ["CumSum", [x(3, 4), ints(-1)], { exclusive: 1, reverse: 1 }],
  ["CumProd", [x(3, 4), ints(0)], { opset: 26, exclusive: 1 }],
  ["MatMul", [x(2, 1, 3, 4), x(2, 4, 2)]],
  ["Gemm", [x(4, 3), x(4, 2), x(1, 2)], { transA: 1, alpha: float(0.5), beta: float(2) }],
  ["Gemm", [x(3, 4), x(2, 4), x(2)], { transB: 1 }],
  ["Einsum", [x(2, 3, 4), x(4, 2)], { equation: "...j,jk" }],
  ["Conv", [IMAGE, x(2, 2, 3, 2), x(2)], { group: 2, auto_pad: "SAME_LOWER", strides: [2, 1] }],
  [
    "ConvTranspose",
    [IMAGE, x(4, 1, 3, 2), x(2)],
    { group: 2, strides: [2, 3], output_padding: [1, 2], pads: [1, 0, 0, 1] },
  ],
  ["ConvTranspose", [IMAGE, x(4, 1, 3, 3)], { strides: [2, 2], auto_pad: "SAME_LOWER" }],
  ["AveragePool", [IMAGE], { kernel_shape: [3, 2], auto_pad: "SAME_UPPER", strides: [2, 2] }],
  ["MaxPool", [IMAGE], { kernel_shape: [3, 2], pads: [2, 0, 0, 1], storage_order: 1, outputs: 2 }],
  ...each("GlobalAveragePool GlobalMaxPool", () => [IMAGE]),
  ...each("Softmax LogSoftmax", () => [x(2, 3, 4)], { axis: 1 }),
  ...each("Softmax LogSoftmax", () => [x(2, 3, 4)], { opset: 11 }),
  ["BatchNormalization", [IMAGE, x(4), x(4), x(4), rand([4])], { opset: 7, momentum: float(0.9) }],
  ["InstanceNormalization", [IMAGE, x(4), x(4)]],
  ["GroupNormalization", [IMAGE, x(4), x(4)], { opset: 21, num_groups: 2 }],
  ["LayerNormalization", [x(2, 3, 4), x(3, 4), x(3, 4)], { axis: 1, outputs: 3 }],
  ["RMSNormalization", [x(2, 3, 4), x(4)], { opset: 23 }],
  ["LpNormalization", [x(3, 4)], { p: 1, axis: 0 }],
  ["LRN", [IMAGE], { size: 3, alpha: float(0.5) }],
  ["Upsample", [IMAGE], { opset: 7, scales: { floats: [1, 1, 2, 1.5] } }],
  ["Upsample", [IMAGE, tensor([1, 1, 2, 2])], { opset: 9, mode: "linear" }],
  ["Resize", [IMAGE, tensor([1, 1, 0.6, 2])], { opset: 10 }],
  ["Resize", [IMAGE, null, null, ints([3, 4])], { axes: [2, 3], mode: "linear", antialias: 1, exclude_outside: 1 }],
  [
    "Resize",
    [IMAGE, null, null, ints([2, 4, 9, 8])],
    { mode: "cubic", coordinate_transformation_mode: "align_corners" },
  ],
  [
    "Resize",
    [IMAGE, null, tensor([1, 1, 3, 0.5])],
    { nearest_mode: "floor", coordinate_transformation_mode: "asymmetric" },
  ],
  ["GridSample", [IMAGE, x(2, 3, 3, 2)], { padding_mode: "reflection", align_corners: 1 }],
  ["GridSample", [IMAGE, x(2, 3, 3, 2)], { opset: 20, mode: "cubic" }],
  ["RNN", [...recurrent(1, 2), null, x(2, 3, 4)], { ...BOTH, activations: ["Relu", "Tanh"], outputs: 2 }],
  [
    "RNN",
    recurrent(1),
    { hidden_size: 4, activations: ["LeakyRelu"], activation_alpha: { floats: [0.2] }, clip: float(1) },
  ],
  ["GRU", recurrent(3, 2), { ...BOTH, linear_before_reset: 1, outputs: 2 }],
  ["GRU", [...recurrent(3, 2), LENGTHS], { ...BOTH, outputs: 2 }],
  ["LSTM", [...recurrent(4, 2), null, x(2, 3, 4), x(2, 3, 4)], { ...BOTH, outputs: 3 }],
  ["LSTM", [...recurrent(4, 2), LENGTHS, null, null, x(2, 12)], { ...BOTH, outputs: 3 }],
  ["LSTM", recurrent(4), { hidden_size: 4, direction: "reverse", input_forget: 1, outputs: 3 }],
];

/** A model of one node, whose inputs are the model's own, or initializers. */
function modelOf([opType, inputs, { opset, outputs = 1, ...attributes } = {}]: Row, as: "inputs" | "weights") {
  const names = inputs.map((input, index) => (input ? `x${index}` : ""));
  const results = Array.from({ length: outputs }, (_, index) => `y${index}`);
  const given = Object.fromEntries(names.flatMap((name, index) => (name ? [[name, inputs[index]]] : [])));
  return file([node(`${results} = ${opType}(${names})`, attributes)], { opset, [as]: given });
}

async function expectAgreement(row: Row): Promise<void> {
  const inputs = tensorsOf(row[1]);
  const expected = await runInRuntime(modelOf(row, "inputs"), inputs);
  expectSameTensors(tensorsOf((await loadOnnx(modelOf(row, "inputs"))).forward(...inputs)), expected);
  expectSameTensors(tensorsOf((await loadOnnx(modelOf(row, "weights"))).forward()), expected);
}

test("every operator has a row", () => {
  expect(Object.keys(OPERATORS).filter((name) => !ROWS.some(([opType]) => opType === name))).toEqual([]);
});

test.each(ROWS)("%s gives what ONNX Runtime gives (row %#)", (...row) => expectAgreement(row));

const DIFFERENTIATED =
  /Conv|Pool|Normalization|LRN|Gemm|Gather|Scatter|Resize|Pad|Slice|RNN|GRU|LSTM|CumSum|PRelu|Reduce/;

test.each(ROWS.filter(([opType]) => DIFFERENTIATED.test(opType)))(
  "%s has the gradient of its finite differences (row %#)",
  async (...row) => {
    const model = (await loadOnnx(modelOf(row, "inputs"))).to("float64");
    const [first, ...rest] = tensorsOf(row[1]).map((input) => (input.isFloatingPoint() ? input.to("float64") : input));
    expect(gradcheck((input) => tensorsOf(model.forward(input, ...rest))[0], [first.requiresGrad_()])).toBe(true);
  },
);

const windowAlongOneAxis = fc
  .record({
    kernel: fc.integer({ min: 1, max: 4 }),
    stride: fc.integer({ min: 1, max: 3 }),
    dilation: fc.integer({ min: 1, max: 2 }),
  })
  .chain((axis) =>
    fc
      .tuple(fc.nat(axis.kernel - 1), fc.nat(axis.kernel - 1), fc.nat(4))
      .map(([before, after, spare]) => ({ ...axis, before, after, spare })),
  );

test.each(["Conv", "ConvTranspose", "MaxPool", "AveragePool"])("%s agrees on random windows", (opType) => {
  const windows = fc.array(windowAlongOneAxis, { minLength: 1, maxLength: 2 });
  const property = fc.asyncProperty(windows, fc.boolean(), fc.boolean(), (axes, ceil_mode, count_include_pad) => {
    const list = (key: string) => axes.map((axis) => axis[key]);
    const input = x(2, 2, ...axes.map(({ kernel, dilation, spare }) => (kernel - 1) * dilation + 1 + spare));
    const window = {
      opset: 19,
      kernel_shape: list("kernel"),
      strides: list("stride"),
      dilations: list("dilation"),
      pads: [...list("before"), ...list("after")],
    };
    if (opType.startsWith("Conv")) return expectAgreement([opType, [input, x(2, 2, ...list("kernel"))], window]);
    return expectAgreement([
      opType,
      [input],
      { ...window, ceil_mode, ...(opType === "AveragePool" && { count_include_pad }) },
    ]);
  });
  return fc.assert(property, { numRuns: 60 });
});
