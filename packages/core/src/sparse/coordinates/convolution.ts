import { readOptions } from "../../checks/options.js";
import { accumulatorType } from "../../device/dtype.js";
import { kernel } from "../../dispatch/kernel.js";
import { record } from "../../dispatch/record.js";
import { cat } from "../../ops/indexing/join.js";
import { commonDType, denseOperand } from "../../ops/product/gemm.js";
import { checkInteger, formatShape, sameShape } from "../../tensor/shape.js";
import { allocateLike, checkTensor, type Tensor } from "../../tensor/tensor.js";
import type { PatternArguments } from "../matrix/pattern.js";
import { connect, connectTransposed, type SparseWindowOptions, WINDOW_DEFAULTS } from "./connect.js";
import type { KernelMap } from "./kernel-map.js";
import { checkSparse, SparseTensor } from "./sparse-tensor.js";

/** The options of `sparseConv` and `sparseConvTranspose`. The stride defaults to 1. */
export interface SparseConvOptions extends SparseWindowOptions {
  /** One value for each output channel, added at the sites of the result only. */
  bias?: Tensor | null;
  /** Splits the channels into this many independent convolutions. Default 1. */
  groups?: number;
}

type Pairs = [...PatternArguments, taps: Tensor];

const forwardKernel = kernel<[...Pairs, input: Tensor, weight: Tensor, bias: Tensor | null]>("sparseConvolution");
const weightKernel = kernel<[...Pairs, input: Tensor, grad: Tensor]>("sparseConvolutionWeightGradient");

function applyTaps({ pattern, taps }: KernelMap, input: Tensor, weight: Tensor, bias: Tensor | null): Tensor {
  const output = allocateLike(input, [pattern.rows, weight.shape[2]], accumulatorType(input.dtype));
  forwardKernel(
    output,
    ...pattern.arguments,
    taps,
    denseOperand(input),
    denseOperand(weight),
    bias && denseOperand(bias),
  );
  return output;
}

function weightGradient({ pattern, taps }: KernelMap, input: Tensor, weight: Tensor, grad: Tensor): Tensor {
  const output = allocateLike(weight, weight.shape, accumulatorType(weight.dtype));
  weightKernel(output, ...pattern.arguments, taps, denseOperand(input), denseOperand(grad));
  return output;
}

/** For each pair, adds input[its input] · weight[its tap] to its output. `weight` is [taps, inputs, outputs]. */
function convolve(op: string, pairs: KernelMap, input: Tensor, weight: Tensor, bias: Tensor | null): Tensor {
  return record(applyTaps(pairs, input, weight, bias).to(input.dtype), {
    name: op,
    inputs: [input, weight, bias],
    saved: [weight.requiresGrad && input, input.requiresGrad && weight],
    backward(strided, needs) {
      const grad = strided.contiguous();
      return [
        needs[0] && applyTaps(pairs.transposed, grad, weight.transpose(1, 2), null),
        needs[1] && weightGradient(pairs, input, weight, grad),
        grad,
      ];
    },
  });
}

function run(op: string, transposed: boolean, input: SparseTensor, weight: Tensor, options?: SparseConvOptions) {
  const { bias, groups, ...window } = readOptions(op, options, { ...WINDOW_DEFAULTS, bias: null, groups: 1 });
  const { features, map, channels } = checkSparse(op, input);
  commonDType(op, features, checkTensor(op, weight, "the weight"), bias);
  checkInteger(op, "groups", groups, 1);
  const [whole, perGroup, ...kernelSize] = weight.shape;
  const [inputs, outputs] = transposed ? [whole, perGroup * groups] : [perGroup * groups, whole];
  if (kernelSize.length !== map.dimension || inputs !== channels || whole % groups !== 0) {
    const given = `${channels} channels in ${map.dimension} dimensions${groups > 1 ? ` and ${groups} groups` : ""}`;
    throw new RangeError(`${op}: an input of ${given} does not fit a weight of shape ${formatShape(weight.shape)}`);
  }
  if (bias && !sameShape(bias.shape, [outputs])) {
    throw new RangeError(`${op}: expected a bias of shape [${outputs}], got ${formatShape(bias.shape)}`);
  }
  const { output, kernelMap } = (transposed ? connectTransposed : connect)(op, map, kernelSize, window);
  const byTap = weight.flatten(2).permute(transposed ? [2, 0, 1] : [2, 1, 0]);
  if (groups === 1) return new SparseTensor(convolve(op, kernelMap, features, byTap, bias), output);
  const [parts, weights] = [features.chunk(groups, 1), byTap.chunk(groups, transposed ? 1 : 2)];
  const biases = bias?.chunk(groups);
  const results = parts.map((part, group) => convolve(op, kernelMap, part, weights[group], biases?.[group] ?? null));
  return new SparseTensor(cat(results, 1), output);
}

/**
 * Cross-correlates with a weight of [outputs, channels / groups, …kernelSize], as a dense convolution does, but only
 * at the sites of the result. With a stride of 1 those are the input's (a submanifold convolution); otherwise they are
 * the cells of the coarser grid that hold an input.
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
