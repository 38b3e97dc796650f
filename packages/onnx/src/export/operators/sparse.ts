// ONNX has no sparse products, and a collapsed conformal stack needs one.

import { arange, type Tensor } from "@x/core";
import { isFixed } from "../constants.js";
import { type RuleTable, rule } from "../rule.js";
import { NotFreeError } from "../varying.js";
import { reshape } from "./shaping.js";

/** Up to this many elements, the matrix is made dense, which a runtime does once as it loads the model. */
const MAX_DENSE_ELEMENTS = 2 ** 24;

interface Pattern {
  readonly offsets: Tensor;
  readonly indices: Tensor;
  readonly columns: number;
}

function rowOfEachEntry({ offsets }: Pattern): Tensor {
  const counts = offsets.slice(0, { start: 1 }).sub(offsets.slice(0, { stop: -1 }));
  return arange(counts.numel(), { device: offsets.device }).repeatInterleave(counts);
}

/** Products with a sparse matrix whose pattern is fixed. */
export const SPARSE: RuleTable = {
  sparseTimesDense: rule<Pattern>((w, { inputs: [values, matrix], versions, outputs: [{ shape, dtype }] }) => {
    const [pattern] = versions;
    const [rowCount, width] = shape;
    const isShared = isFixed(versions.map(({ offsets }) => offsets)) && isFixed(versions.map(({ indices }) => indices));
    if (!isShared || typeof rowCount !== "number" || typeof matrix.shape[0] !== "number") {
      throw new NotFreeError("has a sparse matrix that follows it");
    }
    const rows = rowOfEachEntry(pattern);
    const filled = (value: number, sizes: typeof shape) => w.op("Expand", w.scalar(value, dtype), w.vector(sizes));
    const entries = values ?? filled(1, rows.shape);
    if (rowCount * pattern.columns <= MAX_DENSE_ELEMENTS) {
      const positions = w.cast(w.constant(rows.mul(pattern.columns).add(pattern.indices).to("int32")), "int64");
      const dense = w.node("ScatterElements", [filled(0, [rowCount * pattern.columns]), positions, entries], {
        reduction: "add",
      });
      return w.op("MatMul", reshape(w, dense, [rowCount, pattern.columns]), matrix);
    }
    const terms = w.op(
      "Mul",
      w.op("Gather", matrix, w.constant(pattern.indices)),
      reshape(w, entries, [rows.numel(), 1]),
    );
    const targets = w.op("Expand", w.constant(rows.to("int32").unsqueeze(1)), w.vector([1, width]));
    return w.node("ScatterElements", [filled(0, shape), targets, terms], { reduction: "add" });
  }),
};
