// Works out which elements a list of selectors names, by NumPy's rules.

import { broadcastShapes, countElements, formatShape, type Shape, sameShape } from "../../tensor/shape.js";
import type { Tensor } from "../../tensor/tensor.js";
import { flatNonzero, fromEitherEnd } from "../indexing/positions.js";
import { ascending, type ReadSelector, readSelector, type Selector } from "./selectors.js";

/** Positions, or a mask, for the dimensions of a region's view from `dim` on. */
interface Picker {
  readonly dim: number;
  readonly sizes: Shape;
  readonly tensor: Tensor;
}

/** The elements that some selectors name. */
export interface Region {
  /** The input after numbers, slices and new dimensions. Every slice goes forward here. */
  readonly view: Tensor;
  /** The dimensions of `view` whose slice goes backward. */
  readonly reversed: readonly number[];
  readonly pickers: readonly Picker[];
  /** Whether a slice, `"..."` or `null` stands between two pickers, which puts what they pick first. */
  readonly isScattered: boolean;
}

/** How many dimensions `"..."` stands for. */
function countUnnamed(op: string, input: Tensor, selectors: readonly ReadSelector[]): number {
  if (selectors.filter(({ kind }) => kind === "rest").length > 1) {
    throw new RangeError(`${op}: only one selector can be "..."`);
  }
  const named = selectors.reduce((total, { span }) => total + span, 0);
  if (named <= input.ndim) return input.ndim - named;
  throw new RangeError(`${op}: the selectors name ${named} dimensions, but the shape is ${formatShape(input.shape)}`);
}

/** Beside an array, NumPy counts a number as a picker too. */
function arePickersApart(selectors: readonly ReadSelector[]): boolean {
  const picks = selectors.map(({ kind }) => kind === "position" || kind === "positions" || kind === "mask");
  return picks.slice(picks.indexOf(true), picks.lastIndexOf(true)).includes(false);
}

/** Checks the selectors against `input`, and applies those that give a view. */
export function findRegion(op: string, input: Tensor, given: readonly Selector[]): Region {
  const selectors = Array.from(given, (selector) => readSelector(op, selector, input));
  const unnamed = countUnnamed(op, input, selectors);
  const reversed: number[] = [];
  const pickers: Picker[] = [];
  let [view, dim, inputDim] = [input, 0, 0];
  for (const selector of selectors) {
    const size = input.shape[inputDim];
    const place = (): string => `dim ${inputDim} of ${formatShape(input.shape)}`;
    if (selector.kind === "position") {
      const { position } = selector;
      if (position < -size || position >= size)
        throw new RangeError(`${op}: ${position} is out of range for ${place()}`);
      view = view.select(dim, position);
    } else if (selector.kind === "slice") {
      const { start, stop, step } = selector.slice;
      if (start !== null || stop !== null || Math.abs(step) > 1)
        view = view.slice(dim, ascending(selector.slice, size));
      if (step < 0) reversed.push(dim);
      dim++;
    } else if (selector.kind === "positions") {
      pickers.push({ dim: dim++, sizes: [size], tensor: fromEitherEnd(op, selector.tensor, size, place()) });
    } else if (selector.kind === "mask") {
      if (!sameShape(selector.tensor.shape, input.shape.slice(inputDim, inputDim + selector.span))) {
        throw new RangeError(`${op}: a mask of shape ${formatShape(selector.tensor.shape)} does not fit at ${place()}`);
      }
      // A single flag masks a new dimension.
      if (selector.span === 0) view = view.unsqueeze(dim);
      const tensor = selector.span === 0 ? selector.tensor.unsqueeze(0) : selector.tensor;
      pickers.push({ dim, sizes: tensor.shape, tensor });
      dim += tensor.ndim;
    } else if (selector.kind === "new") {
      view = view.unsqueeze(dim++);
    } else {
      dim += unnamed;
      inputDim += unnamed;
    }
    inputDim += selector.span;
  }
  return { view, reversed, pickers, isScattered: arePickersApart(selectors) };
}

/** A region whose pickers have become positions along one dimension. */
export interface MergedRegion {
  /** The region's view, with the picked dimensions side by side. */
  readonly gathered: Tensor;
  /** `gathered` with those dimensions merged into `dim`. It is a copy if their strides allow no view. */
  readonly merged: Tensor;
  readonly dim: number;
  /** A vector of positions along `dim`. */
  readonly positions: Tensor;
  /** The shape of the selection, and the dimensions of it that go backward. */
  readonly shape: Shape;
  readonly reversed: readonly number[];
}

function combinePickers(op: string, pickers: readonly Picker[]): Tensor {
  const lists = pickers.map(({ tensor }) => (tensor.dtype === "bool" ? flatNonzero(tensor) : tensor));
  return lists.reduce((outer, inner, at) => {
    broadcastShapes(op, outer.shape, inner.shape);
    return outer.mul(countElements(pickers[at].sizes)).add(inner);
  });
}

/** Merges the pickers of a region that has some. */
export function mergePickers(op: string, { view, pickers, reversed, isScattered }: Region): MergedRegion {
  const picked = pickers.flatMap(({ dim, sizes }) => sizes.map((_, offset) => dim + offset));
  const others = [...view.shape.keys()].filter((at) => !picked.includes(at));
  const dim = isScattered ? 0 : picked[0];
  const order = others.toSpliced(dim, 0, ...picked);
  const gathered = order.every((from, at) => from === at) ? view : view.permute(order);
  const positions = combinePickers(op, pickers);
  return {
    gathered,
    merged: picked.length === 1 ? gathered : gathered.flatten({ startDim: dim, endDim: dim + picked.length - 1 }),
    dim,
    positions: positions.ndim === 1 ? positions : positions.flatten(),
    shape: gathered.shape.toSpliced(dim, picked.length, ...positions.shape),
    reversed: reversed.map((from) => others.indexOf(from)).map((at) => (at < dim ? at : at + positions.ndim)),
  };
}
