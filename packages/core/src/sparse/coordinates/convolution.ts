import { readOptions } from "../../checks/options.js";
import { checkInteger } from "../../checks/values.js";
import { apply } from "../../dispatch/apply.js";
import { declareKernel } from "../../dispatch/kernel.js";
import { defineOp, savesOtherFactor } from "../../dispatch/op.js";
import { dense, fillWidened } from "../../dispatch/operands.js";
import { cat } from "../../ops/indexing/join.js";
import type { Shape } from "../../tensor/shape.js";
import { formatShape, sameShape } from "../../tensor/shape.js";
import { checkTensor, commonDType, type Tensor } from "../../tensor/tensor.js";
import { PATTERN } from "../matrix/pattern.js";
import { connect, connectTransposed, type SparseWindowOptions, WINDOW_DEFAULTS } from "./connect.js";
import type { KernelMap } from "./kernel-map.js";
import { checkSparse, SparseTensor } from "./sparse-tensor.js";
import { type PerAxis, perAxis, readRegion, type TapOptions, tapShape } from "./window.js";

/** The options of `sparseConv` and `sparseConvTranspose`. The stride defaults to 1. */
export interface SparseConvOptions extends SparseWindowOptions {
  /** One value for each output channel, added at the sites of the result only. */
  bias?: Tensor | null;
  /** Splits the channels into this many independent convolutions. Default 1. */
  groups?: number;
  /** The size of the window. The weight shows it, except for a cross whose arms differ in length. */
  kernelSize?: PerAxis;
}

const DEFAULTS = { ...WINDOW_DEFAULTS, bias: null, groups: 1, kernelSize: undefined };

const PAIRS = [...PATTERN, "taps: tensor"] as const;
const forwardKernel = declareKernel(
  "sparseConvolution",
  "out: out",
  ...PAIRS,
  "input: tensor",
  "weight: tensor",
  "bias: tensor?",
);
const weightKernel = declareKernel(
  "sparseConvolutionWeightGradient",
  "out: out",
  ...PAIRS,
  "input: tensor",
  "grad: tensor",
);

const weightGradientOp = defineOp<[input: Tensor, ofOutput: Tensor], { pairs: KernelMap; shape: Shape }>({
  name: "sparseConvolutionWeightGradient",
  infer: ([{ dtype }], { shape }) => [{ shape, dtype }],
  run: ([out], [input, ofOutput], { pairs: { pattern, taps } }) =>
    fillWidened(out, (wide) => weightKernel(wide, ...pattern.arguments, taps, dense(input), dense(ofOutput))),
  saves: savesOtherFactor,
  gradient: ([grad], { inputs: [input, ofOutput] }, { pairs }, needs) => [
    needs[0] && convolve(pairs.transposed, ofOutput, grad.transpose(1, 2), null),
    needs[1] && convolve(pairs, input, grad, null),
  ],
});

const convolutionOp = defineOp<[input: Tensor, weight: Tensor, bias: Tensor | null], KernelMap>({
  name: "sparseConvolution",
  infer: ([{ dtype }, weight], { pattern }) => [{ shape: [pattern.rows, weight.shape[2]], dtype }],
  run: ([out], [input, weight, bias], { pattern, taps }) =>
    fillWidened(out, (wide) =>
      forwardKernel(wide, ...pattern.arguments, taps, dense(input), dense(weight), dense(bias)),
    ),
  saves: savesOtherFactor,
  gradient([strided], { inputs: [input, weight], edges }, pairs, needs) {
    const grad = strided.contiguous();
    return [
      needs[0] && convolve(pairs.transposed, grad, weight.transpose(1, 2), null),
      needs[1] && apply(weightGradientOp, [input, grad], { pairs, shape: edges[1].shape })[0],
      grad,
    ];
  },
});

/** For each pair, adds input[its input] · weight[its tap] to its output. `weight` is [taps, inputs, outputs]. */
function convolve(pairs: KernelMap, input: Tensor, weight: Tensor, bias: Tensor | null): Tensor {
  return apply(convolutionOp, [input, weight, bias], pairs)[0];
}

/** The size of the window that a weight stands for, or null if its dimensions after the channels fit none. */
function windowSize(
  op: string,
  taps: Shape,
  dimension: number,
  given: PerAxis | undefined,
  options: TapOptions,
): Shape | null {
  const armLength = Math.max(Math.floor(((taps[0] ?? 1) - 1) / (2 * dimension)), 0);
  const shown = options.region === "cross" ? Array(dimension).fill(2 * armLength + 1) : taps;
  const size = given === undefined ? shown : perAxis(op, "kernelSize", given, dimension, 1);
  const fits = size.length === dimension && sameShape(taps, tapShape({ size, region: readRegion(op, size, options) }));
  return fits ? size : null;
}

function run(op: string, transposed: boolean, input: SparseTensor, weight: Tensor, options?: SparseConvOptions) {
  const { bias, groups, kernelSize: givenSize, ...window } = readOptions(op, options, DEFAULTS);
  const { features, map, channels } = checkSparse(op, input);
  commonDType(op, features, checkTensor(op, weight, "the weight"), bias);
  checkInteger(op, "groups", groups, 1);
  const [whole, perGroup, ...taps] = weight.shape;
  const kernelSize = windowSize(op, taps, map.dimension, givenSize, window);
  const [inputs, outputs] = transposed ? [whole, perGroup * groups] : [perGroup * groups, whole];
  if (kernelSize === null || inputs !== channels || whole % groups !== 0) {
    const given = `${channels} channels in ${map.dimension} dimensions${groups > 1 ? ` and ${groups} groups` : ""}`;
    const region = `${window.region === "cross" ? " as a cross" : ""}${givenSize === undefined ? "" : ` of size ${givenSize}`}`;
    throw new RangeError(
      `${op}: an input of ${given} does not fit a weight of shape ${formatShape(weight.shape)}${region}`,
    );
  }
  if (bias && !sameShape(bias.shape, [outputs])) {
    throw new RangeError(`${op}: expected a bias of shape [${outputs}], got ${formatShape(bias.shape)}`);
  }
  const { output, kernelMap } = (transposed ? connectTransposed : connect)(op, map, kernelSize, window);
  const byTap = weight.flatten(2).permute(transposed ? [2, 0, 1] : [2, 1, 0]);
  if (groups === 1) return new SparseTensor(convolve(kernelMap, features, byTap, bias), output);
  const [parts, weights] = [features.chunk(groups, 1), byTap.chunk(groups, transposed ? 1 : 2)];
  const biases = bias?.chunk(groups);
  const results = parts.map((part, group) => convolve(kernelMap, part, weights[group], biases?.[group] ?? null));
  return new SparseTensor(cat(results, 1), output);
}

/**
 * Cross-correlates with a weight of [outputs, channels / groups, …kernelSize], as a dense convolution does, but only
 * at the sites of the result. With a stride of 1 those are the input's (a submanifold convolution); otherwise they are
 * the cells of the coarser grid that hold an input. The weight of a cross is [outputs, channels / groups, taps].
 */
export function sparseConv(input: SparseTensor, weight: Tensor, options?: SparseConvOptions): SparseTensor {
  return run("sparseConv", false, input, weight, options);
}

/**
 * The adjoint of `sparseConv`, for a weight of [channels, outputs / groups, …kernelSize]. The result is at the sites
 * that the input last had on the finer grid, or if there were none, at every site that a tap reaches.
 */
export function sparseConvTranspose(input: SparseTensor, weight: Tensor, options?: SparseConvOptions): SparseTensor {
  return run("sparseConvTranspose", true, input, weight, options);
}
