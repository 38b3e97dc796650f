import { isFloating } from "@x/core/internal";
import type { RuleTable } from "../rule.js";
import { curve, element, twin } from "./element-rule.js";

/** The activations. Runtimes recognise these forms of GELU and SiLU, and fuse them. */
export const ACTIVATIONS: RuleTable = {
  relu: element((w, x) => (isFloating(x.dtype) ? w.op("Relu", x) : w.op("Max", x, 0))),
  hardtanh: twin("Clip"),
  hardswish: twin("HardSwish"),
  mish: twin("Mish"),
  softsign: twin("Softsign"),
  silu: element((w, x) => w.op("Mul", x, w.op("Sigmoid", x))),
  gelu: element((w, x) => w.op("Mul", w.op("Mul", x, w.op("Add", w.op("Erf", w.op("Div", x, Math.SQRT2)), 1)), 0.5)),
  logSigmoid: element((w, x) => w.op("Neg", w.op("Softplus", w.op("Neg", x)))),
  hardsigmoid: curve((w, x) => w.node("HardSigmoid", [x], { alpha: { float: 1 / 6 }, beta: { float: 0.5 } })),
  leakyRelu: curve((w, x, slope) => w.node("LeakyRelu", [x], { alpha: { float: slope } })),
  celu: curve((w, x, alpha) => w.cast(w.node("Celu", [w.cast(x, "float32")], { alpha: { float: alpha } }), x.dtype)),
  elu: curve((w, x, alpha, scale) =>
    w.node(scale === 1 ? "Elu" : "Selu", [x], {
      alpha: { float: alpha },
      gamma: scale === 1 ? undefined : { float: scale },
    }),
  ),
  // Past 20, the curve is its input in float32.
  softplus: curve(
    (w, x) => w.op("Softplus", x),
    ({ inputs: [, beta, threshold] }) => beta === 1 && (threshold as number) >= 20,
  ),
};
