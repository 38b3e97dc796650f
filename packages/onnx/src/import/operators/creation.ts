import { arange, type DType, type Tensor, tensor, where } from "@x/core";
import { normalizeDim } from "@x/core/internal";
import { markHostValue, numberOf, numbersOf } from "../host-values.js";
import type { NodeReader } from "../node-reader.js";
import { type OperatorTable, operator } from "../operator.js";

function hostTensor(values: number | readonly number[], dtype: DType): Tensor {
  return markHostValue(tensor(values, { dtype, device: "cpu" }));
}

/** A constant that is given as numbers, not as a tensor. */
function listedConstant(node: NodeReader): Tensor | undefined {
  const floats = node.optional("float", "value_float") ?? node.optional("floats", "value_floats");
  if (floats !== undefined) return hostTensor(floats, "float32");
  const ints = node.optional("int", "value_int") ?? node.ints("value_ints");
  if (ints === undefined) return undefined;
  // The largest int64, which stands for "to the end" in a slice, rounds up as a number.
  const exact = (value: number): bigint => (value >= 2 ** 63 ? 2n ** 63n - 1n : BigInt(value));
  if ([ints].flat().some((value) => !Number.isSafeInteger(value) && Math.abs(value) !== 2 ** 63)) {
    node.refuse("a listed integer beyond 2^53");
  }
  return tensor(Array.isArray(ints) ? ints.map(exact) : exact(ints), { dtype: "int64", device: "cpu" });
}

/** Operators that make a tensor from settings and shapes. */
export const CREATION: OperatorTable = {
  Constant: operator("", (node) => {
    const value = node.optional("tensor", "value") ?? listedConstant(node);
    if (value) node.constants.push(value);
    else if (node.refusals().length === 0) throw node.invalid("has no value");
    return ([constant]) => constant;
  }),
  ConstantOfShape: operator("#shape", (node) => {
    node.constants.push(node.optional("tensor", "value") ?? hostTensor([0], "float32"));
    return ([shape, value]) => value.reshape([]).expand(numbersOf(shape)).clone();
  }),
  Range: operator("#start #limit #delta", (node) => {
    // Each element is worked out in float64, which is at least as exact as any type that this asks for.
    node.dismiss("stash_type");
    return (bounds, { device, dtypeFor }) => {
      const [start, limit, step] = bounds.map(numberOf);
      if (step === 0) throw new RangeError("delta cannot be 0");
      const count = Math.max(Math.ceil((limit - start) / step), 0);
      const steps = arange(count, { dtype: bounds[0].isFloatingPoint() ? "float64" : "int64", device });
      return steps.mul(step).add(start).to(dtypeFor(bounds[0].dtype));
    };
  }),
  Shape: operator("~x", (node) => {
    const start = node.int("start", 0);
    const end = node.optional("int", "end");
    return ([x]) => hostTensor(x.shape.slice(start, end), "int64");
  }),
  Size: operator(
    "~x",
    () =>
      ([x]) =>
        hostTensor(x.numel(), "int64"),
  ),
  EyeLike: operator("x", (node) => {
    const code = node.optional("int", "dtype");
    const dtype = code === undefined ? undefined : node.dtype(code);
    const shift = node.int("k", 0);
    return ([x], { device, dtypeFor }) => {
      if (x.ndim !== 2) throw new RangeError(`expected a matrix, got ${x.ndim} dimensions`);
      const [rows, columns] = x.shape.map((size) => arange(size, { device }));
      return columns.eq(rows.add(shift).unsqueeze(1)).to(dtype ? dtypeFor(dtype) : x.dtype);
    };
  }),
  OneHot: operator("indices #depth values", (node) => {
    const axis = node.int("axis", -1);
    return ([indices, depth, values]) => {
      const count = Math.trunc(numberOf(depth));
      const whole = indices.to("int64").unsqueeze(-1);
      const classes = node.opset < 11 ? whole : where(whole.lt(0), whole.add(count), whole);
      const isHot = classes.eq(arange(count, { device: indices.device }));
      const [off, on] = values.reshape([2]).unbind();
      return where(isHot, on, off).movedim(-1, normalizeDim("OneHot", axis, isHot.ndim));
    };
  }),
};
