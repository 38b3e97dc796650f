// The activations that have a fused kernel, with their formulas. At a corner, each slope is the one that PyTorch picks.

import type { Tensor } from "../../tensor/tensor.js";
import type { ElementOp, ElementRule } from "./element-op.js";
import { applyElementOp, elementOp, reading, ZERO_GRADIENT } from "./element-op.js";
import type { Operand } from "./promotion.js";
import { where } from "./where.js";

/** A function of each element and of up to two constants, a and b. */
interface Curve {
  readonly constants?: number;
  value(x: Tensor, ...constants: number[]): Tensor;
  /** `grad` times the slope at `x`. */
  gradient(grad: Tensor, x: Tensor, ...constants: number[]): Tensor;
  /** Set if it is made of straight lines, so that its second derivative is a zero that no formula would give. */
  readonly isPiecewiseLinear?: boolean;
}

/** An activation's kernel is `name`, and that of its gradient `<name>Gradient`. */
function activation(name: string, { constants = 0, value, gradient, isPiecewiseLinear }: Curve): ElementOp {
  const slope = (grad: Tensor, x: Operand, a: Operand, b: Operand): Tensor =>
    applyElementOp(gradientOp, [grad, x, a, b].slice(0, 2 + constants));
  const ofGrad = reading(["other", "third", "fourth"], (grad, { other, third, fourth }) =>
    slope(grad, other, third, fourth),
  );
  const gradientOp = elementOp(`${name}Gradient`, 2 + constants, {
    result: "same",
    decompose: gradient as ElementRule["decompose"],
    gradients: isPiecewiseLinear ? [ofGrad, ZERO_GRADIENT] : undefined,
  });
  return elementOp(name, 1 + constants, {
    result: "same",
    decompose: value,
    gradients: [
      reading(["input", "other", "third"], (grad, { input, other, third }) => slope(grad, input, other, third)),
    ],
  });
}

const between = (x: Tensor, low: number, high: number): Tensor => x.gt(low).logicalAnd(x.lt(high));
const normalCdf = (x: Tensor): Tensor => x.mul(-Math.SQRT1_2).erfc().mul(0.5);
const hardGate = (x: Tensor): Tensor => x.add(3).clamp({ min: 0, max: 6 }).div(6);
const softRelu = (x: Tensor): Tensor => x.logaddexp(0);
// An overflow on the side that `where` discards would still make the next derivative NaN.
const negativePart = (x: Tensor): Tensor => x.maskedFill(x.gt(0), 0);

/** x limited to [a, b]. */
export const hardtanh: ElementOp = activation("hardtanh", {
  constants: 2,
  isPiecewiseLinear: true,
  value: (x, min, max) => x.clamp({ min, max }),
  gradient: (grad, x, min, max) => where(x.le(min).logicalOr(x.ge(max)), 0, grad),
});

/** x above 0, and a·x below. */
export const leakyRelu: ElementOp = activation("leakyRelu", {
  constants: 1,
  isPiecewiseLinear: true,
  value: (x, slope) => where(x.gt(0), x, x.mul(slope)),
  gradient: (grad, x, slope) => where(x.gt(0), grad, grad.mul(slope)),
});

/** b·x above 0, and b·a·(eˣ − 1) below. */
export const elu: ElementOp = activation("elu", {
  constants: 2,
  value: (x, alpha, scale) => where(x.gt(0), x, x.expm1().mul(alpha)).mul(scale),
  gradient: (grad, x, alpha, scale) => where(x.le(0), grad.mul(negativePart(x).exp()).mul(alpha), grad).mul(scale),
});

/** x above 0, and a·(e^(x/a) − 1) below. */
export const celu: ElementOp = activation("celu", {
  constants: 1,
  value: (x, alpha) => where(x.gt(0), x, x.div(alpha).expm1().mul(alpha)),
  gradient: (grad, x, alpha) => where(x.le(0), grad.mul(negativePart(x).div(alpha).exp()), grad),
});

/** x·Φ(x). */
export const gelu: ElementOp = activation("gelu", {
  value: (x) => x.mul(normalCdf(x)),
  gradient: (grad, x) =>
    grad.mul(normalCdf(x).addcmul(x, x.square().mul(-0.5).exp(), { value: (2 * Math.PI) ** -0.5 })),
});

// (1 + tanh u) / 2 is the sigmoid of 2u, which does not cancel for negative x.
const GELU_SCALE = 2 * Math.sqrt(2 / Math.PI);
const GELU_CUBIC = 0.044715;
const geluGate = (x: Tensor): Tensor => x.square().mul(GELU_CUBIC).add(1).mul(x).mul(GELU_SCALE).sigmoid();

/** `gelu` with Φ approximated by a tanh. */
export const geluTanh: ElementOp = activation("geluTanh", {
  value: (x) => x.mul(geluGate(x)),
  gradient(grad, x) {
    const gate = geluGate(x);
    const inner = x
      .square()
      .mul(3 * GELU_CUBIC)
      .add(1)
      .mul(GELU_SCALE);
    return grad.mul(gate.addcmul(gate.mul(gate.neg().add(1)), x.mul(inner)));
  },
});

/** x·σ(x). */
export const silu: ElementOp = activation("silu", {
  value: (x) => x.mul(x.sigmoid()),
  gradient: (grad, x) => grad.mul(x.sigmoid()).mul(x.neg().sigmoid().mul(x).add(1)),
});

/** x·tanh(ln(1 + eˣ)). */
export const mish: ElementOp = activation("mish", {
  value: (x) => x.mul(softRelu(x).tanh()),
  gradient(grad, x) {
    const gate = softRelu(x).tanh();
    return grad.mul(gate.addcmul(x.mul(x.sigmoid()), gate.square().neg().add(1)));
  },
});

/** ln(1 + e^(a·x)) / a, and x where a·x > b. */
export const softplus: ElementOp = activation("softplus", {
  constants: 2,
  value: (x, beta, threshold) => where(x.mul(beta).gt(threshold), x, softRelu(x.mul(beta)).div(beta)),
  gradient: (grad, x, beta, threshold) => where(x.mul(beta).gt(threshold), grad, grad.mul(x.mul(beta).sigmoid())),
});

/** ln σ(x). */
export const logSigmoid: ElementOp = activation("logSigmoid", {
  value: (x) => softRelu(x.neg()).neg(),
  gradient: (grad, x) => grad.mul(x.neg().sigmoid()),
});

/** x / (1 + |x|). */
export const softsign: ElementOp = activation("softsign", {
  value: (x) => x.div(x.abs().add(1)),
  gradient: (grad, x) => grad.div(x.abs().add(1).square()),
});

/** (x + 3) / 6, limited to [0, 1]. */
export const hardsigmoid: ElementOp = activation("hardsigmoid", {
  isPiecewiseLinear: true,
  value: hardGate,
  gradient: (grad, x) => where(between(x, -3, 3), grad.div(6), 0),
});

/** x·hardsigmoid(x). */
export const hardswish: ElementOp = activation("hardswish", {
  value: (x) => x.mul(hardGate(x)),
  gradient: (grad, x) => where(x.le(-3), 0, where(x.lt(3), grad.mul(x.div(3).add(0.5)), grad)),
});
