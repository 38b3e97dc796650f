import { pullBack } from "../../autograd/grad.js";
import { apply } from "../../dispatch/apply.js";
import { declareKernel } from "../../dispatch/kernel.js";
import type { TensorType } from "../../dispatch/op.js";
import { defineOp } from "../../dispatch/op.js";
import { copyKernel, dense } from "../../dispatch/operands.js";
import type { Tensor } from "../../tensor/tensor.js";
import { filledLike } from "../creation/fill.js";
import type { Affine } from "./affine.js";
import { perChannel, scaleAndShift } from "./affine.js";

type Optional = Tensor | null;

/** The mean and the biased variance of each channel. */
export interface Moments {
  mean: Tensor;
  variance: Tensor;
}

const forwardKernel = declareKernel(
  "batchNorm",
  "out: out",
  "input: tensor",
  "mean: out",
  "variance: out",
  "weight: tensor?",
  "bias: tensor?",
  "eps: number",
  "measure: flag",
);
const gradientKernel = declareKernel(
  "batchNormGradient",
  "ofWeight: out",
  "ofBias: out",
  "ofInput: out?",
  "grad: tensor",
  "input: tensor",
  "mean: tensor",
  "variance: tensor",
  "weight: tensor?",
  "eps: number",
  "measured: flag",
);

function composed(input: Tensor, given: Moments | null, { weight, bias, eps }: Affine): Tensor[] {
  const others = [...input.shape.keys()].filter((dim) => dim !== 1);
  const mean = given?.mean.clone() ?? input.mean(others);
  const centred = input.sub(perChannel(mean, input));
  const variance = given?.variance.clone() ?? centred.square().mean(others);
  const scale = scaleAndShift(variance.add(eps).rsqrt(), weight, null);
  return [scaleAndShift(centred, perChannel(scale, input), bias && perChannel(bias, input)), mean, variance];
}

/** The types of the input and of two vectors with a value for each channel. */
function typesOf({ shape, dtype }: Tensor): [input: TensorType, vector: TensorType, vector: TensorType] {
  return [
    { shape, dtype },
    { shape: [shape[1]], dtype },
    { shape: [shape[1]], dtype },
  ];
}

interface ChannelNorm {
  readonly eps: number;
  /** Whether the moments are the input's own, so that its gradient passes through them too. */
  readonly isMeasured: boolean;
}

type GradientInputs = [grad: Tensor, input: Tensor, weight: Optional, mean: Tensor, variance: Tensor];

/** Gives the gradients of the weight and the bias, and then if it is wanted that of the input. */
const gradientOp = defineOp<GradientInputs, ChannelNorm & { wantsInput: boolean }>({
  name: "batchNormGradient",
  kernel: gradientKernel,
  suits: ([grad]) => grad.numel() > 0,
  infer([, input], { wantsInput }) {
    const [ofInput, ...vectors] = typesOf(input);
    return wantsInput ? [...vectors, ofInput] : vectors;
  },
  run: ([ofWeight, ofBias, ofInput = null], [grad, input, weight, mean, variance], { eps, isMeasured }) =>
    gradientKernel(
      ofWeight,
      ofBias,
      ofInput,
      dense(grad),
      dense(input),
      mean,
      variance,
      dense(weight),
      eps,
      isMeasured,
    ),
  decompose([grad, input, weight, mean, variance], { eps, isMeasured, wantsInput }) {
    const given = isMeasured ? null : { mean, variance };
    const ones = filledLike(mean, 1);
    const normalize = (w: Tensor, b: Tensor, x: Tensor = input): Tensor =>
      composed(x, given, { weight: w, bias: b, eps })[0];
    return pullBack(normalize, [weight ?? ones, ones, ...(wantsInput ? [input] : [])], grad);
  },
  gradient: "decomposed",
});

/** Its by-products are the moments that it used. Those that are given are copied, since running ones move on. */
const batchNormOp = defineOp<
  [input: Tensor, weight: Optional, bias: Optional, mean: Optional, variance: Optional],
  ChannelNorm
>({
  name: "batchNorm",
  kernel: forwardKernel,
  suits: ([input]) => input.numel() > 0,
  results: 1,
  infer: ([input]) => typesOf(input),
  run([out, mean, variance], [input, weight, bias, givenMean, givenVariance], { eps, isMeasured }) {
    if (givenMean) copyKernel(mean, givenMean);
    if (givenVariance) copyKernel(variance, givenVariance);
    forwardKernel(out, dense(input), mean, variance, dense(weight), dense(bias), eps, isMeasured);
  },
  decompose: ([input, weight, bias, mean, variance], { eps }) =>
    composed(input, mean && variance && { mean, variance }, { weight, bias, eps }),
  saves: () => ({ inputs: [true, true], outputs: [false, true, true] }),
  gradient([grad], { inputs: [input, weight], outputs: [, mean, variance] }, norm, [wantsInput]) {
    const [ofWeight, ofBias, ofInput] = apply(gradientOp, [grad, input, weight, mean, variance], {
      ...norm,
      wantsInput,
    });
    return [ofInput, ofWeight, ofBias];
  },
});

/** Standardises the channels of a float32 or float64 [N, C, …] by the `given` moments, or else by their own. */
export function standardizeChannels(
  input: Tensor,
  given: Moments | null,
  { weight, bias, eps }: Affine,
): Moments & { output: Tensor } {
  const moments = [given?.mean.detach() ?? null, given?.variance.detach() ?? null] as const;
  const [output, mean, variance] = apply(batchNormOp, [input, weight, bias, ...moments], { eps, isMeasured: !given });
  return { output, mean, variance };
}
