import { cat, type Tensor } from "@x/core";
import { countElements, formatShape, normalizeDim } from "@x/core/internal";
import { numbersOf, numbersOr } from "../host-values.js";
import type { NodeReader } from "../node-reader.js";
import { type OperatorTable, operator, plain } from "../operator.js";

/** `x` as a matrix whose columns are the dimensions from `axis` on. */
export function asMatrix(x: Tensor, axis: number): Tensor {
  if (Math.abs(axis) > x.ndim) throw new RangeError(`axis ${axis} is out of range for ${formatShape(x.shape)}`);
  return x.reshape([countElements(x.shape.slice(0, axis)), countElements(x.shape.slice(axis))]);
}

function sliceAlong(x: Tensor, dim: number, start: number, end: number, step: number): Tensor {
  const size = x.shape[dim];
  const clamp = (bound: number, low: number, high: number): number =>
    Math.min(Math.max(bound < 0 ? bound + size : bound, low), high);
  const stride = Math.min(Math.abs(step), Number.MAX_SAFE_INTEGER);
  if (step >= 0) return x.slice(dim, { start: clamp(start, 0, size), stop: clamp(end, 0, size), step: stride });
  const covered = x.slice(dim, { start: clamp(end, -1, size - 1) + 1, stop: clamp(start, 0, size - 1) + 1 });
  return covered.flip([dim]).slice(dim, { step: stride });
}

function evenSizes(total: number, count: number): number[] {
  const size = Math.ceil(total / count);
  return Array.from({ length: count }, (_, index) => Math.max(0, Math.min(size, total - index * size)));
}

function readBlocks(node: NodeReader): { block: number; isDepthFirst: boolean } {
  return { block: node.required("int", "blocksize"), isDepthFirst: node.choice("mode", ["DCR", "CRD"]) === "DCR" };
}

/** Operators that change a tensor's shape, or cut and join tensors. */
export const VIEWS: OperatorTable = {
  Reshape: operator("x #shape", (node) => {
    const keepsZero = node.flag("allowzero");
    return ([x, shape]) => x.reshape(numbersOf(shape).map((size, dim) => (size || keepsZero ? size : x.shape[dim])));
  }),
  Flatten: operator("x", (node) => {
    const axis = node.int("axis", 1);
    return ([x]) => asMatrix(x, axis);
  }),
  Squeeze: operator("x #axes?", (node) => {
    const fixed = node.ints("axes");
    return ([x, axes]) => {
      const dims = numbersOr(axes, fixed);
      const wide = dims?.find((dim) => x.shape.at(dim) !== 1);
      if (wide !== undefined) throw new RangeError(`axis ${wide} of ${formatShape(x.shape)} does not have size 1`);
      return x.squeeze(dims);
    };
  }),
  Unsqueeze: operator("x #axes?", (node) => {
    const fixed = node.opset < 13 ? node.required("ints", "axes") : [];
    return ([x, axes]) => {
      const given = numbersOr(axes, fixed);
      const dims = given.map((axis) => normalizeDim("Unsqueeze", axis, x.ndim + given.length));
      return x.reshape(dims.sort((a, b) => a - b).reduce((shape, dim) => shape.toSpliced(dim, 0, 1), x.shape));
    };
  }),
  Transpose: operator("x", (node) => {
    const order = node.ints("perm");
    return ([x]) => x.permute(order ?? [...x.shape.keys()].reverse());
  }),
  Expand: plain("x #shape", (x, shape) => {
    const sizes = numbersOf(shape);
    const padded = [...new Array<number>(Math.max(x.ndim - sizes.length, 0)).fill(1), ...sizes];
    return x.expand(padded.map((size, dim) => (size === 1 ? (x.shape[dim + x.ndim - padded.length] ?? 1) : size)));
  }),
  Tile: plain("x #repeats", (x, repeats) => x.repeat(numbersOf(repeats))),
  Concat: operator("x...", (node) => {
    const axis = node.required("int", "axis");
    return (parts) => cat(parts, axis);
  }),
  Split: operator(
    "x #split?",
    (node) => {
      const axis = node.int("axis", 0);
      const fixed = node.ints("split");
      const count = node.int("num_outputs", node.outputCount);
      return ([x, split]) => {
        const sizes = numbersOr(split, fixed) ?? evenSizes(x.shape[normalizeDim("Split", axis, x.ndim)], count);
        if (sizes.length < node.outputCount) throw new RangeError(`${sizes.length} parts are too few for its outputs`);
        return x.split(sizes, axis);
      };
    },
    Infinity,
  ),
  Slice: operator("x #starts? #ends? #axes? #steps?", (node) => {
    const fixed = ["starts", "ends", "axes"].map((name) => node.ints(name));
    return ([x, ...given]) => {
      const [starts, ends, axes, steps] = [0, 1, 2, 3].map((index) => numbersOr(given[index], fixed[index]));
      if (!starts || !ends || [ends, axes, steps].some((list) => list && list.length !== starts.length)) {
        throw new RangeError("starts, ends, axes and steps must be lists of one length");
      }
      return starts.reduce<Tensor>((part, start, index) => {
        const dim = normalizeDim("Slice", axes?.[index] ?? index, x.ndim);
        return sliceAlong(part, dim, start, ends[index], steps?.[index] ?? 1);
      }, x);
    };
  }),
  DepthToSpace: operator("x", (node) => {
    const { block, isDepthFirst } = readBlocks(node);
    return ([x]) => {
      const [batch, depth, height, width] = x.shape;
      const channels = depth / block ** 2;
      const blocks = isDepthFirst
        ? x.unflatten(1, [block, block, channels]).permute([0, 3, 4, 1, 5, 2])
        : x.unflatten(1, [channels, block, block]).permute([0, 1, 4, 2, 5, 3]);
      return blocks.reshape([batch, channels, height * block, width * block]);
    };
  }),
  SpaceToDepth: operator("x", (node) => {
    const { block, isDepthFirst } = readBlocks(node);
    return ([x]) => {
      const blocks = x.unflatten(3, [-1, block]).unflatten(2, [-1, block]);
      return blocks.permute(isDepthFirst ? [0, 3, 5, 1, 2, 4] : [0, 1, 3, 5, 2, 4]).flatten({ startDim: 1, endDim: 3 });
    };
  }),
};
