import type { Edge, GraphNode } from "../tensor/graph.js";

/** For each input of a node, whether a pass sends it a gradient. Without any, the node is not run. */
export type NeedsOf = (node: GraphNode) => readonly boolean[];

/** Every route from the root to a leaf. */
export const wholeGraph: NeedsOf = (node) => node.inputs.map((edge) => edge !== null);

/** Only the routes from `root` that end at one of `targets`. */
export function routesTo(root: Edge, targets: Iterable<Edge>): NeedsOf {
  // Sets also visit the entries added on the way, so no depth can overflow the stack.
  const nodes = new Set([root.node]);
  const consumers = new Map<Edge, GraphNode[]>();
  for (const node of nodes) {
    for (const edge of node.inputs) {
      if (edge === null) continue;
      nodes.add(edge.node);
      if (!consumers.get(edge)?.push(node)) consumers.set(edge, [node]);
    }
  }
  const useful = new Set(targets);
  for (const edge of useful) {
    for (const consumer of consumers.get(edge) ?? []) {
      if (!nodes.delete(consumer)) continue;
      for (const output of consumer.outputs) if (output) useful.add(output);
    }
  }
  return (node) => node.inputs.map((edge) => edge !== null && useful.has(edge));
}

/** One node's part in a backward pass. */
export interface Step {
  readonly node: GraphNode;
  readonly needs: readonly boolean[];
  /** How many gradients have yet to reach its outputs. */
  waiting: number;
}

/** The step of each node that a pass reaches. Throws if any could not be run, so that nothing changes. */
export function planPass(root: Edge, needsOf: NeedsOf): Map<GraphNode, Step> {
  const steps = new Map<GraphNode, Step>();
  const stepOf = (node: GraphNode): Step => {
    const step = steps.get(node) ?? { node, needs: needsOf(node), waiting: 0 };
    steps.set(node, step);
    return step;
  };
  stepOf(root.node);
  for (const { node, needs } of steps.values()) {
    if (needs.includes(true)) node.backward?.check(needs);
    for (const [index, edge] of node.inputs.entries()) if (edge && needs[index]) stepOf(edge.node).waiting++;
  }
  return steps;
}
