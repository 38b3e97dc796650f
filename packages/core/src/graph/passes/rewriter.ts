// What passes share: they go through a graph's nodes in order, and keep each one or put others in its place.

import type { DType } from "../../device/dtype.js";
import type { AnyOp, Op } from "../../dispatch/op.js";
import { permuteOp, reshapeOp } from "../../ops/views/layouts.js";
import type { Shape } from "../../tensor/shape.js";
import { countElements, sameShape } from "../../tensor/shape.js";
import type { Argument, Graph, Node, Value } from "../graph.js";
import { dropDeadValues, isValue } from "../graph.js";

/** A node to add, of which the one output is still to be made. */
export interface Call<Attributes> {
  readonly op: Op<never, Attributes>;
  readonly inputs: readonly Argument[];
  readonly attributes: NoInfer<Attributes>;
  readonly fused?: readonly string[];
}

/** The names of the traced operations that a node stands for. */
export function tracedNames({ op, fused }: Node): readonly string[] {
  return fused ?? [op.name];
}

/** Whether the inference kernels take a value: it is float32, on the CPU, and not empty. */
export function suitsKernels({ shape, dtype, backend }: Value): boolean {
  return dtype === "float32" && backend.device === "cpu" && countElements(shape) > 0;
}

/** The new graph of a pass, under construction. */
export class Rewriter {
  readonly #nodes: Node[] = [];
  readonly #producers = new Map<Argument, Node>();
  /** For the values of the old graph, under their present names. Null stands for being an output. */
  readonly #readers = new Map<Argument, (Node | null)[]>();
  readonly #constant: Set<Argument>;
  readonly #replacements = new Map<Argument, Value>();
  readonly #graph: Graph;

  constructor(graph: Graph) {
    this.#graph = graph;
    this.#constant = new Set(graph.constants.keys());
    for (const node of graph.nodes) for (const input of new Set(node.inputs)) this.#addReader(input, node);
    for (const output of graph.outputs) this.#addReader(output, null);
  }

  #addReader(value: Argument, reader: Node | null): void {
    if (!isValue(value)) return;
    if (!this.#readers.has(value)) this.#readers.set(value, []);
    this.#readers.get(value)?.push(reader);
  }

  /** Calls `visit` with each node. If that returns a value, it takes the place of the node's first output. */
  run(visit: (node: Node) => Value | undefined): Graph {
    const current = <Item extends Argument>(item: Item): Item | Value => this.#replacements.get(item) ?? item;
    for (const old of this.#graph.nodes) {
      const node = { ...old, inputs: old.inputs.map(current) };
      // It stays for its other outputs, and is dropped in the end if none is read.
      this.#append(node);
      const replacement = visit(node);
      if (replacement === undefined) continue;
      this.#replacements.set(node.outputs[0], replacement);
      for (const reader of this.readersOf(node.outputs[0])) this.#addReader(replacement, reader);
    }
    return dropDeadValues({ ...this.#graph, nodes: this.#nodes, outputs: this.#graph.outputs.map(current) });
  }

  #append(node: Node): void {
    this.#nodes.push(node);
    const isConstant = node.inputs.every((input) => this.isConstant(input));
    for (const output of node.outputs) {
      this.#producers.set(output, node);
      if (isConstant) this.#constant.add(output);
    }
  }

  /** Adds a node with one output, on the device of `like` and by default with its shape and dtype. */
  add<Attributes>(call: Call<Attributes>, like: Value, shape: Shape = like.shape, dtype: DType = like.dtype): Value {
    const output = { shape, dtype, backend: like.backend };
    this.#append({ ...call, op: call.op as unknown as AnyOp, outputs: [output] });
    return output;
  }

  /** `value` under another shape. */
  reshape(value: Value, shape: Shape): Value {
    return sameShape(value.shape, shape)
      ? value
      : this.add({ op: reshapeOp, inputs: [value], attributes: { shape } }, value, shape);
  }

  /** `value` with its dimensions in another order. */
  permute(value: Value, order: readonly number[]): Value {
    const shape = order.map((dim) => value.shape[dim]);
    return this.add({ op: permuteOp, inputs: [value], attributes: { order } }, value, shape);
  }

  /** Whether it does not depend on the graph's inputs. */
  isConstant(argument: Argument): boolean {
    return !isValue(argument) || this.#constant.has(argument);
  }

  /** The node of the new graph that gives a value. */
  producerOf(argument: Argument): Node | undefined {
    return this.#producers.get(argument);
  }

  /** The nodes of the old graph that read a value or the one that it replaces, and null if it is an output. */
  readersOf(value: Value): readonly (Node | null)[] {
    return this.#readers.get(value) ?? [];
  }

  /** The node that gives a value, if at most one node reads that value, and may therefore absorb it. */
  soleSource(argument: Argument): Node | undefined {
    return isValue(argument) && this.readersOf(argument).length <= 1 ? this.producerOf(argument) : undefined;
  }
}
