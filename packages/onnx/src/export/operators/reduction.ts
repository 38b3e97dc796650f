import type { DType } from "@x/core";
import { isFloating } from "@x/core/internal";
import { type Rule, type RuleTable, rule } from "../rule.js";
import { NotFreeError, Varying } from "../varying.js";
import type { Ref, Shaped, Writer } from "../writer.js";
import { computeType } from "./element-rule.js";
import { reshape, slice } from "./shaping.js";

interface Reduction {
  dims: number[];
  keepdim: boolean;
}

/** Sums of 16-bit floats are taken in float32, as the core takes them. */
const widened = (dtype: DType): DType => (dtype === "float16" ? "float32" : computeType(dtype));

function reduction(opType: string): Rule {
  return rule<Reduction>((w, { inputs: [x], attributes: { dims, keepdim }, outputs: [{ dtype }] }) => {
    const input = w.cast(x, widened(dtype));
    if (x.shape.length > 0 && dims.length > 0) return w.node(opType, [input, w.vector(dims)], { keepdims: keepdim });
    return opType === "ReduceSumSquare" ? w.op("Mul", input, input) : input;
  });
}

function position(opType: string): Rule {
  return rule<Reduction>((w, { inputs: [x], attributes: { dims, keepdim }, outputs: [{ shape }] }) => {
    // Few runtimes have these operators for int64.
    const keys = w.cast(x, x.dtype === "int64" ? "float64" : widened(x.dtype));
    if (dims.length === 1 && x.shape.length > 0)
      return w.several(opType, [keys], { axis: dims[0], keepdims: keepdim }, ["int64"]);
    return reshape(w, w.several(opType, [w.op("Reshape", keys, w.vector([-1]))], {}, ["int64"])[0], shape);
  });
}

/** Each round multiplies by the products that lie twice as far back as the last. */
function cumulativeProduct(w: Writer, x: Shaped, dim: number, dtype: DType): Ref {
  const length = x.shape[dim] ?? 1;
  if (length instanceof Varying) throw new NotFreeError("takes a number of steps that follows it", length);
  let products = w.cast(x, widened(dtype));
  for (let reach = 1; reach < length; reach *= 2) {
    const kept = slice(w, products, dim, 0, length - reach);
    products = w.op(
      "Mul",
      products,
      w.op("Pad", kept, w.vector([reach, 0]), w.scalar(1, products.dtype), w.vector([dim])),
    );
  }
  return products;
}

/** Operations that combine the elements along some dimensions. */
export const REDUCTION: RuleTable = {
  sum: reduction("ReduceSum"),
  sumSquares: reduction("ReduceSumSquare"),
  prod: reduction("ReduceProd"),
  amax: reduction("ReduceMax"),
  amin: reduction("ReduceMin"),
  mean: rule<Reduction>((w, call) => {
    const [x] = call.inputs;
    const { dims, keepdim } = call.attributes;
    const isGlobalPool = keepdim && x.dtype === "float32" && x.shape.length === 4 && `${dims}` === "2,3";
    return isGlobalPool ? w.op("GlobalAveragePool", x) : reduction("ReduceMean").write(w, call as never);
  }),
  cdist: rule<{ p: number }>((w, { inputs: [a, b], attributes: { p } }) => {
    const gaps = w.op("Abs", w.op("Sub", w.op("Unsqueeze", a, w.vector([2])), w.op("Unsqueeze", b, w.vector([1]))));
    const reduce = (opType: string, terms: Ref): Ref => w.node(opType, [terms, w.vector([3])], { keepdims: false });
    if (p === Infinity) return reduce("ReduceMax", gaps);
    return p === 0
      ? reduce("ReduceSum", w.op("Sign", gaps))
      : w.op("Pow", reduce("ReduceSum", w.op("Pow", gaps, p)), 1 / p);
  }),
  argmax: position("ArgMax"),
  argmin: position("ArgMin"),
  cumsum: rule<{ dim: number }>((w, { inputs: [x], attributes: { dim } }) => {
    const terms = w.cast(x, isFloating(x.dtype) ? widened(x.dtype) : "int64");
    return x.shape.length === 0 ? terms : w.op("CumSum", terms, w.scalar(dim, "int64"));
  }),
  cumprod: rule<{ dim: number }>((w, { inputs: [x], attributes: { dim }, outputs: [{ dtype }] }) =>
    cumulativeProduct(w, x, dim, dtype),
  ),
};
