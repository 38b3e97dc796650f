// Special functions that ONNX lacks, from short series that reach float32's precision.

import type { Rule, RuleTable } from "../rule.js";
import type { Ref, Writer } from "../writer.js";
import { element } from "./element-rule.js";

/** The asymptotic series of the gamma functions start this far up, by recurrence. */
const SHIFT = 6;
const SHIFTS = Array.from({ length: SHIFT }, (_, step) => step);
/** The Bessel functions take their power series up to here, and their asymptotic one beyond. */
const BESSEL_CROSSING = 20;
const POWER_TERMS = 30;
const ASYMPTOTIC_TERMS = 7;

/** c₀ + c₁x + c₂x² + … */
function polynomial(w: Writer, x: Ref, coefficients: readonly number[]): Ref {
  const highest = w.scalar(coefficients[coefficients.length - 1], x.dtype);
  return coefficients.slice(0, -1).reduceRight((sum: Ref, term) => w.op("Add", w.op("Mul", sum, x), term), highest);
}

/** The series cancel, so they are summed in float64. */
function inFloat64(formula: (w: Writer, x: Ref) => Ref): Rule {
  return element((w, x) => formula(w, w.cast(x, "float64")));
}

/** sin(πx) up to its sign, and exactly 0 at whole numbers. `phase` turns it into the cosine. */
function sinPi(w: Writer, x: Ref, phase: number = 0): Ref {
  return w.op("Sin", w.op("Add", w.op("Mul", w.op("Sub", x, w.op("Round", x)), Math.PI), phase));
}

/** The argument that the reflection formula needs, which is at least 1/2, and whether it was reflected. */
function reflect(w: Writer, x: Ref): { isReflected: Ref; steps: Ref[]; shifted: Ref } {
  const isReflected = w.op("Less", x, 0.5);
  const positive = w.where(isReflected, w.op("Sub", 1, x), x);
  return {
    isReflected,
    steps: SHIFTS.map((step) => w.op("Add", positive, step)),
    shifted: w.op("Add", positive, SHIFT),
  };
}

/** Stirling's series. */
function lgamma(w: Writer, x: Ref): Ref {
  const { isReflected, steps, shifted } = reflect(w, x);
  const inverse = w.op("Reciprocal", shifted);
  const tail = w.op(
    "Mul",
    inverse,
    polynomial(w, w.op("Mul", inverse, inverse), [1 / 12, -1 / 360, 1 / 1260, -1 / 1680]),
  );
  const lead = w.op("Mul", w.op("Sub", shifted, 0.5), w.op("Sub", w.op("Log", shifted), 1));
  const far = w.op("Add", w.op("Add", lead, tail), (Math.log(2 * Math.PI) - 1) / 2);
  const direct = steps.reduce((value, step) => w.op("Sub", value, w.op("Log", step)), far);
  const reflected = w.op("Sub", w.op("Log", w.op("Div", Math.PI, w.op("Abs", sinPi(w, x)))), direct);
  return w.where(isReflected, reflected, direct);
}

function digamma(w: Writer, x: Ref): Ref {
  const { isReflected, steps, shifted } = reflect(w, x);
  const tail = polynomial(w, w.op("Reciprocal", shifted), [0, 1 / 2, 1 / 12, 0, -1 / 120, 0, 1 / 252, 0, -1 / 240]);
  const direct = steps.reduce(
    (value, step) => w.op("Sub", value, w.op("Reciprocal", step)),
    w.op("Sub", w.op("Log", shifted), tail),
  );
  const cotangent = w.op("Div", sinPi(w, x, Math.PI / 2), sinPi(w, x));
  return w.where(isReflected, w.op("Sub", direct, w.op("Mul", cotangent, Math.PI)), direct);
}

/** The modified Bessel function of order 0 or 1, times exp(−|x|) if it `isScaled`. */
function bessel(order: 0 | 1, isScaled: boolean): Rule {
  const rising = [0.5 ** order];
  for (let k = 1; k < POWER_TERMS; k++) rising.push(rising[k - 1] / (4 * k * (k + order)));
  const falling = [1];
  for (let k = 1; k < ASYMPTOTIC_TERMS; k++) falling.push((falling[k - 1] * ((2 * k - 1) ** 2 - 4 * order)) / (8 * k));
  return inFloat64((w, x) => {
    const size = w.op("Abs", x);
    const growth = w.op("Exp", size);
    const power = w.op("Mul", polynomial(w, w.op("Mul", x, x), rising), order === 1 ? size : 1);
    const asymptotic = w.op(
      "Div",
      polynomial(w, w.op("Reciprocal", size), falling),
      w.op("Sqrt", w.op("Mul", size, 2 * Math.PI)),
    );
    const [near, far] = isScaled ? [w.op("Div", power, growth), asymptotic] : [power, w.op("Mul", asymptotic, growth)];
    const value = w.where(w.op("Less", size, BESSEL_CROSSING), near, far);
    return order === 1 ? w.op("Mul", value, w.op("Sign", x)) : value;
  });
}

/** The special functions. */
export const SPECIAL: RuleTable = {
  lgamma: inFloat64(lgamma),
  digamma: inFloat64(digamma),
  i0: bessel(0, false),
  i0e: bessel(0, true),
  i1: bessel(1, false),
  i1e: bessel(1, true),
  ndtr: element((w, x) => w.op("Mul", w.op("Add", w.op("Erf", w.op("Mul", x, Math.SQRT1_2)), 1), 0.5)),
  entr: element((w, x) => {
    const inside = w.where(w.op("Equal", x, 0), 0, w.op("Neg", w.op("Mul", x, w.op("Log", x))));
    return w.where(w.op("Less", x, 0), -Infinity, inside);
  }),
  sinc: element((w, x) => {
    const angle = w.op("Mul", x, Math.PI);
    return w.where(w.op("Equal", x, 0), 1, w.op("Div", w.op("Sin", angle), angle));
  }),
};
