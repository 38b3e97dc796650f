import { cat, enableGrad, type Tensor } from "@x/core";
import type { GradientBlock } from "@x/core/internal";
import type { Optimizer } from "@x/nn/optim";
import { averageIfShared, isShared } from "./sharing.js";
import type { Term } from "./term.js";

/** A term with the gradient of the loss with respect to its product. */
type TermGradient = [term: Term, gradient: Tensor];

/** What an optimizer can offer, so that a weight's gradient need never be stored. */
interface Fusable {
  /** Updates `weight` by the gradient that `blocks` make up, if it can. Returns whether it did. */
  stepOnProducts?(weight: Tensor, blocks: readonly GradientBlock[]): boolean;
}

function stepOrSetGradient(optimizer: Optimizer, weight: Tensor, parts: readonly TermGradient[]): void {
  const blocks = parts.map(([{ inputs, firstColumn }, ofOutputs]) => ({ ofOutputs, inputs, firstColumn }));
  if (!isShared(optimizer) && (optimizer as Fusable).stepOnProducts?.(weight, blocks)) return;
  const gradients = blocks.map(({ ofOutputs, inputs }) => ofOutputs.t().mm(inputs.detach()));
  weight.grad = gradients.length === 1 ? gradients[0] : cat(gradients, 1);
}

/**
 * Makes one optimizer step on the loss that `lossOf` computes from the products of `terms`, and returns that loss, unread.
 * The terms of one weight must cover its columns, in order.
 */
export function descend(optimizer: Optimizer, terms: readonly Term[], lossOf: (products: Tensor[]) => Tensor): Tensor {
  optimizer.zeroGrad();
  const products = terms.map((term) => term.product().detach().requiresGrad_());
  const loss = enableGrad(() => lossOf(products));
  if (loss.requiresGrad) loss.backward();
  const gradients = terms.map((term, index): TermGradient => [term, products[index].grad as Tensor]);
  for (const weight of new Set(terms.map((term) => term.weight))) {
    const parts = gradients.filter(([term]) => term.weight === weight);
    if (weight.requiresGrad) stepOrSetGradient(optimizer, weight, parts);
  }
  for (const product of products) product.grad?.dispose();
  averageIfShared(optimizer);
  optimizer.step();
  optimizer.zeroGrad();
  return loss.detach();
}
