import { einsum, type Tensor } from "@x/core";
import { linear, sameShape } from "@x/core/internal";
import { type OperatorTable, operator, plain } from "../operator.js";

/** Matrix products. */
export const PRODUCT: OperatorTable = {
  MatMul: plain("a b", (a, b) => a.matmul(b)),
  Gemm: operator("a b c?", (node) => {
    const alpha = node.float("alpha", 1);
    const beta = node.float("beta", 1);
    const transposesA = node.flag("transA");
    const transposesB = node.flag("transB");
    const scaled = (x: Tensor, factor: number): Tensor => (factor === 1 ? x : x.mul(factor));
    return ([a, b, c]) => {
      const left = transposesA ? a.t() : a;
      const weight = transposesB ? b : b.t();
      const isLayer = alpha === 1 && beta === 1 && (!c || sameShape(c.shape, weight.shape.slice(0, 1)));
      if (isLayer && a.ndim === 2 && a.isFloatingPoint()) return linear(left, weight, c ?? null);
      const product = scaled(left.mm(weight.t()), alpha);
      return (c && beta !== 0 ? product.add(scaled(c, beta).expand(product.shape)) : product).to(a.dtype);
    };
  }),
  Einsum: operator("x...", (node) => {
    const equation = node.required("string", "equation");
    return (operands) => einsum(equation, ...operands).to(operands[0].dtype);
  }),
};
