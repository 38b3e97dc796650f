// Traces a model at several sizes of its free dimensions.

import { arange, type Tensor } from "@x/core";
import { type Argument, describe, dropDeadValues, type Graph, isValue, type Node, type Trace } from "@x/core/internal";
import { BATCH, type FreeDimension } from "./free-dimensions.js";

/** How many other sizes each free dimension is traced at. A formula has at most two unknowns, and the rest confirm it. */
const OTHER_SIZES = 3;

/** The size of each free dimension, in order. */
type Sizes = readonly number[];

/** Traces of one structure. */
export interface Probes {
  readonly graphs: readonly Graph[];
  readonly sizes: readonly Sizes[];
  /** The trace at the example's own sizes. */
  readonly example: Trace;
  /** Whether that is among `graphs`. Code often takes another way for one sample, or for very many. */
  readonly includesExample: boolean;
}

/** Leaves out what ONNX has no use for: checks, and copies, which also come and go with the strides. */
function simplify({ inputs, constants, nodes, outputs }: Graph): Graph {
  const originals = new Map<Argument, Argument>();
  const original = <Given extends Argument>(argument: Given): Given => (originals.get(argument) ?? argument) as Given;
  const kept: Node[] = [];
  for (const node of nodes) {
    const isCopy = node.op.name === "clone" || node.op.name === "toDevice";
    if (isCopy) originals.set(node.outputs[0], original(node.inputs[0]));
    else if (node.outputs.length > 0) kept.push({ ...node, inputs: node.inputs.map(original) });
  }
  return dropDeadValues({ inputs, constants, nodes: kept, outputs: outputs.map(original) });
}

/** One line for each node and one for the outputs, with all but the sizes and numbers. */
function outline({ inputs, nodes, outputs }: Graph): string[] {
  const ids = new Map<Argument, number>(inputs.map((input, index) => [input, index]));
  const idOf = (argument: Argument): string => {
    if (!isValue(argument)) return typeof argument === "number" ? "number" : String(argument);
    if (!ids.has(argument)) ids.set(argument, ids.size);
    return `${ids.get(argument)}:${argument.dtype}:${argument.shape.length}`;
  };
  return [
    ...nodes.map((node) => `${node.op.name} ${node.inputs.map(idOf)} ${node.outputs.map(idOf)}`),
    `${outputs.map(idOf)}`,
  ];
}

/** The name of the operation at which two graphs part, if they do. */
function firstDifference(a: Graph, b: Graph): string | undefined {
  const [linesA, linesB] = [a, b].map(outline);
  const index = linesA.findIndex((line, at) => line !== linesB[at]);
  return index < 0 ? undefined : ((a.nodes[index] ?? b.nodes[index])?.op.name ?? "the result");
}

/** The sizes to try, in order. A size of 1 would hide which dimensions broadcast. */
function candidatesFor({ name, size }: FreeDimension): number[] {
  const half = Math.floor(size / 2);
  // Far and odd sizes show what strides round away.
  const around = [size, 2 * size + 1, half, size - 1, 2 * size, 3 * size, 4 * size, size + 1, size - 2, size - 3];
  const small = [2, 3, 5, 7];
  return [...new Set(name === BATCH ? [...small, ...around] : [...around, ...small])].filter(
    (candidate) => candidate > 1,
  );
}

/** The example inputs, cut or repeated to other sizes. Their values stay valid, as indices must. */
function resizeInputs(examples: readonly Tensor[], free: readonly FreeDimension[], sizes: Sizes): Tensor[] {
  const inputs = examples.map((example) => example.detach());
  for (const [index, { places, size }] of free.entries()) {
    for (const { input, dim } of places) {
      const positions = arange(sizes[index], { device: inputs[input].device }).remainder(size);
      inputs[input] = inputs[input].indexSelect(dim, positions);
    }
  }
  return inputs;
}

/** The error for a dimension that cannot be free. */
export function notFree(op: string, name: string, why: string, cause?: unknown): Error {
  const advice = name === BATCH ? "fix it with batchDim: null" : "leave it out of dynamicAxes";
  return new Error(`${op}: the dimension ${describe(name)} cannot be free: ${why}; ${advice}`, { cause });
}

/** Traces a model, by `traceOn`, at enough sizes to tell how its numbers follow the `free` dimensions. */
export function probe(
  op: string,
  traceOn: (inputs: readonly Tensor[]) => Trace,
  examples: readonly Tensor[],
  free: readonly FreeDimension[],
): Probes {
  const example = traceOn(examples);
  const exampleSizes = free.map(({ size }) => size);
  const traced = new Map([[`${exampleSizes}`, simplify(example)]]);
  const graphAt = (sizes: Sizes): Graph => {
    const graph = traced.get(`${sizes}`) ?? simplify(traceOn(resizeInputs(examples, free, sizes)));
    traced.set(`${sizes}`, graph);
    return graph;
  };

  /** The first `count` sizes of one dimension that the model takes. */
  function workingSizes(base: Sizes, index: number, count: number): number[] {
    const found: number[] = [];
    let failure: { size: number; cause: Error } | undefined;
    for (const size of candidatesFor(free[index])) {
      try {
        graphAt(base.with(index, size));
        if (found.push(size) === count) return found;
      } catch (cause) {
        failure ??= { size, cause: cause as Error };
      }
    }
    const why = `at size ${failure?.size} the model fails with "${failure?.cause.message}"`;
    throw notFree(op, free[index].name, why, failure?.cause);
  }

  const base = free.reduce(
    (sizes: Sizes, _, index) => sizes.with(index, workingSizes(sizes, index, 1)[0]),
    exampleSizes,
  );
  const sizes = [base];
  let allChanged = base;
  for (const [index, { name }] of free.entries()) {
    for (const size of workingSizes(base, index, 1 + OTHER_SIZES).filter((size) => size !== base[index])) {
      const culprit = firstDifference(graphAt(base), graphAt(base.with(index, size)));
      if (culprit)
        throw notFree(
          op,
          name,
          `from ${culprit} on, the model runs other operations at size ${size} than at ${base[index]}`,
        );
      sizes.push(base.with(index, size));
      allChanged = allChanged.with(index, size);
    }
  }
  // Only a change of several dimensions at once tells their product from their sum.
  if (free.length > 1) {
    const culprit = firstDifference(graphAt(base), graphAt(allChanged));
    if (culprit) throw notFree(op, free[1].name, `from ${culprit} on, the model runs other operations at other sizes`);
    sizes.push(allChanged);
  }
  const includesExample = !firstDifference(graphAt(base), graphAt(exampleSizes));
  if (includesExample && !sizes.some((other) => `${other}` === `${exampleSizes}`)) sizes.push(exampleSizes);
  return { graphs: sizes.map(graphAt), sizes, example, includesExample };
}
