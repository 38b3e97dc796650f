import { checkInteger } from "../../checks/values.js";
import { apply } from "../../dispatch/apply.js";
import { declareKernel } from "../../dispatch/kernel.js";
import type { Op } from "../../dispatch/op.js";
import { defineOp, savesOtherFactor } from "../../dispatch/op.js";
import { dense, fillWidened } from "../../dispatch/operands.js";
import type { Edge } from "../../tensor/graph.js";
import { checkShape, formatShape, type Shape, sameShape } from "../../tensor/shape.js";
import { checkFloating, checkTensor, commonDType, type Tensor } from "../../tensor/tensor.js";
import { checkWindow, type WindowOptions, windowCounts } from "./window.js";

/** The geometry of a convolution of any rank. */
export interface ConvolutionOptions extends Omit<WindowOptions, "ceilMode"> {
  groups: number;
}

/** The attributes of a convolution and of its two adjoints. Each of the three is the gradient of the others. */
interface Geometry extends ConvolutionOptions {
  /** The spatial sizes of the result, which for an adjoint do not follow from its inputs. */
  size: Shape;
}

const WINDOW = ["stride: ints", "padding: ints", "dilation: ints", "groups: integer"] as const;
const forwardKernel = declareKernel(
  "convolution",
  "out: out",
  "input: tensor",
  "weight: tensor",
  "bias: tensor?",
  ...WINDOW,
);
const inputKernel = declareKernel("convolutionInputGradient", "out: out", "grad: tensor", "weight: tensor", ...WINDOW);
const weightKernel = declareKernel("convolutionWeightGradient", "out: out", "grad: tensor", "input: tensor", ...WINDOW);

const windowOf = ({ stride, padding, dilation, groups }: Geometry) => [stride, padding, dilation, groups] as const;

/** The geometry that gives the gradient of the tensor at `edge`. */
const toward = (edge: Edge, geometry: Geometry): Geometry => ({ ...geometry, size: edge.shape.slice(2) });

const convolutionOp: Op<[input: Tensor, weight: Tensor, bias: Tensor | null], Geometry> = defineOp({
  name: "convolution",
  infer: ([input, weight], { size }) => [{ shape: [input.shape[0], weight.shape[0], ...size], dtype: input.dtype }],
  run: ([out], [input, weight, bias], geometry) =>
    fillWidened(out, (wide) => forwardKernel(wide, dense(input), dense(weight), dense(bias), ...windowOf(geometry))),
  saves: savesOtherFactor,
  gradient([strided], { inputs: [input, weight], edges }, geometry, needs) {
    const grad = strided.contiguous();
    return [
      needs[0] && apply(transposedConvolutionOp, [grad, weight], toward(edges[0], geometry))[0],
      needs[1] && apply(weightGradientOp, [grad, input], toward(edges[1], geometry))[0],
      needs[2] && grad.sum([...grad.shape.keys()].filter((dim) => dim !== 1)),
    ];
  },
});

const transposedConvolutionOp: Op<[input: Tensor, weight: Tensor], Geometry> = defineOp({
  name: "transposedConvolution",
  infer: ([input, weight], { size, groups }) => [
    { shape: [input.shape[0], weight.shape[1] * groups, ...size], dtype: input.dtype },
  ],
  run: ([out], [input, weight], geometry) =>
    fillWidened(out, (wide) => inputKernel(wide, dense(input), dense(weight), ...windowOf(geometry))),
  saves: savesOtherFactor,
  gradient: ([grad], { inputs: [input, weight], edges }, geometry, needs) => [
    needs[0] && apply(convolutionOp, [grad, weight, null], toward(edges[0], geometry))[0],
    needs[1] && apply(weightGradientOp, [input, grad], toward(edges[1], geometry))[0],
  ],
});

const weightGradientOp: Op<[ofOutput: Tensor, input: Tensor], Geometry> = defineOp({
  name: "convolutionWeightGradient",
  infer: ([ofOutput, input], { size, groups }) => [
    { shape: [ofOutput.shape[1], input.shape[1] / groups, ...size], dtype: input.dtype },
  ],
  run: ([out], [ofOutput, input], geometry) =>
    fillWidened(out, (wide) => weightKernel(wide, dense(ofOutput), dense(input), ...windowOf(geometry))),
  saves: savesOtherFactor,
  gradient: ([grad], { inputs: [ofOutput, input], edges }, geometry, needs) => [
    needs[0] && apply(convolutionOp, [input, grad, null], toward(edges[0], geometry))[0],
    needs[1] && apply(transposedConvolutionOp, [ofOutput, grad], toward(edges[1], geometry))[0],
  ],
});

function checkOperands(
  op: string,
  input: Tensor,
  weight: Tensor,
  bias: Tensor | null,
  groups: number,
  channels: Shape,
): void {
  commonDType(op, input, weight, bias);
  if (weight.shape[0] % checkInteger(op, "groups", groups, 1) !== 0 || input.shape[1] !== channels[0]) {
    const operands = `an input of shape ${formatShape(input.shape)} does not fit a weight of shape ${formatShape(weight.shape)}`;
    throw new RangeError(`${op}: ${operands}${groups > 1 ? ` in ${groups} groups` : ""}`);
  }
  if (bias && !sameShape(bias.shape, [channels[1]])) {
    throw new RangeError(`${op}: expected a bias of shape [${channels[1]}], got ${formatShape(bias.shape)}`);
  }
}

/** Cross-correlates [batch, channels, …] with [filters, channels / groups, …], with gradients. `op` names errors. */
export function convolution(
  op: string,
  input: Tensor,
  weight: Tensor,
  bias: Tensor | null,
  options: ConvolutionOptions,
): Tensor {
  const [filters, groupChannels, ...size] = checkTensor(op, weight, "the weight").shape;
  const counts = windowCounts(op, checkFloating(op, input).shape, size, options);
  checkOperands(op, input, weight, bias, options.groups, [groupChannels * options.groups, filters]);
  checkShape(op, [input.shape[0], filters, ...counts]);
  return apply(convolutionOp, [input, weight, bias], { ...options, size: counts })[0];
}

/** The adjoint of `convolution`, for a weight of [channels, filters / groups, …], with gradients. */
export function transposedConvolution(
  op: string,
  input: Tensor,
  weight: Tensor,
  bias: Tensor | null,
  options: ConvolutionOptions & { outputPadding: Shape },
): Tensor {
  const { stride, padding, paddingAfter = padding, dilation, groups, outputPadding } = options;
  const [channels, groupFilters, ...size] = checkTensor(op, weight, "the weight").shape;
  checkWindow(op, checkFloating(op, input).shape, size, options);
  checkOperands(op, input, weight, bias, groups, [channels, groupFilters * groups]);
  const lengths = size.map((taps, dim) => {
    if (checkInteger(op, "outputPadding", outputPadding[dim], 0) >= Math.max(stride[dim], dilation[dim])) {
      throw new RangeError(
        `${op}: outputPadding must be below the stride or the dilation, got ${formatShape(outputPadding)}`,
      );
    }
    const reach = (input.shape[dim + 2] - 1) * stride[dim] + dilation[dim] * (taps - 1) + 1;
    return checkInteger(op, "each output size", reach - padding[dim] - paddingAfter[dim] + outputPadding[dim], 1);
  });
  checkShape(op, [input.shape[0], groupFilters * groups, ...lengths]);
  const [output] = apply(transposedConvolutionOp, [input, weight], { ...options, size: lengths });
  return bias ? output.add(bias.reshape([-1, ...size.map(() => 1)])) : output;
}
