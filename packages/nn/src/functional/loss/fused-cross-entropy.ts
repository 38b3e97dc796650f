import type { Tensor } from "@x/core";
import { allocateLike, denseOperand, kernel, record } from "@x/core/internal";
import type { CrossEntropyLossOptions } from "./class-losses.js";

type Operands = [
  scores: Tensor,
  statistics: Tensor,
  classes: Tensor,
  weight: Tensor | null,
  ignoreIndex: number,
  smoothing: number,
];

const rowLosses = kernel<[divisor: Tensor | null, ...Operands]>("crossEntropy");
const rowGradients = kernel<[grad: Tensor, divisor: Tensor | null, ...Operands]>("crossEntropyGradient");

/** The cross entropy of float32 or float64 scores [N, K, …] against int64 classes [N, …], as one step of the graph. */
export function fusedCrossEntropy(
  scores: Tensor,
  classes: Tensor,
  settings: Required<CrossEntropyLossOptions>,
): Tensor {
  const { weight, ignoreIndex, labelSmoothing, reduction } = settings;
  const count = classes.numel();
  if (scores.ndim > 2) {
    const loss = fusedCrossEntropy(
      scores.movedim(1, -1).reshape([count, scores.shape[1]]),
      classes.flatten(),
      settings,
    );
    return reduction === "none" ? loss.view(classes.shape) : loss;
  }
  const [losses, statistics] = [allocateLike(scores, [count]), allocateLike(scores, [count, 2])];
  const operands: Operands = [
    denseOperand(scores),
    statistics,
    classes.contiguous(),
    weight && denseOperand(weight),
    ignoreIndex,
    labelSmoothing,
  ];
  const divisor = reduction === "mean" ? allocateLike(scores, []) : null;
  rowLosses(losses, divisor, ...operands);
  const total = reduction === "none" ? losses : losses.sum();
  return record(divisor ? total.div_(divisor) : total, {
    name: "crossEntropy",
    inputs: [scores],
    saved: [scores, classes, weight],
    backward(grad) {
      const result = allocateLike(scores);
      rowGradients(result, grad.expand([count]), divisor, ...operands);
      return [result];
    },
  });
}
