import { cat, einsum, stack, type Tensor, tensor, where } from "@x/core";
import { LINALG_ROWS } from "./linalg/rows.js";
import { COMPOSED_ROWS } from "./op-table-composed.js";
import { SPECIAL_ROWS } from "./special/rows.js";

export interface OpRow {
  /** The method or function that the row covers; anything after a space tells variants apart. */
  name: string;
  run: (...inputs: Tensor[]) => unknown;
  /** Default: one [3, 4] input for each parameter of `run`. */
  shapes?: number[][];
  /** Where the inputs are drawn from. Default: [-2, 2). */
  domain?: [number, number];
  /** Set for operations without a gradient. */
  discrete?: boolean;
}

const index = (values: unknown): Tensor => tensor(values as number[], { dtype: "int64" });
const GRID = index([
  [2, 0, 3],
  [1, 3, 0],
]);
const integers = (x: Tensor): Tensor => x.mul(4).to("int32");
const CUBE = [[2, 3, 4]];
const POSITIVE: [number, number] = [0.3, 3];

function unary(names: string, rest: Partial<OpRow> = {}): OpRow[] {
  return names.split(" ").map((name) => ({ name, run: (x) => x[name](), ...rest }));
}

function binary(names: string, rest: Partial<OpRow> = {}): OpRow[] {
  return names.split(" ").flatMap((name) => [
    { name, run: (x, y) => x[name](y), ...rest },
    {
      name: `${name} broadcast`,
      run: (x, y) => x[name](y),
      shapes: [
        [2, 1, 4],
        [3, 1],
      ],
      ...rest,
    },
    { name: `${name} number`, run: (x) => x[name](1.7), ...rest },
  ]);
}

function along(names: string, rest: Partial<OpRow> = {}): OpRow[] {
  return names
    .split(" ")
    .flatMap((name) =>
      [0, 1, -1].map((dim) => ({ name: `${name} ${dim}`, run: (x) => x[name](dim), shapes: CUBE, ...rest })),
    );
}

/** The operation writes into a copy, and into a view of one, since a leaf cannot be changed. */
function inPlace(name: string, args: (...rest: Tensor[]) => unknown[], domain?: [number, number]): OpRow[] {
  const shapes = Array.from({ length: args.length + 1 }, () => [3, 4]);
  const throughView = (x: Tensor, ...rest: Tensor[]): Tensor => {
    const base = stack([x, x], 1);
    base.select(1, 1)[name](...args(...rest));
    return base;
  };
  return [
    { name, run: (x, ...rest) => x.clone()[name](...args(...rest)), shapes, domain },
    { name: `${name} view`, run: throughView, shapes, domain },
  ];
}

function product(name: string, ...shapes: number[][]): OpRow {
  return { name: `${name} ${JSON.stringify(shapes)}`, run: (x, y) => x[name](y), shapes };
}

export const OP_TABLE: OpRow[] = [
  ...SPECIAL_ROWS,
  ...LINALG_ROWS,
  ...COMPOSED_ROWS,
  ...unary("abs neg sign ceil floor trunc round frac square relu sigmoid exp exp2 expm1 sin cos atan sinh cosh tanh"),
  ...unary("asinh erf erfc nanToNum clone contiguous t flatten squeeze tril triu diag diagonal"),
  ...unary("sum mean prod amax amin max min median var std norm"),
  ...unary("log log2 log10 log1p sqrt rsqrt reciprocal", { domain: POSITIVE }),
  ...unary("asin acos atanh tan logit", { domain: [0.1, 0.9] }),
  ...unary("acosh", { domain: [1.2, 3] }),
  ...unary("isnan isinf isfinite logicalNot all any argmax argmin nonzero unique detach", { discrete: true }),
  ...unary("data toArray numel isFloatingPoint toString", { discrete: true }),
  ...binary("add sub mul maximum minimum atan2 hypot logaddexp"),
  ...binary("div pow fmod remainder", { domain: POSITIVE }),
  ...binary("eq ne lt le gt ge logicalAnd logicalOr logicalXor", { discrete: true }),
  ...["equal", "allclose", "isclose"].map((name) => ({ name, run: (x) => x[name](x.clone()), discrete: true })),
  ...["bitwiseAnd", "bitwiseOr", "bitwiseXor"].map((name) => ({
    name,
    run: (x, y) => integers(x)[name](integers(y)),
    discrete: true,
  })),
  { name: "bitwiseNot", run: (x) => integers(x).bitwiseNot(), discrete: true },
  { name: "bincount", run: (x) => integers(x).abs().bincount(), shapes: [[9]], discrete: true },
  { name: "item", run: (x) => x.select(0, 1).select(0, 2).item(), discrete: true },
  { name: "to", run: (x) => [x.to("float16"), x.to("int8"), x.to("bool")], discrete: true },
  ...along("sum mean prod amax amin max min median var std logsumexp cumsum cumprod softmax logSoftmax sort flip"),
  ...along("unsqueeze unbind"),
  ...along("argmax argmin argsort all any", { discrete: true }),
  { name: "sum dims", run: (x) => x.sum({ dim: [0, 2], keepdim: true }), shapes: CUBE },
  ...[1, 3, Infinity].map((p) => ({ name: `norm ${p}`, run: (x) => x.norm({ p, dim: 1 }) })),
  { name: "logit eps", run: (x) => x.logit({ eps: 0.2 }), domain: [-0.2, 1.2] },
  { name: "cumprod zeros", run: (x) => x.mul(index([1, 0, 1, 0, 1])).cumprod(1), shapes: [[2, 5]] },
  { name: "unbind partly used", run: (x) => x.unbind(1).filter((_, at) => at % 2) },
  { name: "narrow to nothing", run: (x) => x.narrow(1, 1, 0).sum().add(x.sum()) },
  { name: "topk", run: (x) => x.topk(2) },
  { name: "quantile", run: (x) => x.quantile(0.4, 1) },
  { name: "add alpha", run: (x, y) => x.add(y, { alpha: 0.5 }) },
  { name: "div floor", run: (x, y) => x.div(y, { roundingMode: "floor" }), domain: POSITIVE },
  { name: "clamp", run: (x) => x.clamp({ min: -1, max: 0.5 }) },
  { name: "clamp tensors", run: (x, min, max) => x.clamp({ min, max }) },
  { name: "addcmul", run: (x, a, b) => x.addcmul(a, b, { value: 0.5 }) },
  { name: "addcdiv", run: (x, a, b) => x.addcdiv(a, b, { value: 0.5 }), domain: POSITIVE },
  { name: "lerp", run: (x, end, weight) => x.lerp(end, weight) },
  { name: "where", run: (x, y, z) => where(x.gt(0), y, z) },
  { name: "maskedFill", run: (x, y) => x.maskedFill(y.gt(0), 2) },
  { name: "maskedSelect", run: (x, y) => x.maskedSelect(y.gt(0)) },
  { name: "gather", run: (x) => x.gather(1, GRID) },
  { name: "scatter", run: (x, y) => x.scatter(1, GRID, y) },
  { name: "scatterAdd", run: (x, y) => x.scatterAdd(1, GRID.remainder(2), y) },
  { name: "indexSelect", run: (x) => x.indexSelect(1, index([2, 0, 2])), shapes: CUBE },
  { name: "indexAdd", run: (x, y) => x.indexAdd(0, index([2, 0, 2]), y, { alpha: 2 }) },
  { name: "cat", run: (x, y) => cat([x, y, x], 1) },
  { name: "stack", run: (x, y) => stack([x, y], -1) },
  { name: "reshape", run: (x) => x.reshape([2, -1]) },
  { name: "view", run: (x) => x.view([3, 2, 2]) },
  { name: "unflatten", run: (x) => x.unflatten(1, [2, 2]) },
  { name: "expand", run: (x) => x.unsqueeze(1).expand([2, 3, 2, 4]) },
  { name: "permute", run: (x) => x.permute([2, 0, 1]), shapes: CUBE },
  { name: "transpose", run: (x) => x.transpose(0, 2), shapes: CUBE },
  { name: "movedim", run: (x) => x.movedim(0, -1), shapes: CUBE },
  { name: "narrow", run: (x) => x.narrow(1, 1, 2) },
  { name: "slice", run: (x) => x.slice(1, { start: 1, step: 2 }) },
  { name: "select", run: (x) => x.select(1, -2) },
  { name: "split", run: (x) => x.split(3, 1) },
  { name: "chunk", run: (x) => x.chunk(2) },
  { name: "unfold", run: (x) => x.unfold(1, 2, 1) },
  { name: "roll", run: (x) => x.roll([1, -1], [0, 1]) },
  { name: "repeat", run: (x) => x.repeat([2, 1, 2]) },
  { name: "repeatInterleave", run: (x) => x.repeatInterleave(index([2, 0, 1]), 0) },
  { name: "diag vector", run: (x) => x.diag({ diagonal: 1 }), shapes: [[3]] },
  product("mm", [3, 4], [4, 2]),
  product("bmm", [2, 3, 4], [2, 4, 2]),
  product("dot", [4], [4]),
  product("outer", [3], [4]),
  product("matmul", [4], [2, 4, 3]),
  product("matmul", [2, 3, 4], [4]),
  product("matmul", [2, 1, 3, 4], [2, 4, 2]),
  { name: "einsum", run: (x, y) => einsum("ij,kj->ki", x, y) },
  { name: "einsum trace", run: (x) => einsum("...ii->...", x), shapes: [[2, 3, 3]] },
  ..."abs_ ceil_ cos_ exp_ expm1_ floor_ neg_ relu_ sigmoid_ sign_ sin_ square_ tanh_ trunc_ zero_"
    .split(" ")
    .flatMap((name) => inPlace(name, () => [])),
  ..."log_ log1p_ reciprocal_ rsqrt_ sqrt_".split(" ").flatMap((name) => inPlace(name, () => [], POSITIVE)),
  ..."add_ sub_ mul_ div_ pow_ copy_".split(" ").flatMap((name) => inPlace(name, (y) => [y], POSITIVE)),
  ..."addcmul_ addcdiv_ lerp_".split(" ").flatMap((name) => inPlace(name, (y, z) => [y, z], POSITIVE)),
  ...inPlace("fill_", () => [2]),
  ...inPlace("clamp_", () => [{ min: -1, max: 1 }]),
  ...inPlace("maskedFill_", (y) => [y.gt(0), 3]),
  ...inPlace("scatter_", (y) => [1, GRID, y]),
  ...inPlace("scatterAdd_", (y) => [1, GRID, y]),
  ...inPlace("indexAdd_", (y) => [0, index([1, 1, 0]), y]),
];
