// Puts together the ONNX graph of a model that has been traced.

import { describe } from "@x/core/internal";
import { DATA_TYPES } from "../wire/data-types.js";
import type { DimensionMessage, GraphMessage, NodeMessage, ValueMessage } from "../wire/messages.js";
import type { FreeDimension } from "./free-dimensions.js";
import { checkDistinct, type StateNames } from "./names.js";
import { notFree, type Probes } from "./probing.js";
import { Translator } from "./translate.js";
import { NotFreeError, Samples, type Size, type Varying } from "./varying.js";
import { type Shaped, Writer } from "./writer.js";

/** The names that a graph's values get. */
export interface Naming {
  readonly inputNames: readonly string[];
  readonly outputNames: readonly string[];
  readonly state: StateNames;
}

/** The free dimension that a number follows: the one whose change alone first changed it. */
function dimensionBehind(varying: Varying | undefined, free: readonly FreeDimension[], { sizes }: Probes): string {
  const changed = varying?.samples.findIndex((sample) => sample !== varying.samples[0]) ?? sizes.length - 1;
  return (free.findLast((_, index) => sizes[changed][index] !== sizes[0][index]) ?? free[free.length - 1]).name;
}

/** A rule may write a node that its results turn out not to need. */
function dropUnused(nodes: readonly NodeMessage[], needed: Set<string>): NodeMessage[] {
  const backwards = nodes.toReversed().filter(({ inputs = [], outputs = [] }) => {
    if (!outputs.some((name) => needed.has(name))) return false;
    for (const name of inputs) needed.add(name);
    return true;
  });
  return backwards.reverse();
}

function refuseBfloat16(op: string, { graphs: [{ inputs, nodes }] }: Probes): void {
  if ([...inputs, ...nodes.flatMap(({ outputs }) => outputs)].every(({ dtype }) => dtype !== "bfloat16")) return;
  throw new TypeError(
    `${op}: bfloat16 is not supported, since few ONNX operators take it; convert the model with to("float32")`,
  );
}

/** The graph that computes what the traces do, at any size of the `free` dimensions. */
export function buildGraph(op: string, probes: Probes, free: readonly FreeDimension[], naming: Naming): GraphMessage {
  const { inputNames, outputNames, state } = naming;
  refuseBfloat16(op, probes);
  const samples = new Samples(probes.graphs.length);
  const writer = new Writer(samples, new Set([...inputNames, ...outputNames, ...state.keys]));
  const translator = new Translator(writer, probes.graphs, (tensor) => state.nameOf(tensor));
  let ends: { inputs: Shaped[]; outputs: Shaped[] };
  try {
    ends = translator.translate(inputNames);
  } catch (error) {
    throw error instanceof NotFreeError
      ? notFree(op, dimensionBehind(error.varying, free, probes), error.message)
      : error;
  }
  if (translator.unsupported.size > 0) {
    const names = [...translator.unsupported].map(describe).join(", ");
    throw new Error(`${op}: the model uses what is not supported, since ONNX has no operator for it: ${names}`);
  }

  const renamings = ends.outputs.map(({ name }, index) => ({
    opType: "Identity",
    inputs: [name],
    outputs: [outputNames[index]],
  }));
  const needed = new Set(outputNames);
  const nodes = dropUnused([...writer.nodes, ...renamings], needed);
  const initializers = writer.initializers.filter(({ name = "" }) => needed.has(name));
  checkDistinct(op, [...inputNames, ...outputNames, ...initializers.map(({ name = "" }) => name)]);

  const dimensionNames = new Map(
    free.map(({ name }, index) => [samples.sizeFrom(probes.sizes.map((sizes) => sizes[index])), name]),
  );
  const dimensionOf = (size: Size): DimensionMessage =>
    typeof size === "number" ? { size } : { name: dimensionNames.get(size) };
  const declare = (values: readonly Shaped[], names: readonly string[]): ValueMessage[] =>
    values.map(({ dtype, shape }, index) => ({
      name: names[index],
      type: { tensor: { dataType: DATA_TYPES[dtype], shape: { dims: shape.map(dimensionOf) } } },
    }));
  return {
    name: "main",
    nodes,
    initializers,
    inputs: declare(ends.inputs, inputNames),
    outputs: declare(ends.outputs, outputNames),
  };
}
