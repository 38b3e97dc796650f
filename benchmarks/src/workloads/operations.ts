import { ones, rand, randn, type Shape, type Tensor, zeros } from "@x/core";
import { batchNorm, gelu, layerNorm } from "@x/nn/functional";
import { type Output, pytorch, type Workload } from "../harness/workload.js";

const MB = 2 ** 20;
/** 16 MB of float32. */
const LARGE = [2048, 2048];
/** 4 MB of float32. */
const MEDIUM = [1024, 1024];

interface Operation<Inputs> {
  title: string;
  draw: () => Inputs;
  call: (inputs: Inputs) => Output;
  bytes?: number;
  target?: number;
}

/** One call, beside the function of the same name in `pytorch/operations.py`. */
function operation<Inputs extends Record<string, Tensor>>(
  name: string,
  { title, draw, call, bytes, target = 0.8 }: Operation<Inputs>,
): Workload {
  return {
    name: `op/${name}`,
    title,
    bytes,
    peers: [pytorch(`operations.${name.replaceAll("-", "_")}`, { target })],
    setup() {
      const inputs = draw();
      return { inputs, run: () => call(inputs) };
    },
  };
}

const one = (shape: Shape) => () => ({ x: randn(shape) });
const two = (shape: Shape) => () => ({ x: randn(shape), y: randn(shape) });
const affine = (shape: Shape) => ({ x: randn(shape), weight: randn([shape[1]]), bias: randn([shape[1]]) });
const add = ({ x, y }: Record<"x" | "y", Tensor>): Tensor => x.add(y);

export default [
  operation("add-tiny", { title: "add, 4 elements", draw: two([4]), call: add, target: 1 }),
  operation("add", { title: "add, 16 MB", draw: two(LARGE), call: add, bytes: 48 * MB, target: 0.5 }),
  operation("sum", {
    title: "sum, 16 MB",
    // Values of one sign, since a sum near zero has no relative accuracy to compare.
    draw: () => ({ x: rand(LARGE) }),
    call: ({ x }) => x.sum(),
    bytes: 16 * MB,
    target: 0.9,
  }),
  operation("sum-first", {
    title: "sum over the first dimension, 2048²",
    draw: one(LARGE),
    call: ({ x }) => x.sum(0),
    bytes: 16 * MB,
  }),
  operation("sum-last", {
    title: "sum over the last dimension, 2048²",
    draw: one(LARGE),
    call: ({ x }) => x.sum(1),
    bytes: 16 * MB,
  }),
  operation("softmax", {
    title: "softmax, 1024×1000",
    draw: one([1024, 1000]),
    call: ({ x }) => x.softmax(1),
    bytes: 8 * 1024 * 1000,
  }),
  operation("exp", { title: "exp, 4 MB", draw: one(MEDIUM), call: ({ x }) => x.exp(), bytes: 8 * MB }),
  operation("tanh", { title: "tanh, 4 MB", draw: one(MEDIUM), call: ({ x }) => x.tanh(), bytes: 8 * MB }),
  operation("gelu", { title: "gelu, 4 MB", draw: one(MEDIUM), call: ({ x }) => gelu(x), bytes: 8 * MB }),
  operation("layer-norm", {
    title: "layer norm, 1024²",
    draw: () => affine(MEDIUM),
    call: ({ x, weight, bias }) => layerNorm(x, [1024], { weight, bias }),
    bytes: 8 * MB,
  }),
  operation("batch-norm", {
    title: "batch norm in training, 64×32×32×32",
    draw: () => ({ ...affine([64, 32, 32, 32]), mean: zeros([32]), variance: ones([32]) }),
    call: ({ x, mean, variance, weight, bias }) => batchNorm(x, mean, variance, { weight, bias, training: true }),
    bytes: 16 * MB,
  }),
  operation("transpose", {
    title: "transposed copy, 1024²",
    draw: one(MEDIUM),
    call: ({ x }) => x.transpose(0, 1).contiguous(),
    bytes: 8 * MB,
  }),
  operation("index-mask", {
    title: "index by a row mask, half of 20,000×128",
    draw: () => ({ x: randn([20_000, 128]), mask: rand([20_000]).lt(0.5) }),
    call: ({ x, mask }) => x.index(mask),
    bytes: 8 * 10_000 * 128,
    target: 0.7,
  }),
  operation("sort", { title: "sort, 256 rows of 1000", draw: one([256, 1000]), call: ({ x }) => x.sort(1).values }),
];
