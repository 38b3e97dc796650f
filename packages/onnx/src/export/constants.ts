// Writes the tensors that a model found or wrote out itself, which may differ from one trace to the next.

import { arange, type Tensor } from "@x/core";
import { isSameView, sameShape } from "@x/core/internal";
import { NotFreeError, type Size, Varying } from "./varying.js";
import type { Ref, Writer } from "./writer.js";

/** A longer list of numbers that change is a table, not a shape. */
const MAX_LISTED = 16;

function isSameConstant(a: Tensor, b: Tensor): boolean {
  if (isSameView(a, b)) return true;
  return sameShape(a.shape, b.shape) && Boolean(a.eq(b).logicalOr(a.isnan().logicalAnd(b.isnan())).all().item());
}

const elementOf = (tensor: Tensor, index: number): number => Number(tensor.flatten().select(0, index).item());

/** Whether a constant was the same in all traces. */
export function isFixed(versions: readonly Tensor[]): boolean {
  return versions.every((version) => isSameConstant(version, versions[0]));
}

/** The nodes that rebuild a constant that follows a free dimension: a few sizes, a filling, or a count from zero. */
export function writeVaryingConstant(writer: Writer, versions: readonly Tensor[], shape: readonly Size[]): Ref {
  const [{ dtype }] = versions;
  const elementAt = (index: number): Size =>
    writer.samples.sizeFrom(versions.map((version) => elementOf(version, index)));
  const count = writer.samples.product(shape);
  if (typeof count === "number" && count > 0 && count <= MAX_LISTED) {
    const elements = Array.from({ length: count }, (_, index) => writer.scalar(elementAt(index), dtype));
    const vectors = elements.map((element) => writer.op("Unsqueeze", element, writer.vector([0])));
    return writer.op("Reshape", writer.node("Concat", vectors, { axis: 0 }), writer.vector(shape));
  }
  const allHold = (expected: (version: Tensor) => Tensor): boolean =>
    versions.every((version) => version.numel() > 0 && version.flatten().eq(expected(version)).all().item());
  if (allHold((version) => version.flatten().select(0, 0))) {
    return writer.op("Expand", writer.scalar(elementAt(0), dtype), writer.vector(shape));
  }
  if (allHold((version) => arange(version.numel(), { device: version.device }))) {
    const counting = writer.op("Range", 0, writer.scalar(count, "int64"), 1);
    return writer.cast(writer.op("Reshape", counting, writer.vector(shape)), dtype);
  }
  throw new NotFreeError(
    "reads a table that the model works out for each size",
    shape.find((size) => size instanceof Varying),
  );
}
