import { onesLike, randLike, type Tensor, where } from "@x/core";
import { hardtanh } from "@x/nn/functional";
import { knownScalar, numberOf } from "../host-values.js";
import { type Operator, type OperatorTable, operator, plain } from "../operator.js";

/** The operators that are a method of one tensor. */
const UNARY = {
  Abs: "abs",
  Acos: "acos",
  Acosh: "acosh",
  Asin: "asin",
  Asinh: "asinh",
  Atan: "atan",
  Atanh: "atanh",
  BitwiseNot: "bitwiseNot",
  Ceil: "ceil",
  Cos: "cos",
  Cosh: "cosh",
  Erf: "erf",
  Exp: "exp",
  Floor: "floor",
  IsNaN: "isnan",
  Log: "log",
  Neg: "neg",
  Not: "logicalNot",
  Reciprocal: "reciprocal",
  Round: "round",
  Sign: "sign",
  Sin: "sin",
  Sinh: "sinh",
  Sqrt: "sqrt",
  Tan: "tan",
} as const;

/** The operators that are a method of two tensors. */
const BINARY = {
  Add: "add",
  And: "logicalAnd",
  BitwiseAnd: "bitwiseAnd",
  BitwiseOr: "bitwiseOr",
  BitwiseXor: "bitwiseXor",
  Equal: "eq",
  Greater: "gt",
  GreaterOrEqual: "ge",
  Less: "lt",
  LessOrEqual: "le",
  Mul: "mul",
  Or: "logicalOr",
  Sub: "sub",
  Xor: "logicalXor",
} as const;

function tableOf<Method>(methods: Record<string, Method>, entry: (method: Method) => Operator): OperatorTable {
  return Object.fromEntries(Object.entries(methods).map(([name, method]) => [name, entry(method)]));
}

const total = (...terms: Tensor[]): Tensor => terms.reduce((sum, term) => sum.add(term));

function clip(x: Tensor, min: Tensor | number | undefined, max: Tensor | number | undefined): Tensor {
  if (min === undefined && max === undefined) return x;
  // This is how ReLU6 is exported, and a compiled model fuses hardtanh with the layer before it.
  const isRange = typeof min === "number" && typeof max === "number" && min < max;
  return isRange ? hardtanh(x, { minVal: min, maxVal: max }) : x.clamp({ min, max });
}

/** Arithmetic, comparisons and conversions. */
export const ELEMENTWISE: OperatorTable = {
  ...tableOf(UNARY, (method) => plain("x", (x) => x[method]())),
  ...tableOf(BINARY, (method) => plain("a b", (a, b) => a[method](b))),
  Identity: plain("x", (x) => x),
  Div: plain("a b", (a, b) => a.div(b, { roundingMode: a.isFloatingPoint() ? null : "trunc" })),
  Pow: plain("x y", (x, y) => x.pow((x.isFloatingPoint() ? knownScalar(y) : undefined) ?? y).to(x.dtype)),
  Mod: operator("a b", (node) => {
    const method = node.flag("fmod") ? "fmod" : "remainder";
    return ([a, b]) => a[method](b);
  }),
  Max: plain("x...", (...all) => all.reduce((most, x) => most.maximum(x))),
  Min: plain("x...", (...all) => all.reduce((least, x) => least.minimum(x))),
  Sum: plain("x...", total),
  Mean: plain("x...", (...all) => total(...all).div(all.length)),
  Where: plain("condition x y", where),
  IsInf: operator("x", (node) => {
    const positive = node.flag("detect_positive", true);
    const negative = node.flag("detect_negative", true);
    return ([x]) => x.eq(positive ? Infinity : NaN).logicalOr(x.eq(negative ? -Infinity : NaN));
  }),
  Clip: operator("x #min? #max?", (node) => {
    const fixed = [node.optional("float", "min"), node.optional("float", "max")];
    return ([x, ...given]) => {
      const read = (bound: Tensor) => (x.isFloatingPoint() ? knownScalar(bound) : undefined) ?? bound.to(x);
      const [min, max] = fixed.map((bound, index) => (given[index] ? read(given[index]) : bound));
      return clip(x, min, max);
    };
  }),
  Cast: operator("x", (node) => {
    // These two concern only the 8-bit floats.
    node.dismiss("saturate", "round_mode");
    const dtype = node.dtype(node.required("int", "to"));
    return ([x], place) => x.to(place.dtypeFor(dtype));
  }),
  CastLike: operator("x ~like", (node) => {
    node.dismiss("saturate", "round_mode");
    return ([x, like]) => x.to(like.dtype);
  }),
  Dropout: operator(
    "x #ratio? #training?",
    (node) => {
      // No two runtimes draw the same numbers from a seed. Before `training` was an input, nothing was dropped.
      node.dismiss("seed", "ratio");
      return ([x, ratio, training]) => {
        const share = training && numberOf(training) ? (ratio ? numberOf(ratio) : 0.5) : 0;
        if (!(share >= 0 && share < 1)) throw new RangeError(`the ratio must be in [0, 1), got ${share}`);
        const maskType = node.opset < 10 ? x.dtype : "bool";
        if (share === 0) return node.outputCount > 1 ? [x, onesLike(x, { dtype: maskType })] : x;
        const kept = randLike(x).ge(share);
        return [x.mul(kept).div(1 - share), kept];
      };
    },
    2,
  ),
};
