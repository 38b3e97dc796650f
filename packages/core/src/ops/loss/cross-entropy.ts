import { pullBack } from "../../autograd/grad.js";
import { apply } from "../../dispatch/apply.js";
import { declareKernel } from "../../dispatch/kernel.js";
import { defineOp } from "../../dispatch/op.js";
import { dense, packed } from "../../dispatch/operands.js";
import { needsGradient } from "../../dispatch/record.js";
import type { Tensor } from "../../tensor/tensor.js";
import { checkIndexRange } from "../indexing/range-checks.js";
import { perChannel } from "../normalization/affine.js";

type Optional = Tensor | null;

/** How class targets count. */
export interface ClassTargets {
  /** A target that has no loss. */
  readonly ignoreIndex: number;
  /** The share of each target that is spread evenly over all classes. */
  readonly labelSmoothing: number;
}

/** The loss of each target, and the sum of their weights, by which a mean is divided. */
export type ClassLosses = [losses: Tensor, divisor: Tensor];

/** The losses of log-probabilities [N, K, …] against int64 classes [N, …], with a weight for each class. */
export function negativeLogLikelihoods(
  op: string,
  logs: Tensor,
  target: Tensor,
  weight: Optional,
  { ignoreIndex, labelSmoothing }: ClassTargets,
): ClassLosses {
  const ignored = target.eq(ignoreIndex);
  const classes = checkIndexRange(op, "the target", target.maskedFill(ignored, 0), logs.shape[1]);
  const weights = weight?.indexSelect(0, classes.flatten()).view(classes.shape).maskedFill(ignored, 0);
  let likelihood = logs.gather(1, classes.unsqueeze(1)).squeeze(1).maskedFill(ignored, 0);
  if (weights) likelihood = likelihood.mul(weights);
  if (labelSmoothing > 0) {
    const spread = (weight ? logs.mul(perChannel(weight, logs)) : logs).mean(1).maskedFill(ignored, 0);
    likelihood = likelihood.mul(1 - labelSmoothing).add(spread, { alpha: labelSmoothing });
  }
  return [likelihood.neg().maskedFill(ignored, 0), (weights ?? ignored.logicalNot()).sum().to(logs.dtype)];
}

function composed(scores: Tensor, classes: Tensor, weight: Optional, targets: ClassTargets): ClassLosses {
  return negativeLogLikelihoods("crossEntropy", scores.logSoftmax(1), classes, weight, targets);
}

const TARGETS = ["classes: tensor", "weight: tensor?", "ignoreIndex: integer", "smoothing: number"] as const;
const forwardKernel = declareKernel(
  "crossEntropy",
  "losses: out",
  "divisor: out?",
  "scores: tensor",
  "statistics: out",
  ...TARGETS,
);
const gradientKernel = declareKernel(
  "crossEntropyGradient",
  "out: out",
  "grad: tensor",
  "divisor: tensor?",
  "scores: tensor",
  "statistics: tensor",
  ...TARGETS,
);

function targetArguments(classes: Tensor, weight: Optional, { ignoreIndex, labelSmoothing }: ClassTargets) {
  return [packed(classes), dense(weight), ignoreIndex, labelSmoothing] as const;
}

const gradientOp = defineOp<
  [grad: Tensor, scores: Tensor, classes: Tensor, weight: Optional, statistics: Optional],
  ClassTargets
>({
  name: "crossEntropyGradient",
  kernel: gradientKernel,
  suits: ([, , , , statistics]) => Boolean(statistics),
  infer: ([, { shape, dtype }]) => [{ shape, dtype }],
  run: ([out], [grad, scores, classes, weight, statistics], targets) =>
    gradientKernel(out, grad, null, dense(scores), statistics as Tensor, ...targetArguments(classes, weight, targets)),
  decompose: ([grad, scores, classes, weight], targets) =>
    pullBack((x) => composed(x, classes, weight, targets)[0], [scores], grad),
  gradient: "decomposed",
});

const crossEntropyOp = defineOp<[scores: Tensor, classes: Tensor, weight: Optional], ClassTargets>({
  name: "crossEntropy",
  kernel: forwardKernel,
  results: 1,
  infer: ([{ shape, dtype }]) => [
    { shape: [shape[0]], dtype },
    { shape: [], dtype },
    { shape: [shape[0], 2], dtype },
  ],
  run: ([losses, divisor, statistics], [scores, classes, weight], targets) =>
    forwardKernel(losses, divisor, dense(scores), statistics, ...targetArguments(classes, weight, targets)),
  decompose: ([scores, classes, weight], targets) => composed(scores, classes, weight, targets),
  saves: () => ({ inputs: [true, true, true], outputs: [false, false, true] }),
  gradient: ([grad], { inputs, outputs: [, , statistics = null] }, targets) =>
    apply(gradientOp, [grad, ...inputs, statistics], targets),
});

/** `negativeLogLikelihoods` of the softmax of float32 or float64 scores. */
export function crossEntropies(scores: Tensor, classes: Tensor, weight: Optional, targets: ClassTargets): ClassLosses {
  // The kernel has no gradient for the weight.
  if (needsGradient([weight])) return composed(scores, classes, weight, targets);
  if (scores.ndim > 2) {
    const rows = scores.movedim(1, -1).reshape([classes.numel(), scores.shape[1]]);
    const [losses, divisor] = crossEntropies(rows, classes.flatten(), weight, targets);
    return [losses.view(classes.shape), divisor];
  }
  const [losses, divisor] = apply(crossEntropyOp, [scores, classes, weight], targets);
  return [losses, divisor];
}
