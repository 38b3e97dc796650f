import { Tensor } from "../tensor/tensor.js";
import { isGradEnabled } from "./grad-mode.js";
import { type Backward, createNode, save } from "./node.js";
import { currentNode } from "./views.js";

/** An operation's input: only tensors can get a gradient. */
export type Input = Tensor | number | boolean | null | undefined;

/** How to differentiate one call of an operation. */
export interface Recording {
  name: string;
  inputs: readonly Input[];
  /** The tensors that `backward` reads. It refuses to run if one has changed, and is released after running. */
  saved?: readonly Input[];
  backward: Backward;
  /** Set for a user's `backward`, which may keep the tensors that it sees. */
  foreign?: boolean;
}

/** Whether an operation on these inputs must be recorded. */
export function needsGradient(inputs: readonly Input[]): boolean {
  if (!isGradEnabled()) return false;
  for (let index = 0; index < inputs.length; index++) {
    const input = inputs[index];
    if (input instanceof Tensor && input.requiresGrad) return true;
  }
  return false;
}

/** Adds the new tensor `output` to the graph if any input needs a gradient, and returns it. */
export function record(output: Tensor, { name, inputs, saved, backward, foreign }: Recording): Tensor {
  if (!needsGradient(inputs) || !output.isFloatingPoint()) return output;
  const nodes = inputs.map((input) => (input instanceof Tensor ? currentNode(input) : null));
  const versions = saved?.filter((input) => input instanceof Tensor).map(save) ?? null;
  output.node = createNode(name, output, nodes, backward, versions, foreign);
  output.origin = null;
  return output;
}
