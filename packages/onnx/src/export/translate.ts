// Turns traces of one structure into the nodes of one ONNX graph.

import { isDeepStrictEqual } from "node:util";
import type { Tensor } from "@x/core";
import { type Argument, dropDeadValues, type Graph, isValue, type Node, replay, type Value } from "@x/core/internal";
import { isFixed, writeVaryingConstant } from "./constants.js";
import { RULES } from "./operators/index.js";
import type { Call } from "./rule.js";
import { NotFreeError, type Size, Varying } from "./varying.js";
import type { Ref, Shaped, Writer } from "./writer.js";

/** The first trace's attributes, guarded against the use of one that differs in another trace. */
function sharedAttributes(nodes: readonly Node[]): unknown {
  return new Proxy(Object(nodes[0].attributes), {
    get(first, key) {
      if (nodes.every(({ attributes }) => isDeepStrictEqual(Object(attributes)[key], first[key]))) return first[key];
      throw new NotFreeError(`has a setting, ${String(key)}, that follows it`);
    },
  });
}

/** The operation to name for a fault in `node`. A conversion or a reshape tells a user less than what it is for. */
function culpritOf(node: Node, nodes: readonly Node[]): string {
  const isIncidental = node.op.name === "to" || node.op.name === "reshape";
  const reader = isIncidental ? nodes.find(({ inputs }) => inputs.includes(node.outputs[0])) : undefined;
  return reader ? culpritOf(reader, nodes) : node.op.name;
}

/** Translates the graphs of one model. Values are known by those of the first graph. */
export class Translator {
  /** The operations that have no rule and cannot be worked out beforehand. */
  readonly unsupported = new Set<string>();
  readonly #writer: Writer;
  readonly #graphs: readonly Graph[];
  readonly #nameOf: (constant: Tensor) => string | undefined;
  readonly #written = new Map<Value, Shaped>();
  /** The values that depend on neither an input nor a free dimension. */
  readonly #fixed = new Set<Argument>();
  readonly #used: ReadonlySet<Argument>;

  /** `nameOf` gives the key of a tensor that is part of the model's state. */
  constructor(writer: Writer, graphs: readonly Graph[], nameOf: (constant: Tensor) => string | undefined) {
    this.#writer = writer;
    this.#graphs = graphs;
    this.#nameOf = nameOf;
    this.#used = new Set([...graphs[0].nodes.flatMap(({ inputs }) => inputs), ...graphs[0].outputs]);
  }

  #shapeOf(versions: readonly Value[]): Size[] {
    return versions[0].shape.map((_, dim) => this.#writer.samples.sizeFrom(versions.map(({ shape }) => shape[dim])));
  }

  #bind(versions: readonly Value[], ref: Ref): Shaped {
    const shaped = this.#writer.shaped(this.#writer.cast(ref, versions[0].dtype), this.#shapeOf(versions));
    this.#written.set(versions[0], shaped);
    return shaped;
  }

  #read(versions: readonly Value[]): Shaped {
    const known = this.#written.get(versions[0]);
    if (known) return known;
    const tensors = versions.map((value, trace) => this.#graphs[trace].constants.get(value) as Tensor);
    if (!isFixed(tensors))
      return this.#bind(versions, writeVaryingConstant(this.#writer, tensors, this.#shapeOf(versions)));
    this.#fixed.add(versions[0]);
    const name = this.#nameOf(tensors[0]);
    return this.#bind(versions, name ? this.#writer.initializer(name, tensors[0]) : this.#writer.constant(tensors[0]));
  }

  #describeCall(nodes: readonly Node[]): Call<unknown> {
    const { samples } = this.#writer;
    const operands = nodes[0].inputs.map((first, position) => {
      const versions = nodes.map(({ inputs }) => inputs[position]);
      if (isValue(first)) return this.#read(versions as Value[]);
      return typeof first === "number" ? samples.sizeFrom(versions as number[]) : first;
    });
    return {
      operands,
      inputs: operands as Shaped[],
      attributes: sharedAttributes(nodes),
      versions: nodes.map(({ attributes }) => attributes),
      outputs: nodes[0].outputs.map((value, position) => ({
        shape: this.#shapeOf(nodes.map(({ outputs }) => outputs[position])),
        dtype: value.dtype,
        isUsed: this.#used.has(value),
      })),
      size: (read) => samples.sizeFrom(nodes.map(({ attributes }) => read(attributes))),
    };
  }

  /** An operation that ONNX lacks does no harm where it works on weights alone. */
  #precompute({ outputs }: Node): Ref[] {
    const graph = dropDeadValues({ ...this.#graphs[0], inputs: [], outputs });
    return replay(graph, []).map((result) => this.#writer.constant(result));
  }

  #addNode(nodes: readonly Node[]): void {
    const [node] = nodes;
    const call = this.#describeCall(nodes);
    const sizes = [...call.operands, ...call.outputs.flatMap(({ shape }) => shape)];
    const isFixedCall =
      node.inputs.every((input) => !isValue(input) || this.#fixed.has(input)) &&
      !sizes.some((size) => size instanceof Varying) &&
      nodes.every(({ attributes }) => attributes === node.attributes || isDeepStrictEqual(attributes, node.attributes));
    if (isFixedCall) for (const output of node.outputs) this.#fixed.add(output);

    let results: readonly Ref[];
    if (Object.hasOwn(RULES, node.op.name)) {
      results = [RULES[node.op.name].write(this.#writer, call as Call<never>)].flat();
    } else if (isFixedCall) {
      results = this.#precompute(node);
    } else {
      // Stand-ins let the translation go on, so that one error can name every such operation.
      this.unsupported.add(node.op.name);
      results = node.outputs.map(({ dtype }) => ({ name: "", dtype }));
    }
    for (const [position, { isUsed }] of call.outputs.entries()) {
      if (!isUsed) continue;
      if (!results[position]) this.unsupported.add(`result ${position} of ${node.op.name}`);
      this.#bind(
        nodes.map(({ outputs }) => outputs[position]),
        results[position] ?? results[0],
      );
    }
  }

  /** Writes all nodes, and gives the graph's inputs and outputs. */
  translate(inputNames: readonly string[]): { inputs: Shaped[]; outputs: Shaped[] } {
    const graphs = this.#graphs;
    const inputs = graphs[0].inputs.map(({ dtype }, index) =>
      this.#bind(
        graphs.map((graph) => graph.inputs[index]),
        { name: inputNames[index], dtype },
      ),
    );
    let current: Node | undefined;
    try {
      for (const [index, node] of graphs[0].nodes.entries()) {
        current = node;
        this.#addNode(graphs.map(({ nodes }) => nodes[index]));
      }
      current = undefined;
      return {
        inputs,
        outputs: graphs[0].outputs.map((_, index) => this.#read(graphs.map(({ outputs }) => outputs[index]))),
      };
    } catch (error) {
      if (!(error instanceof NotFreeError)) throw error;
      const subject = current ? culpritOf(current, graphs[0].nodes) : "the result";
      throw new NotFreeError(`${subject} ${error.message}`, error.varying);
    }
  }
}
