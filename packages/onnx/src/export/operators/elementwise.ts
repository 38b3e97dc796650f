import type { DType } from "@x/core";
import { isFloating } from "@x/core/internal";
import { type Rule, type RuleTable, rule } from "../rule.js";
import type { Size } from "../varying.js";
import type { Ref, Writer } from "../writer.js";
import { computeType, element, twin } from "./element-rule.js";

/** The operations whose ONNX operator has their name with a capital. */
const NAMESAKES =
  "abs acos acosh add asin asinh atan atanh bitwiseAnd bitwiseOr bitwiseXor cos cosh div erf exp log mul neg pow reciprocal sigmoid sign sin sinh sqrt sub tan tanh";

function rounding(formula: (w: Writer, x: Ref) => Ref): Rule {
  return element((w, x) => (isFloating(x.dtype) ? formula(w, x) : x));
}

function logical(opType: string): Rule {
  return rule((w, { operands }) => w.op(opType, ...operands.map((operand) => w.cast(operand as Ref, "bool"))));
}

const trunc = (w: Writer, x: Ref): Ref => w.where(w.op("Less", x, 0), w.op("Ceil", x), w.op("Floor", x));
const square = (w: Writer, x: Ref): Ref => w.op("Mul", x, x);
const isInfinite = (w: Writer, x: Ref): Ref => w.op("Equal", w.op("Abs", x), Infinity);

/** The rounding of 1 + x cancels between the logarithm and the divisor. */
function log1p(w: Writer, x: Ref): Ref {
  const sum = w.op("Add", x, 1);
  const corrected = w.op("Mul", w.op("Log", sum), w.op("Div", x, w.op("Sub", sum, 1)));
  return w.where(w.op("Or", w.op("Equal", sum, 1), w.op("Equal", x, Infinity)), x, corrected);
}

function remainder(w: Writer, a: Ref, b: Ref): Ref {
  if (!isFloating(a.dtype)) return w.op("Mod", a, b);
  const rest = w.node("Mod", [a, b], { fmod: true });
  const hasWrongSign = w.op("Less", w.op("Mul", w.op("Sign", rest), w.op("Sign", b)), 0);
  return w.where(hasWrongSign, w.op("Add", rest, b), rest);
}

function atan2(w: Writer, y: Ref, x: Ref): Ref {
  const angle = w.where(w.op("Equal", y, 0), 0, w.op("Atan", w.op("Div", y, x)));
  const turned = w.where(w.op("Less", y, 0), w.op("Sub", angle, Math.PI), w.op("Add", angle, Math.PI));
  return w.where(w.op("Less", x, 0), turned, angle);
}

/** Scaled by the larger operand, so that the squares do not overflow. */
function hypot(w: Writer, ...operands: Ref[]): Ref {
  const sizes = operands.map((operand) => w.op("Abs", operand));
  const larger = w.op("Max", ...sizes);
  const ratio = w.where(w.op("Equal", ...sizes), 1, w.op("Div", w.op("Min", ...sizes), larger));
  return w.op("Mul", larger, w.op("Sqrt", w.op("Add", square(w, ratio), 1)));
}

function logaddexp(w: Writer, a: Ref, b: Ref): Ref {
  const gap = w.where(w.op("Equal", a, b), 0, w.op("Abs", w.op("Sub", a, b)));
  return w.op("Add", w.op("Max", a, b), log1p(w, w.op("Exp", w.op("Neg", gap))));
}

function isclose(w: Writer, a: Ref, b: Ref, rtol: Ref, atol: Ref): Ref {
  const gap = w.op("Abs", w.op("Sub", a, b));
  const isNear = w.op("LessOrEqual", gap, w.op("Add", atol, w.op("Mul", rtol, w.op("Abs", b))));
  return w.op("Or", w.op("Equal", a, b), w.op("And", isNear, w.op("Not", isInfinite(w, gap))));
}

/** x times a logarithm, and 0 where x is 0 and y is a number. */
function timesLogarithm(logarithm: (w: Writer, y: Ref) => Ref): Rule {
  return element((w, x, y) =>
    w.where(w.op("And", w.op("Equal", x, 0), w.op("Equal", y, y)), 0, w.op("Mul", x, logarithm(w, y))),
  );
}

/** Arithmetic, comparisons and conversions. The translator casts each result to the dtype that was traced. */
export const ELEMENTWISE: RuleTable = {
  ...Object.fromEntries(NAMESAKES.split(" ").map((name) => [name, twin(name[0].toUpperCase() + name.slice(1))])),
  maximum: twin("Max"),
  minimum: twin("Min"),
  clampMin: twin("Max"),
  clampMax: twin("Min"),
  eq: twin("Equal"),
  lt: twin("Less"),
  le: twin("LessOrEqual"),
  gt: twin("Greater"),
  ge: twin("GreaterOrEqual"),
  ne: element((w, a, b) => w.op("Not", w.op("Equal", a, b))),
  logicalAnd: logical("And"),
  logicalOr: logical("Or"),
  logicalXor: logical("Xor"),
  ceil: rounding((w, x) => w.op("Ceil", x)),
  floor: rounding((w, x) => w.op("Floor", x)),
  round: rounding((w, x) => w.op("Round", x)),
  trunc: rounding(trunc),
  frac: element((w, x) => w.op("Sub", x, trunc(w, x))),
  square: element(square),
  rsqrt: element((w, x) => w.op("Reciprocal", w.op("Sqrt", x))),
  exp2: element((w, x) => w.op("Pow", 2, x)),
  // Unlike exp(x) - 1, this keeps the digits of a small x.
  expm1: element((w, x) => w.op("Mul", w.op("Tanh", w.op("Mul", x, 0.5)), w.op("Add", w.op("Exp", x), 1))),
  log2: element((w, x) => w.op("Div", w.op("Log", x), Math.LN2)),
  log10: element((w, x) => w.op("Div", w.op("Log", x), Math.LN10)),
  log1p: element(log1p),
  logit: element((w, x) => w.op("Log", w.op("Div", x, w.op("Sub", 1, x)))),
  erfc: element((w, x) => w.op("Sub", 1, w.op("Erf", x))),
  addScaled: element((w, a, b, alpha) => w.op("Add", a, w.op("Mul", b, alpha))),
  addcmul: element((w, x, a, b, value) => w.op("Add", x, w.op("Mul", w.op("Mul", value, a), b))),
  addcdiv: element((w, x, a, b, value) => w.op("Add", x, w.op("Div", w.op("Mul", value, a), b))),
  lerp: element((w, start, end, weight) => w.op("Add", start, w.op("Mul", weight, w.op("Sub", end, start)))),
  clamp: element((w, x, min, max) => w.op("Min", w.op("Max", x, min), max)),
  remainder: element(remainder),
  fmod: element((w, a, b) => w.node("Mod", [a, b], { fmod: true })),
  truncDiv: element((w, a, b) => (isFloating(a.dtype) ? trunc(w, w.op("Div", a, b)) : w.op("Div", a, b))),
  floorDiv: element((w, a, b) => {
    const quotient = w.op("Div", w.op("Sub", a, remainder(w, a, b)), b);
    return isFloating(a.dtype) ? w.op("Round", quotient) : quotient;
  }),
  atan2: element(atan2),
  hypot: element(hypot),
  logaddexp: element(logaddexp),
  isclose: element(isclose),
  xlogy: timesLogarithm((w, y) => w.op("Log", y)),
  xlog1py: timesLogarithm(log1p),
  where: rule<{ dtype: DType }>((w, { inputs: [condition, chosen, other], attributes }) => {
    const dtype = computeType(attributes.dtype);
    return w.where(condition, w.cast(chosen, dtype), w.cast(other, dtype));
  }),
  to: rule((_, { inputs: [x] }) => x),
  copy: rule((w, { operands: [, source], outputs: [{ shape, dtype }] }) =>
    w.op("Expand", w.cast(source as Ref | Size, dtype), w.vector(shape)),
  ),
  full: rule((w, { operands: [value], outputs: [{ shape, dtype }] }) => {
    const scalar = w.scalar(value as Size, dtype);
    return shape.length === 0 ? scalar : w.op("Expand", scalar, w.vector(shape));
  }),
  sequence: rule((w, { operands: [start, step], outputs: [{ shape, dtype }] }) => {
    const counting = w.op("Range", 0, w.scalar(w.samples.product(shape), "int64"), 1);
    const isWhole = !isFloating(dtype) && [start, step].every(Number.isInteger);
    const values =
      start === 0 && step === 1
        ? counting
        : w.op("Add", w.op("Mul", w.cast(counting, isWhole ? "int64" : "float64"), step), start);
    return shape.length === 1 ? values : w.op("Reshape", values, w.vector(shape));
  }),
};
