// The element-wise activations as plain operations. At a corner, each slope is the one that PyTorch picks.
import { type Tensor, where } from "@x/core";

/** A function of each element and of up to two constants, a and b. `name` is that of its fused kernel. */
export interface Curve {
  readonly name: string;
  value(x: Tensor, ...constants: number[]): Tensor;
  /** `grad` times the slope at `x`. */
  gradient(grad: Tensor, x: Tensor, ...constants: number[]): Tensor;
}

const between = (x: Tensor, low: number, high: number): Tensor => x.gt(low).logicalAnd(x.lt(high));
const normalCdf = (x: Tensor): Tensor => x.mul(-Math.SQRT1_2).erfc().mul(0.5);
const softRelu = (x: Tensor): Tensor => x.relu().add(x.abs().neg().exp().log1p());

/** x limited to [a, b]. */
export const hardtanh: Curve = {
  name: "hardtanh",
  value: (x, min, max) => x.clamp({ min, max }),
  gradient: (grad, x, min, max) => where(x.le(min).logicalOr(x.ge(max)), 0, grad),
};

/** x above 0, and a·x below. */
export const leakyRelu: Curve = {
  name: "leakyRelu",
  value: (x, slope) => where(x.gt(0), x, x.mul(slope)),
  gradient: (grad, x, slope) => where(x.gt(0), grad, grad.mul(slope)),
};

/** b·x above 0, and b·a·(eˣ − 1) below. */
export const elu: Curve = {
  name: "elu",
  value: (x, alpha, scale) => where(x.gt(0), x, x.expm1().mul(alpha)).mul(scale),
  gradient: (grad, x, alpha, scale) => where(x.le(0), grad.mul(x.exp()).mul(alpha), grad).mul(scale),
};

/** x above 0, and a·(e^(x/a) − 1) below. */
export const celu: Curve = {
  name: "celu",
  value: (x, alpha) => where(x.gt(0), x, x.div(alpha).expm1().mul(alpha)),
  gradient: (grad, x, alpha) => where(x.le(0), grad.mul(x.div(alpha).exp()), grad),
};

/** x·Φ(x). */
export const gelu: Curve = {
  name: "gelu",
  value: (x) => x.mul(normalCdf(x)),
  gradient: (grad, x) =>
    grad.mul(normalCdf(x).addcmul(x, x.square().mul(-0.5).exp(), { value: (2 * Math.PI) ** -0.5 })),
};

// (1 + tanh u) / 2 is the sigmoid of 2u, which does not cancel for negative x.
const GELU_SCALE = 2 * Math.sqrt(2 / Math.PI);
const GELU_CUBIC = 0.044715;
const geluGate = (x: Tensor): Tensor => x.square().mul(GELU_CUBIC).add(1).mul(x).mul(GELU_SCALE).sigmoid();

/** `gelu` with Φ approximated by a tanh. */
export const geluTanh: Curve = {
  name: "geluTanh",
  value: (x) => x.mul(geluGate(x)),
  gradient(grad, x) {
    const [gate, inner] = [
      geluGate(x),
      x
        .square()
        .mul(3 * GELU_CUBIC)
        .add(1)
        .mul(GELU_SCALE),
    ];
    return grad.mul(gate.addcmul(gate.mul(gate.neg().add(1)), x.mul(inner)));
  },
};

/** x·σ(x). */
export const silu: Curve = {
  name: "silu",
  value: (x) => x.mul(x.sigmoid()),
  gradient: (grad, x) => grad.mul(x.sigmoid()).mul(x.neg().sigmoid().mul(x).add(1)),
};

/** x·tanh(ln(1 + eˣ)). */
export const mish: Curve = {
  name: "mish",
  value: (x) => x.mul(softRelu(x).tanh()),
  gradient(grad, x) {
    const gate = softRelu(x).tanh();
    return grad.mul(gate.addcmul(x.mul(x.sigmoid()), gate.square().neg().add(1)));
  },
};

/** ln(1 + e^(a·x)) / a, and x where a·x > b. */
export const softplus: Curve = {
  name: "softplus",
  value: (x, beta, threshold) => where(x.mul(beta).gt(threshold), x, softRelu(x.mul(beta)).div(beta)),
  gradient: (grad, x, beta, threshold) => where(x.mul(beta).gt(threshold), grad, grad.mul(x.mul(beta).sigmoid())),
};

/** ln σ(x). */
export const logSigmoid: Curve = {
  name: "logSigmoid",
  value: (x) => softRelu(x.neg()).neg(),
  gradient: (grad, x) => grad.mul(x.neg().sigmoid()),
};

/** x / (1 + |x|). */
export const softsign: Curve = {
  name: "softsign",
  value: (x) => x.div(x.abs().add(1)),
  gradient: (grad, x) => grad.div(x.abs().add(1).square()),
};

/** (x + 3) / 6, limited to [0, 1]. */
export const hardsigmoid: Curve = {
  name: "hardsigmoid",
  value: (x) => x.add(3).clamp({ min: 0, max: 6 }).div(6),
  gradient: (grad, x) => where(between(x, -3, 3), grad.div(6), 0),
};

/** x·hardsigmoid(x). */
export const hardswish: Curve = {
  name: "hardswish",
  value: (x) => x.mul(hardsigmoid.value(x)),
  gradient: (grad, x) => where(x.le(-3), 0, where(x.lt(3), grad.mul(x.div(3).add(0.5)), grad)),
};
