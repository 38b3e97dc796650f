import { accumulatorType } from "../../device/dtype.js";
import { kernel } from "../../dispatch/kernel.js";
import { record } from "../../dispatch/record.js";
import { checkInteger, checkShape, formatShape, type Shape, sameShape } from "../../tensor/shape.js";
import { allocateLike, checkFloating, checkTensor, type Tensor } from "../../tensor/tensor.js";
import { commonDType, denseOperand } from "../product/gemm.js";
import { checkWindow, type WindowOptions, windowCounts } from "./window.js";

/** The geometry of a convolution of any rank. */
export interface ConvolutionOptions extends Omit<WindowOptions, "ceilMode"> {
  groups: number;
}

type Geometry = [stride: Shape, padding: Shape, dilation: Shape, groups: number];

const forwardKernel = kernel<[input: Tensor, weight: Tensor, bias: Tensor | null, ...Geometry]>("convolution");
const inputKernel = kernel<[grad: Tensor, weight: Tensor, ...Geometry]>("convolutionInputGradient");
const weightKernel = kernel<[grad: Tensor, input: Tensor, ...Geometry]>("convolutionWeightGradient");

function run(like: Tensor, shape: Shape, fill: (result: Tensor) => void): Tensor {
  const result = allocateLike(like, shape, accumulatorType(like.dtype));
  fill(result);
  return result.to(like.dtype);
}

/** The convolution and its two adjoints. Each is the gradient of the others. */
function linearMaps({ stride, padding, dilation, groups }: ConvolutionOptions) {
  const geometry: Geometry = [stride, padding, dilation, groups];
  return {
    forward: (shape: Shape, input: Tensor, weight: Tensor, bias: Tensor | null = null): Tensor =>
      run(input, shape, (out) =>
        forwardKernel(out, denseOperand(input), denseOperand(weight), bias && denseOperand(bias), ...geometry),
      ),
    toInput: (shape: Shape, grad: Tensor, weight: Tensor): Tensor =>
      run(grad, shape, (out) => inputKernel(out, denseOperand(grad), denseOperand(weight), ...geometry)),
    toWeight: (shape: Shape, grad: Tensor, input: Tensor): Tensor =>
      run(grad, shape, (out) => weightKernel(out, denseOperand(grad), denseOperand(input), ...geometry)),
  };
}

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
  const { forward, toInput, toWeight } = linearMaps(options);
  return record(forward(checkShape(op, [input.shape[0], filters, ...counts]), input, weight, bias), {
    name: op,
    inputs: [input, weight, bias],
    saved: [weight.requiresGrad && input, input.requiresGrad && weight],
    backward(strided, needs) {
      const grad = strided.contiguous();
      const ofBias = needs[2] && grad.sum([0, ...size.map((_, dim) => dim + 2)]);
      return [needs[0] && toInput(input.shape, grad, weight), needs[1] && toWeight(weight.shape, grad, input), ofBias];
    },
  });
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
  const { forward, toInput, toWeight } = linearMaps(options);
  const output = record(toInput(checkShape(op, [input.shape[0], groupFilters * groups, ...lengths]), input, weight), {
    name: op,
    inputs: [input, weight],
    saved: [weight.requiresGrad && input, input.requiresGrad && weight],
    backward: (grad, needs) => [
      needs[0] && forward(input.shape, grad, weight),
      needs[1] && toWeight(weight.shape, input, grad),
    ],
  });
  return bias ? output.add(bias.reshape([-1, ...size.map(() => 1)])) : output;
}
