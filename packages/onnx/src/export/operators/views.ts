import type { Shape } from "@x/core";
import { type Call, type RuleTable, rule } from "../rule.js";
import { type Size, Varying } from "../varying.js";
import type { Ref, Shaped, Writer } from "../writer.js";
import { counting, isSameShape, reshape, slice, TO_THE_END } from "./shaping.js";

interface Slice {
  dim: number;
  start: number;
  length: number;
  step: number;
}

interface Layout {
  shape: Shape;
  strides: Shape;
  offset: number;
}

/** A position that keeps its distance from the end is counted from there. */
function position(w: Writer, at: Size, size: Size): Size {
  const fromEnd = w.samples.compute((at, size) => at - size, at, size);
  if (!(at instanceof Varying) || fromEnd instanceof Varying) return at;
  return fromEnd < 0 ? fromEnd : TO_THE_END;
}

/** Where a slice ends. If it takes every element that it can, that is the end of the dimension. */
function endOf(w: Writer, call: Call<Slice>, size: Size): Size {
  const next = call.size(({ start, length, step }) => start + length * step);
  if (w.samples.compute((next, size) => Number(next >= size), next, size) === 1) return TO_THE_END;
  return position(
    w,
    call.size(({ start, length, step }) => start + Math.max((length - 1) * step + 1, 0)),
    size,
  );
}

/** The row-major position of each element of a strided part. */
function positionsOf(w: Writer, shape: readonly Size[], strides: readonly Size[], offset: Size): Ref {
  return shape.reduce(
    (sum: Ref, size, dim) =>
      w.op("Add", sum, counting(w, size, { step: strides[dim], trailing: shape.length - 1 - dim })),
    w.scalar(offset, "int64"),
  );
}

function positionsOfPart(w: Writer, call: Call<{ part: Layout }>, rank: number): { positions: Ref; shape: Size[] } {
  const listOf = (list: "shape" | "strides") =>
    Array.from({ length: rank }, (_, dim) => call.size(({ part }) => part[list][dim]));
  const shape = listOf("shape");
  return {
    positions: positionsOf(
      w,
      shape,
      listOf("strides"),
      call.size(({ part }) => part.offset),
    ),
    shape,
  };
}

const flat = (w: Writer, x: Ref): Ref => w.op("Reshape", x, w.vector([-1]));

/** `whole` with `part` between two positions along `dim`. */
function splice(w: Writer, whole: Shaped, part: Ref, dim: number, [start, end]: readonly Size[]): Ref {
  const [from, to] = [start, end].map((at) => position(w, at, whole.shape[dim]));
  const before = start === 0 ? [] : [slice(w, whole, dim, 0, from)];
  const after = end === whole.shape[dim] ? [] : [slice(w, whole, dim, to, TO_THE_END)];
  return w.node("Concat", [...before, part, ...after], { axis: dim });
}

function diagonal(w: Writer, x: Shaped, length: Size, { rows, columns, shift }: Record<string, number>): Ref {
  const others = [...x.shape.keys()].filter((dim) => dim !== rows && dim !== columns);
  const moved = w.node("Transpose", [x], { perm: [...others, rows, columns] });
  const lines = w.op("Reshape", moved, w.vector([...others.map(() => 0), -1]));
  const start = w.samples.compute((width) => (shift < 0 ? -shift * width : shift), x.shape[columns]);
  const step = w.samples.compute((width) => width + 1, x.shape[columns]);
  return w.node("Gather", [lines, counting(w, length, { start, step })], { axis: -1 });
}

/** Views, and the operations that stand for a write through one. */
export const VIEWS: RuleTable = {
  reshape: rule((w, { inputs: [x], outputs: [{ shape }] }) => reshape(w, x, shape)),
  expand: rule((w, { inputs: [x], outputs: [{ shape }] }) => {
    const added = shape.length - x.shape.length;
    const sizes = shape.map((size, dim) => (size === x.shape[dim - added] ? 1 : size));
    return isSameShape(x.shape, shape) ? x : w.op("Expand", x, w.vector(sizes));
  }),
  permute: rule<{ order: number[] }>((w, { inputs: [x], attributes: { order } }) =>
    order.every((dim, index) => dim === index) ? x : w.node("Transpose", [x], { perm: order }),
  ),
  slice: rule<Slice>((w, call) => {
    const [x] = call.inputs;
    const { dim } = call.attributes;
    const start = position(
      w,
      call.size(({ start }) => start),
      x.shape[dim],
    );
    return slice(
      w,
      x,
      dim,
      start,
      endOf(w, call, x.shape[dim]),
      call.size(({ step }) => step),
    );
  }),
  select: rule<{ dim: number; index: number }>((w, { inputs: [x], attributes: { dim }, size }) => {
    const index = position(
      w,
      size(({ index }) => index),
      x.shape[dim],
    );
    return w.node("Gather", [x, w.scalar(index, "int64")], { axis: dim });
  }),
  split: rule<{ dim: number }>((w, { inputs: [x], attributes: { dim }, outputs }) => {
    if (outputs.length === 1) return x;
    const sizes = w.vector(outputs.map(({ shape }) => shape[dim]));
    return w.several(
      "Split",
      [x, sizes],
      { axis: dim },
      outputs.map(() => x.dtype),
    );
  }),
  unbind: rule<{ dim: number }>((w, { inputs: [x], attributes: { dim }, outputs }) =>
    outputs.map((_, index) => w.node("Gather", [x, w.scalar(index, "int64")], { axis: dim })),
  ),
  unfold: rule<{ dim: number; step: number }>((w, { inputs: [x], attributes: { dim }, outputs: [{ shape }], size }) => {
    const positions = positionsOf(w, [shape[dim], shape[x.shape.length]], [size(({ step }) => step), 1], 0);
    const perm = [...[...shape.keys()].filter((other) => other !== dim + 1), dim + 1];
    return w.node("Transpose", [w.node("Gather", [x, positions], { axis: dim })], { perm });
  }),
  diagonal: rule<Record<string, number>>((w, { inputs: [x], attributes, outputs: [{ shape }] }) =>
    diagonal(w, x, shape[shape.length - 1], attributes),
  ),
  view: rule<{ part: Layout }>((w, call) => {
    const { positions } = positionsOfPart(w, call, call.outputs[0].shape.length);
    return w.op("Gather", flat(w, call.inputs[0]), positions);
  }),
  replacePart: rule<{ part: Layout }>((w, call) => {
    const [whole, part] = call.inputs;
    const { positions } = positionsOfPart(w, call, part.shape.length);
    return reshape(w, w.op("ScatterElements", flat(w, whole), flat(w, positions), flat(w, part)), whole.shape);
  }),
  replaceSlice: rule<Slice>((w, { inputs: [whole, part], attributes: { dim, step }, size }) => {
    const start = size(({ start }) => start);
    if (step === 1) return splice(w, whole, part, dim, [start, size(({ start, length }) => start + length)]);
    const positions = counting(w, part.shape[dim], { start, step, trailing: part.shape.length - 1 - dim });
    return w.node("ScatterElements", [whole, w.op("Expand", positions, w.vector(part.shape)), part], { axis: dim });
  }),
  replaceSelect: rule<{ dim: number; index: number }>((w, { inputs: [whole, part], attributes: { dim }, size }) => {
    const bounds = [0, 1].map((past) => size(({ index }) => index + past));
    return splice(w, whole, w.op("Unsqueeze", part, w.vector([dim])), dim, bounds);
  }),
};
