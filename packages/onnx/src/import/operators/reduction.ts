import { cat, type DType, full, type ReduceOptions, type Tensor, zerosLike } from "@x/core";
import { ELEMENT_BYTES, isFloating, normalizeDim } from "@x/core/internal";
import { numberOf, numbersOr } from "../host-values.js";
import { type Operator, type OperatorTable, operator } from "../operator.js";

type Reduce = (x: Tensor, along: ReduceOptions) => Tensor;

function reduction(reduce: Reduce): Operator {
  return operator("x #axes?", (node) => {
    const keepdim = node.flag("keepdims", true);
    const emptyMeansNone = node.flag("noop_with_empty_axes");
    const fixed = node.ints("axes") ?? [];
    return ([x, axes]) => {
      const dim = numbersOr(axes, fixed);
      // Without axes, the steps before and after the sum still apply to each element.
      if (dim.length === 0 && emptyMeansNone) return reduce(x.unsqueeze(0), { dim: 0 }).to(x.dtype);
      return reduce(x, { dim: dim.length > 0 ? dim : undefined, keepdim }).to(x.dtype);
    };
  });
}

/** A reduction that needs floats, which ONNX also applies to integers. */
function floating(reduce: Reduce): Operator {
  return reduction((x, along) => reduce(x.isFloatingPoint() ? x : x.to("float64"), along));
}

/** The lowest and the highest value of a dtype. */
function boundsOf(dtype: DType): [low: number, high: number] {
  if (isFloating(dtype)) return [-Infinity, Infinity];
  if (dtype === "bool" || dtype === "uint8") return [0, dtype === "bool" ? 1 : 255];
  const half = 2 ** (8 * ELEMENT_BYTES[dtype] - 1);
  return [-half, half - 1];
}

/** An extremum of nothing is the value that any other would beat. */
function extremum(method: "amax" | "amin"): Operator {
  return reduction((x, along) => {
    if (x.numel() > 0) return x[method](along);
    const value = boundsOf(x.dtype)[method === "amax" ? 0 : 1];
    return full(x.sum(along).shape, value, { dtype: x.dtype, device: x.device });
  });
}

function position(method: "argmax" | "argmin"): Operator {
  return operator("x", (node) => {
    const along = { dim: node.int("axis", 0), keepdim: node.flag("keepdims", true) };
    if (!node.flag("select_last_index")) return ([x]) => x[method](along);
    return ([x]) => {
      const fromEnd = x.flip([along.dim])[method](along);
      return fromEnd.neg().add((x.shape.at(along.dim) ?? 1) - 1);
    };
  });
}

function scan(method: "cumsum" | "cumprod", neutral: number): Operator {
  return operator("x #axis", (node) => {
    const isExclusive = node.flag("exclusive");
    const isReversed = node.flag("reverse");
    return ([x, axis]) => {
      const dim = normalizeDim(method, numberOf(axis), x.ndim);
      let terms = isReversed ? x.flip([dim]) : x;
      if (isExclusive) {
        const first = zerosLike(terms.slice(dim, { stop: 1 })).add(neutral);
        terms = cat([first, terms.slice(dim, { stop: -1 })], dim);
      }
      const results = terms[method](dim).to(x.dtype);
      return isReversed ? results.flip([dim]) : results;
    };
  });
}

/** Operators that combine the elements along some axes. */
export const REDUCTION: OperatorTable = {
  ReduceSum: reduction((x, along) => x.sum(along)),
  ReduceProd: reduction((x, along) => x.prod(along)),
  ReduceL1: reduction((x, along) => x.abs().sum(along)),
  ReduceSumSquare: reduction((x, along) => x.square().sum(along)),
  ReduceMean: floating((x, along) => x.mean(along)),
  ReduceL2: floating((x, along) => x.norm({ ...along, p: 2 })),
  ReduceLogSum: floating((x, along) => x.sum(along).log()),
  ReduceLogSumExp: floating((x, { dim = [...x.shape.keys()], keepdim }) => x.logsumexp(dim, { keepdim })),
  ReduceMax: extremum("amax"),
  ReduceMin: extremum("amin"),
  ArgMax: position("argmax"),
  ArgMin: position("argmin"),
  CumSum: scan("cumsum", 0),
  CumProd: scan("cumprod", 1),
};
