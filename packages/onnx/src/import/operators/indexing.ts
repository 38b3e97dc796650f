import { arange, type Tensor, where } from "@x/core";
import { checkIndexRange, countElements, formatShape, normalizeDim } from "@x/core/internal";
import { pad } from "@x/nn/functional";
import { knownScalar, numberOf, numbersOr } from "../host-values.js";
import type { NodeReader } from "../node-reader.js";
import { type OperatorTable, operator, plain } from "../operator.js";

const PAD_MODES = { constant: "constant", reflect: "reflect", edge: "replicate", wrap: "circular" } as const;
const REDUCTIONS = { add: "sum", mul: "prod", max: "amax", min: "amin" } as const;

/** A negative index counts from the end. */
function fromStart(indices: Tensor, size: number): Tensor {
  return where(indices.lt(0), indices.add(size), indices);
}

function gather(x: Tensor, indices: Tensor, axis: number): Tensor {
  const dim = normalizeDim("Gather", axis, x.ndim);
  const known = knownScalar(indices);
  if (known !== undefined) return x.select(dim, known);
  const entries = x.indexSelect(dim, fromStart(indices, x.shape[dim]).flatten());
  return entries.reshape(x.shape.toSpliced(dim, 1, ...indices.shape));
}

/** `x` as a matrix, and the rows that the last dimension of `indices` points at, after `batchDims` shared dimensions. */
function locateRows(x: Tensor, indices: Tensor, batchDims: number): { matrix: Tensor; rows: Tensor; rest: number[] } {
  const depth = batchDims + (indices.shape.at(-1) ?? 0);
  const batch = x.shape.slice(0, batchDims);
  if (batchDims >= indices.ndim || depth > x.ndim || batch.some((size, dim) => size !== indices.shape[dim])) {
    throw new RangeError(`indices of shape ${formatShape(indices.shape)} do not fit ${formatShape(x.shape)}`);
  }
  const samples = arange(countElements(batch), { device: x.device });
  let rows = samples.reshape(indices.shape.slice(0, -1).fill(1, batchDims));
  for (const [position, coordinates] of indices.unbind(-1).entries()) {
    const size = x.shape[batchDims + position];
    // A coordinate out of range could still land on a valid row.
    rows = rows.mul(size).add(checkIndexRange("indices", "a coordinate", fromStart(coordinates, size), size));
  }
  const rest = x.shape.slice(depth);
  return { matrix: x.reshape([countElements(x.shape.slice(0, depth)), countElements(rest)]), rows, rest };
}

function readScatter(node: NodeReader): (x: Tensor, dim: number, indices: Tensor, updates: Tensor) => Tensor {
  const reduction = node.choice("reduction", ["none", "add", "mul", "max", "min"]);
  if (reduction === "none") return (x, dim, indices, updates) => x.scatter(dim, indices, updates);
  return (x, dim, indices, updates) => x.scatterReduce(dim, indices, updates, REDUCTIONS[reduction]);
}

const scatterElements = operator("x indices updates", (node) => {
  const axis = node.int("axis", 0);
  const scatter = readScatter(node);
  return ([x, indices, updates]) => {
    const dim = normalizeDim("ScatterElements", axis, x.ndim);
    return scatter(x, dim, fromStart(indices, x.shape[dim]), updates);
  };
});

/** Operators that pick or place elements. */
export const INDEXING: OperatorTable = {
  Gather: operator("x indices", (node) => {
    const axis = node.int("axis", 0);
    return ([x, indices]) => gather(x, indices, axis);
  }),
  GatherElements: operator("x indices", (node) => {
    const axis = node.int("axis", 0);
    return ([x, indices]) => x.gather(axis, fromStart(indices, x.shape[normalizeDim("GatherElements", axis, x.ndim)]));
  }),
  GatherND: operator("x indices", (node) => {
    const batchDims = node.int("batch_dims", 0);
    return ([x, indices]) => {
      const { matrix, rows, rest } = locateRows(x, indices, batchDims);
      return matrix.indexSelect(0, rows.flatten()).reshape([...rows.shape, ...rest]);
    };
  }),
  Scatter: scatterElements,
  ScatterElements: scatterElements,
  ScatterND: operator("x indices updates", (node) => {
    const scatter = readScatter(node);
    return ([x, indices, updates]) => {
      const { matrix, rows } = locateRows(x, indices, 0);
      const shape = [rows.numel(), matrix.shape[1]];
      return scatter(matrix, 0, rows.reshape([shape[0], 1]).expand(shape), updates.reshape(shape)).reshape(x.shape);
    };
  }),
  NonZero: plain("x", (x) => x.nonzero().t()),
  Trilu: operator("x #k?", (node) => {
    const method = node.flag("upper", true) ? "triu" : "tril";
    return ([x, k]) => x[method]({ diagonal: k ? numberOf(k) : 0 });
  }),
  TopK: operator(
    "x #k?",
    (node) => {
      // The result is always sorted, which is one of the orders that an unsorted one may have.
      node.dismiss("sorted");
      const options = { dim: node.int("axis", -1), largest: node.flag("largest", true) };
      const fixed = node.int("k", NaN);
      return ([x, k]) => {
        const { values, indices } = x.topk(k ? numberOf(k) : fixed, options);
        return [values, indices];
      };
    },
    2,
  ),
  Pad: operator("x #pads? #value? #axes?", (node) => {
    const mode = PAD_MODES[node.choice("mode", ["constant", "reflect", "edge", "wrap"])];
    const fixed = node.ints("pads") ?? [];
    const fixedValue = node.float("value", 0);
    return ([x, pads, filler, axes]) => {
      const amounts = numbersOr(pads, fixed);
      const dims = numbersOr(axes, [...x.shape.keys()]).map((axis) => normalizeDim("Pad", axis, x.ndim));
      if (amounts.length !== 2 * dims.length) throw new RangeError(`${amounts.length} pads for ${dims.length} axes`);
      const pairs = x.shape.map(() => [0, 0]);
      for (const [index, dim] of dims.entries()) pairs[dim] = [amounts[index], amounts[index + dims.length]];
      const first = pairs.findIndex(([before, after]) => before !== 0 || after !== 0);
      if (first < 0) return x;
      const value = mode !== "constant" ? 0 : filler?.numel() ? numberOf(filler) : fixedValue;
      return pad(x, pairs.slice(first).reverse().flat(), { mode, value });
    };
  }),
};
