import { type Tensor, where } from "@x/core";
import { applyElementOp, checkFloating, curves } from "@x/core/internal";
import * as functional from "@x/nn/functional";
import { type Operator, type OperatorTable, operator, plain } from "../operator.js";

/** A function of one tensor and up to two numbers, which are listed with their attributes' names and defaults. */
export interface Curve {
  readonly defaults: Readonly<Record<string, number>>;
  compute(x: Tensor, first: number, second: number): Tensor;
}

const curve = (compute: Curve["compute"], defaults: Curve["defaults"] = {}): Curve => ({ compute, defaults });

function hardSigmoid(x: Tensor, alpha: number, beta: number): Tensor {
  const isPyTorchs = alpha === Math.fround(1 / 6) && beta === 0.5;
  return isPyTorchs ? functional.hardsigmoid(x) : x.mul(alpha).add(beta).clamp({ min: 0, max: 1 });
}

/** The activations, which a recurrent layer may name as well. */
export const CURVES: Readonly<Record<string, Curve>> = {
  Celu: curve((x, alpha) => functional.celu(x, { alpha }), { alpha: 1 }),
  Elu: curve((x, alpha) => functional.elu(x, { alpha }), { alpha: 1 }),
  HardSigmoid: curve(hardSigmoid, { alpha: 0.2, beta: 0.5 }),
  HardSwish: curve((x) => functional.hardswish(x)),
  LeakyRelu: curve((x, negativeSlope) => functional.leakyRelu(x, { negativeSlope }), { alpha: 0.01 }),
  Mish: curve((x) => functional.mish(x)),
  Relu: curve((x) => x.relu()),
  Selu: curve((x, alpha, gamma) => applyElementOp(curves.elu, [checkFloating("selu", x), alpha, gamma]), {
    alpha: 1.6732632423543772,
    gamma: 1.0507009873554805,
  }),
  Sigmoid: curve((x) => x.sigmoid()),
  Softplus: curve((x) => functional.softplus(x)),
  Softsign: curve((x) => functional.softsign(x)),
  Swish: curve((x, alpha) => (alpha === 1 ? functional.silu(x) : x.mul(x.mul(alpha).sigmoid())), { alpha: 1 }),
  Tanh: curve((x) => x.tanh()),
  ThresholdedRelu: curve((x, alpha) => where(x.gt(alpha), x, 0), { alpha: 1 }),
};

function operatorOf({ defaults, compute }: Curve): Operator {
  return operator("x", (node) => {
    const [first, second] = Object.entries(defaults).map(([name, fallback]) => node.float(name, fallback));
    return ([x]) => compute(x, first, second);
  });
}

/** The activation functions. */
export const ACTIVATIONS: OperatorTable = {
  ...Object.fromEntries(Object.entries(CURVES).map(([name, entry]) => [name, operatorOf(entry)])),
  PRelu: plain("x slope", (x, slope) => where(x.gt(0), x, x.mul(slope))),
  Gelu: operator("x", (node) => {
    const approximate = node.choice("approximate", ["none", "tanh"]);
    return ([x]) => functional.gelu(x, { approximate });
  }),
};
