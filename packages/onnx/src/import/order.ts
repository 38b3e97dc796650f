import { describe } from "@x/core/internal";
import type { GraphMessage, NodeMessage } from "../wire/messages.js";
import { labelOf } from "./node-reader.js";

/** The names of a graph's declared inputs, outputs or initializers. */
export function namesOf(values: readonly { name?: string }[] = []): string[] {
  return values.map(({ name }) => name ?? "");
}

const capturedNames = new WeakMap<GraphMessage, string[]>();

/** The names that a subgraph takes from the graphs around it. */
function capturedBy(graph: GraphMessage): string[] {
  let captured = capturedNames.get(graph);
  if (!captured) {
    const { nodes = [] } = graph;
    const made = nodes.flatMap(({ outputs = [] }) => outputs);
    const own = new Set([...namesOf(graph.inputs), ...namesOf(graph.initializers), ...made]);
    captured = [...new Set([...nodes.flatMap(namesReadBy), ...namesOf(graph.outputs)])].filter(
      (name) => !own.has(name),
    );
    capturedNames.set(graph, captured);
  }
  return captured;
}

function namesReadBy({ inputs = [], attributes = [] }: NodeMessage): string[] {
  return [...inputs, ...attributes.flatMap(({ graph }) => (graph ? capturedBy(graph) : []))];
}

function producersOf(graph: GraphMessage): Map<string, NodeMessage> {
  const given = new Set([...namesOf(graph.inputs), ...namesOf(graph.initializers)]);
  const producers = new Map<string, NodeMessage>();
  for (const node of graph.nodes ?? []) {
    for (const name of (node.outputs ?? []).filter(Boolean)) {
      if (producers.has(name) || given.has(name)) throw new Error(`the value ${describe(name)} is defined twice`);
      producers.set(name, node);
    }
  }
  return producers;
}

/** The nodes that the values `wanted` depend on, each after those that it reads from. */
export function neededNodes(graph: GraphMessage, wanted: readonly string[]): NodeMessage[] {
  const producers = producersOf(graph);
  const ordered = new Set<NodeMessage>();
  const entered = new Set<NodeMessage>();
  // A stack of its own, since a chain of nodes may be longer than the call stack is deep.
  const stack: { node?: NodeMessage; unvisited: string[] }[] = [{ unvisited: wanted.toReversed() }];
  for (let top = stack.at(-1); top; top = stack.at(-1)) {
    const name = top.unvisited.pop();
    if (name === undefined) {
      if (top.node) ordered.add(top.node);
      stack.pop();
      continue;
    }
    const node = producers.get(name);
    if (!node || ordered.has(node)) continue;
    if (entered.has(node)) throw new Error(`the graph has a cycle through the ${labelOf(node)}`);
    entered.add(node);
    stack.push({ node, unvisited: namesReadBy(node).reverse() });
  }
  return [...ordered];
}
