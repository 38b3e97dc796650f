import { type Rule, type RuleTable, rule } from "../rule.js";
import type { Size } from "../varying.js";
import type { Ref, Shaped, Writer } from "../writer.js";
import { computeType } from "./element-rule.js";
import { atLeastVector, reshape, slice, TO_THE_END } from "./shaping.js";

interface Along {
  dim: number;
}

/** Gives a result that was computed on vectors in place of scalars its own shape back. */
function asShaped(w: Writer, result: Ref, shape: readonly Size[]): Ref {
  return shape.length > 0 ? result : reshape(w, result, []);
}

function scatterInto(w: Writer, [x, index, source]: readonly Ref[], axis: number, reduction?: string): Ref {
  const dtype = reduction ? computeType(x.dtype) : x.dtype;
  return w.node("ScatterElements", [w.cast(x, dtype), index, w.cast(source, dtype)], { axis, reduction });
}

function scatter(reduction?: string): Rule {
  return rule<Along>((w, { inputs, attributes: { dim } }) => {
    const operands = inputs.map((input) => atLeastVector(w, input));
    return asShaped(w, scatterInto(w, operands, dim, reduction), inputs[0].shape);
  });
}

/** ONNX wants the input no larger than the index in the other dimensions. */
function cropTo(w: Writer, x: Shaped, index: Shaped, along: number): Ref {
  return x.shape.reduce(
    (part: Ref, size, dim) =>
      dim === along || size === index.shape[dim] ? part : slice(w, part, dim, 0, index.shape[dim]),
    x,
  );
}

/** Operations that pick, place and join elements. */
export const INDEXING: RuleTable = {
  indexSelect: rule<Along>((w, { inputs: [x, index], attributes: { dim } }) =>
    asShaped(w, w.node("Gather", [atLeastVector(w, x), atLeastVector(w, index)], { axis: dim }), x.shape),
  ),
  gather: rule<Along>((w, { inputs, attributes: { dim } }) => {
    const [x, index] = inputs.map((input) => atLeastVector(w, input));
    return asShaped(w, w.node("GatherElements", [cropTo(w, x, index, dim), index], { axis: dim }), inputs[1].shape);
  }),
  indexAdd: rule<Along>((w, { inputs, attributes: { dim } }) => {
    const [x, index, source] = inputs.map((input) => atLeastVector(w, input));
    const along = w.op("Reshape", index, w.vector(source.shape.slice(dim).map((_, at) => (at === 0 ? -1 : 1))));
    return asShaped(
      w,
      scatterInto(w, [x, w.op("Expand", along, w.vector(source.shape)), source], dim, "add"),
      inputs[0].shape,
    );
  }),
  scatter: scatter(),
  scatterAdd: scatter("add"),
  scatterProd: scatter("mul"),
  scatterAmax: scatter("max"),
  scatterAmin: scatter("min"),
  cat: rule<Along>((w, { inputs, attributes: { dim }, outputs: [{ shape, dtype }] }) => {
    const parts = inputs.filter((part) => part.shape.length === shape.length).map((part) => w.cast(part, dtype));
    return parts.length === 1 ? parts[0] : w.node("Concat", parts, { axis: dim });
  }),
  flip: rule<{ dims: number[] }>((w, { inputs: [x], attributes: { dims } }) =>
    dims.reduce((flipped: Ref, dim) => slice(w, flipped, dim, -1, -TO_THE_END, -1), x),
  ),
  pad: rule<{ borders: { dim: number; before: number; after: number }[] }>(
    (w, { inputs: [x], operands: [, value], size }) => {
      const widths = (["before", "after"] as const).flatMap((side) =>
        x.shape.map((_, dim) => size(({ borders }) => borders.find((border) => border.dim === dim)?.[side] ?? 0)),
      );
      const dtype = computeType(x.dtype);
      return widths.every((width) => width === 0)
        ? x
        : w.op("Pad", w.cast(x, dtype), w.vector(widths), w.scalar(value as Size, dtype));
    },
  ),
  argsort: rule<{ descending: boolean }>((w, { inputs: [x], attributes: { descending }, outputs: [{ shape }] }) => {
    const keys = w.cast(x, computeType(x.dtype));
    return w.several("TopK", [keys, w.vector(shape.slice(-1))], { largest: descending }, [keys.dtype, "int64"])[1];
  }),
};
