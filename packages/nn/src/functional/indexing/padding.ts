import type { Shape, Tensor } from "@x/core";
import type { WindowOptions } from "@x/core/internal";
import {
  apply,
  checkChoice,
  checkIntegers,
  checkNumber,
  checkShape,
  checkTensor,
  defineOp,
  filledLike,
  formatShape,
  readOptions,
} from "@x/core/internal";
import { checkListable, takeAlong } from "../spatial.js";

/** What fills the border: a value, the mirror image without the edge, the edge itself, or the opposite side. */
export type PadMode = "constant" | "reflect" | "replicate" | "circular";

/** The options of `pad`. */
export interface PadOptions {
  /** Default `"constant"`. */
  mode?: PadMode;
  /** The constant. Default 0. */
  value?: number;
}

interface Border {
  dim: number;
  before: number;
  after: number;
}

function crop(input: Tensor, { dim, before, after }: Border): Tensor {
  if (before >= 0 && after >= 0) return input;
  const [start, end] = [Math.max(-before, 0), Math.max(-after, 0)];
  return input.narrow(dim, start, input.shape[dim] - start - end);
}

/** The part of `padded` that lies inside the borders. */
function interior(padded: Tensor, borders: readonly Border[]): Tensor {
  return borders.reduce((view, { dim, before, after }) => crop(view, { dim, before: -before, after: -after }), padded);
}

/** Its borders are not negative. */
const padOp = defineOp<[input: Tensor, value: number], { borders: readonly Border[] }>({
  name: "pad",
  decompose([input, value], { borders }) {
    const shape = [...input.shape];
    for (const { dim, before, after } of borders) shape[dim] += before + after;
    const output = filledLike(input, value, checkShape("pad", shape));
    interior(output, borders).copy_(input);
    return [output];
  },
  gradient: ([grad], _, { borders }) => [interior(grad, borders)],
});

function padWithValue(input: Tensor, borders: readonly Border[], value: number): Tensor {
  const added = borders.map(({ dim, before, after }) => ({
    dim,
    before: Math.max(before, 0),
    after: Math.max(after, 0),
  }));
  return apply(padOp, [borders.reduce(crop, input), value], { borders: added })[0];
}

/** For each mode, the widest border that it can fill, and where it reads a position that may lie outside [0, size). */
const COPYING_MODES = {
  reflect: {
    limit: (size: number) => size - 1,
    source: (at: number, size: number) => size - 1 - Math.abs(size - 1 - Math.abs(at)),
  },
  replicate: {
    limit: (size: number) => (size > 0 ? Infinity : 0),
    source: (at: number, size: number) => Math.min(Math.max(at, 0), size - 1),
  },
  circular: { limit: (size: number) => size, source: (at: number, size: number) => (at + size) % size },
};

function padByCopying(input: Tensor, border: Border, mode: keyof typeof COPYING_MODES): Tensor {
  // What is cropped away does not wrap around.
  const wraps = mode === "circular";
  const source = wraps ? crop(input, border) : input;
  const [before, after] = [border.before, border.after].map((width) => (wraps ? Math.max(width, 0) : width));
  const [size, rule] = [source.shape[border.dim], COPYING_MODES[mode]];
  if (Math.max(before, after) > rule.limit(size)) {
    throw new RangeError(`pad: a size of ${size} is too small to ${mode}-pad by ${Math.max(before, after)}`);
  }
  const positions = Array.from({ length: checkListable("pad", size + before + after) }, (_, at) =>
    rule.source(at - before, size),
  );
  return takeAlong(source, border.dim, positions);
}

/** Pads by `[before, after]` pairs, the first of which is for the last dimension. A negative width crops. */
export function pad(input: Tensor, widths: readonly number[], options?: PadOptions): Tensor {
  const op = "pad";
  const settings = readOptions(op, options, { mode: "constant", value: 0 });
  const mode = checkChoice(op, "mode", settings.mode, ["constant", "reflect", "replicate", "circular"]);
  const { ndim, shape } = checkTensor(op, input, "the input");
  if (checkIntegers(op, "the padding", widths).length % 2 !== 0 || widths.length > 2 * ndim) {
    throw new RangeError(`${op}: expected at most ${ndim} pairs of widths, got ${formatShape(widths)}`);
  }
  const borders = Array.from({ length: widths.length / 2 }, (_, back) => {
    const [dim, before, after] = [ndim - 1 - back, widths[2 * back], widths[2 * back + 1]];
    // The edge and the mirror image come from the whole input, so one side may crop what the other adds.
    const cropped =
      mode === "replicate" || mode === "reflect" ? -before - after : -Math.min(before, 0) - Math.min(after, 0);
    if (cropped <= shape[dim]) return { dim, before, after };
    throw new RangeError(`${op}: ${formatShape(widths)} crops more than ${formatShape(shape)} has`);
  });
  if (mode === "constant") return padWithValue(input, borders, checkNumber(op, "value", settings.value));
  if (settings.value !== 0) throw new TypeError(`${op}: only the mode "constant" takes a value`);
  return borders.reduce((padded, border) => padByCopying(padded, border, mode), input);
}

/** The widths that `pad` takes, from those before and after each spatial dimension in its own order. */
export function padWidths(before: Shape, after: Shape = before): number[] {
  return before
    .map((width, dim) => [width, after[dim]])
    .reverse()
    .flat();
}

/** `input` with the zeros that a window's padding stands for. */
export function padWithZeros(input: Tensor, { padding, paddingAfter }: WindowOptions): Tensor {
  const widths = padWidths(padding, paddingAfter);
  return widths.some((width) => width > 0) ? pad(input, widths) : input;
}
