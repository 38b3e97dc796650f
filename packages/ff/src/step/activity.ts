import type { Tensor } from "@x/core";
import { commonDType, rectifiedGoodness, repeatRows } from "@x/core/internal";
import type { Layer } from "@x/nn";

/** The parts of beta · activation(Σ products + bias) + (1 − beta) · previous, over `rows` rows. */
export interface Stimulus {
  rows: number;
  /** One or two contiguous matrices. */
  products: readonly Tensor[];
  bias: Tensor | null;
  beta: number;
  /** Null stands for zeros. */
  previous: Tensor | null;
}

/** A layer's answer to a stimulus. */
export interface Activity {
  /** [rows, units], outside the graph. */
  output: Tensor;
  /** [rows], with gradients to the products and the bias. */
  meanSquare: Tensor;
  /** Frees the output now, unless an activation that is not ours has seen it. */
  release?: () => void;
}

/** What an activation can say of itself, so that a layer may fuse it with the steps around it. */
interface Fusable {
  /** Whether a call does nothing but max(x, 0). */
  onlyRectifies?(): boolean;
}

/** Whether `activation` says that it is a plain ReLU. */
export function isPlainRelu(activation: Layer): boolean {
  return (activation as Fusable).onlyRectifies?.() === true;
}

/** `activate` for a ReLU, in one pass each way. */
export function activateRelu({ rows, products, bias, beta, previous }: Stimulus): Activity {
  const [first, second = null] = products;
  commonDType("Forward-Forward layer", first, second, bias, previous);
  const { output, meanSquare } = rectifiedGoodness([first, second, bias], previous, { rows, beta });
  return { output, meanSquare, release: () => output.dispose() };
}

/** Applies a layer's activation function. */
export function activate(stimulus: Stimulus, activation: Layer): Activity {
  const { rows, products, bias, beta, previous } = stimulus;
  if (isPlainRelu(activation)) return activateRelu(stimulus);
  const sum = products.map((product) => repeatRows(product, rows)).reduce((total, product) => total.add(product));
  // The copy keeps an in-place activation off a product that is used again.
  let output = activation.forward(bias ? sum.add(bias) : sum.clone());
  if (beta !== 1) output = output.mul(beta);
  if (previous) output = output.add(repeatRows(previous, rows), { alpha: 1 - beta });
  return { output: output.detach(), meanSquare: output.square().mean(1) };
}
