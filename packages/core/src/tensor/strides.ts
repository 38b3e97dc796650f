import { contiguousStrides, countElements, type Shape } from "./shape.js";

/** Where a tensor's elements lie in its storage. */
export interface Layout {
  readonly shape: Shape;
  readonly strides: Shape;
  readonly offset: number;
}

/** Whether the elements lie in row-major order with no gaps. */
export function isRowMajor({ shape, strides }: Layout): boolean {
  for (let dim = shape.length - 1, expected = 1; dim >= 0; expected *= shape[dim--]) {
    if (shape[dim] !== 1 && strides[dim] !== expected) return shape.includes(0);
  }
  return true;
}

/** The distance from the first element to just past the last. */
export function extent({ shape, strides }: Layout): number {
  return shape.includes(0) ? 0 : shape.reduce((end, size, dim) => end + (size - 1) * strides[dim], 1);
}

/** Whether a dimension repeats one element, as after `expand`. */
export function isExpanded({ shape, strides }: Layout): boolean {
  return strides.some((stride, dim) => stride === 0 && shape[dim] > 1) && !shape.includes(0);
}

/** Whether two positions might share an element. False is certain; true is cautious. */
export function mayOverlap({ shape, strides }: Layout): boolean {
  const dims = [...shape.keys()].filter((dim) => shape[dim] > 1).sort((a, b) => strides[a] - strides[b]);
  let covered = 1;
  for (const dim of dims) {
    if (strides[dim] < covered) return true;
    covered += (shape[dim] - 1) * strides[dim];
  }
  return false;
}

/** Strides that show the same elements in the same order as `target`, or null if that needs a copy. */
export function reshapeStrides(layout: Layout, target: Shape): Shape | null {
  if (isRowMajor(layout) || countElements(target) === 0) return contiguousStrides(target);
  // Merge neighbours into evenly strided runs. Each run must then split into whole target dimensions.
  const runs: { size: number; stride: number }[] = [];
  for (const [dim, size] of layout.shape.entries()) {
    if (size === 1) continue;
    const stride = layout.strides[dim];
    const outer = runs.at(-1)?.stride === size * stride ? runs.pop() : undefined;
    runs.push({ size: size * (outer?.size ?? 1), stride });
  }
  const strides = new Array<number>(target.length);
  let run = { size: 1, stride: 1 };
  for (let dim = target.length - 1; dim >= 0; dim--) {
    if (run.size === 1) run = runs.pop() ?? run;
    if (run.size % target[dim] !== 0) return null;
    strides[dim] = run.stride;
    run = { size: run.size / target[dim], stride: run.stride * target[dim] };
  }
  return strides;
}
