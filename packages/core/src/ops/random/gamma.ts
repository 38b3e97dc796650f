import { readOptions } from "../../checks/options.js";
import { checkNumber } from "../../checks/values.js";
import type { Device } from "../../device/backend.js";
import { checkDType, type DType, floatingType, isFloating } from "../../device/dtype.js";
import { type Generator, nextDraw } from "../../tensor/generator.js";
import { broadcastShapes, checkShape, formatShape, type Shape, sameShape } from "../../tensor/shape.js";
import { Tensor } from "../../tensor/tensor.js";
import { full } from "../creation/factories.js";
import { range } from "../creation/fill.js";
import { applyElementOp, reading } from "../elementwise/element-op.js";
import { resultShape, resultType } from "../elementwise/promotion.js";
import { refusedGradient, specialOp } from "../elementwise/special-ops.js";
import { requireAll } from "../indexing/range-checks.js";
import type { RandomOptions } from "./draw.js";

/** The options of `randGamma` and `randBeta`. */
export interface DistributionOptions extends RandomOptions {
  /** The shape of the result, to which the parameters must broadcast. Default: their own. */
  shape?: Shape;
  /** A floating-point dtype. Default: that of the parameters, or float32. */
  dtype?: DType;
  /** Default: that of the parameters, or the default device. */
  device?: Device;
}

const DEFAULTS = { shape: undefined, dtype: undefined, device: undefined, generator: undefined } as const;

/** The least normal number of each dtype, and the gap below 1. They keep a sample inside the open support. */
const LIMITS: Record<string, { tiny: number; gap: number }> = {
  float16: { tiny: 2 ** -14, gap: 2 ** -11 },
  bfloat16: { tiny: 2 ** -126, gap: 2 ** -8 },
  float32: { tiny: 2 ** -126, gap: 2 ** -24 },
  float64: { tiny: 2 ** -1022, gap: 2 ** -53 },
};

const noSecondDerivative = refusedGradient("a gamma or beta sample has no second derivative by its concentration");
const slopeOp = specialOp("logGammaSampleSlope", noSecondDerivative, noSecondDerivative);

/** Its operands are the concentration, the element's position, and the generator's seed and offset. */
const logGammaSampleOp = specialOp(
  "logGammaSample",
  reading(["input", "output"], (grad, { input, output }) => grad.mul(applyElementOp(slopeOp, [input, output]))),
  null,
  null,
  null,
);

/** The logarithms of standard gamma samples, one for each float64 concentration. */
function logGammaSamples(op: string, concentration: Tensor, generator: Generator | undefined): Tensor {
  const { seed, offset } = nextDraw(op, generator);
  const positions = range(concentration, concentration.numel(), "float64").view(concentration.shape);
  return applyElementOp(logGammaSampleOp, [concentration, positions, seed, offset]);
}

/** Checks a distribution's parameters, and gives them in float64 and in the shape of the result, with its dtype. */
function readParameters(
  op: string,
  named: Record<string, Tensor | number>,
  options: DistributionOptions,
): { parameters: Tensor[]; dtype: DType } {
  const values = Object.values(named);
  for (const [name, value] of Object.entries(named)) {
    const message = `${op}: ${name} must be positive and finite`;
    if (value instanceof Tensor) requireAll(value.gt(0).logicalAnd(value.isfinite()), message);
    else if (!(checkNumber(op, name, value) > 0 && value < Infinity)) throw new RangeError(`${message}, got ${value}`);
  }
  const own = resultShape(op, values);
  const shape = options.shape === undefined ? own : checkShape(op, options.shape);
  if (!sameShape(broadcastShapes(op, own, shape), shape)) {
    throw new RangeError(`${op}: parameters of shape ${formatShape(own)} do not broadcast to ${formatShape(shape)}`);
  }
  const dtype = checkDType(op, options.dtype ?? floatingType(resultType(op, values)));
  if (!isFloating(dtype)) throw new TypeError(`${op}: dtype must be floating-point, got ${dtype}`);
  const device = options.device ?? values.find((value) => value instanceof Tensor)?.device;
  const wide = { dtype: "float64", device } as const;
  const parameters = values.map((value) => (value instanceof Tensor ? value.to(wide) : full([], value, wide)));
  return { parameters: parameters.map((parameter) => parameter.expand(shape)), dtype };
}

/**
 * Samples of the gamma distribution, whose mean is `concentration / rate`. The default `rate` is 1. Gradients flow to
 * both parameters, as with `rsample` in PyTorch.
 */
export function randGamma(
  concentration: Tensor | number,
  options?: DistributionOptions & { rate?: Tensor | number },
): Tensor {
  const op = "randGamma";
  const settings = readOptions(op, options, { ...DEFAULTS, rate: 1 });
  const { parameters, dtype } = readParameters(op, { concentration, rate: settings.rate }, settings);
  const samples = logGammaSamples(op, parameters[0], settings.generator).sub(parameters[1].log()).exp();
  return samples.clamp({ min: LIMITS[dtype].tiny }).to(dtype);
}

/**
 * Samples of the beta distribution, whose mean is `concentration1 / (concentration1 + concentration0)`. Gradients flow
 * to both parameters.
 *
 * @example
 * ```ts
 * import { randBeta } from "@x/core";
 *
 * randBeta(0.2, 0.2, { shape: [32] }); // the weights of mixup, one for each sample of a batch
 * ```
 */
export function randBeta(
  concentration1: Tensor | number,
  concentration0: Tensor | number,
  options?: DistributionOptions,
): Tensor {
  const op = "randBeta";
  const settings = readOptions(op, options, DEFAULTS);
  const { parameters, dtype } = readParameters(op, { concentration1, concentration0 }, settings);
  const [first, second] = parameters.map((parameter) => logGammaSamples(op, parameter, settings.generator));
  const { tiny, gap } = LIMITS[dtype];
  const samples = first.sub(second).sigmoid();
  return samples.clamp({ min: tiny, max: 1 - gap }).to(dtype);
}
