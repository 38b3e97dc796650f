import { checkUnchanged, type GraphNode } from "../dispatch/node.js";

/** The inputs to which a pass sends a node's gradients, with null for the others. Without any, the node is not run. */
export type InputsOf = (node: GraphNode) => GraphNode["inputs"];

/** Every route from the root to a leaf. */
export const wholeGraph: InputsOf = (node) => node.inputs;

/** Only the routes from `root` that end at one of `targets`. */
export function routesTo(root: GraphNode, targets: Iterable<GraphNode>): InputsOf {
  // Maps and Sets also visit the entries added on the way, so no depth can overflow the stack.
  const consumers = new Map<GraphNode, GraphNode[]>([[root, []]]);
  for (const node of consumers.keys()) {
    for (const input of node.inputs) if (input && !consumers.get(input)?.push(node)) consumers.set(input, [node]);
  }
  const useful = new Set(targets);
  for (const node of useful) for (const consumer of consumers.get(node) ?? []) useful.add(consumer);
  return (node) => {
    const inputs = node.inputs.map((input) => (input && useful.has(input) ? input : null));
    return inputs.some((input) => input !== null) ? inputs : [];
  };
}

function checkRunnable({ name, backward, saved }: GraphNode): void {
  if (backward === null) {
    throw new Error(`backward: the graph of ${name} was already used; pass { retainGraph: true } the first time`);
  }
  for (const tensor of saved ?? []) checkUnchanged(name, tensor);
}

/** How many operations pass a gradient to each node. Throws first if the graph cannot be run, so nothing changes. */
export function countConsumers(root: GraphNode, inputsOf: InputsOf): Map<GraphNode, number> {
  const consumers = new Map([[root, 0]]);
  for (const node of consumers.keys()) {
    const inputs = inputsOf(node);
    if (inputs.length > 0) checkRunnable(node);
    for (const input of inputs) if (input) consumers.set(input, (consumers.get(input) ?? 0) + 1);
  }
  return consumers;
}
