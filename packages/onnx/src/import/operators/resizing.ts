import { type Tensor, tensor } from "@x/core";
import { accumulatorType, checkInteger, normalizeDim } from "@x/core/internal";
import { gridSample } from "@x/nn/functional";
import { numbersOr } from "../host-values.js";
import type { NodeReader } from "../node-reader.js";
import { type OperatorTable, operator } from "../operator.js";
import { type Axis, COORDINATES, clampIndex, type Filter, ROUNDINGS, tapsAt } from "./resampling.js";

/** The positions along an axis are listed on the host. */
const MAX_SIZE = 2 ** 22;
const GRID_MODES = {
  linear: "bilinear",
  bilinear: "bilinear",
  nearest: "nearest",
  cubic: "bicubic",
  bicubic: "bicubic",
} as const;

const keysOf = <Table extends object>(table: Table) => Object.keys(table) as (keyof Table & string)[];

/** How one axis is resized. */
interface Method {
  readonly coordinates: keyof typeof COORDINATES;
  /** The filter, or else the way to the nearest element. */
  readonly pick: Filter | ((position: number, axis: Axis) => number);
  readonly extrapolation: number;
}

function resizeAxis(x: Tensor, dim: number, axis: Axis, { coordinates, pick, extrapolation }: Method): Tensor {
  const length = checkInteger("Resize", "each size", axis.outputSize, 0);
  if (length > MAX_SIZE) throw new RangeError(`a size of ${length} is above the limit of ${MAX_SIZE}`);
  // A scale such as 1/3 is rounded, and must not move a position that lies on an element to just before it.
  const positions = Array.from({ length }, (_, at) => Math.fround(COORDINATES[coordinates](at, axis)));
  if (length === axis.inputSize && positions.every((position, at) => position === at)) return x;

  const { device } = x;
  const along = { shape: [length, ...x.shape.slice(dim + 1).fill(1)], device };
  const take = (indices: number[]): Tensor => x.indexSelect(dim, tensor(indices, { dtype: "int64", device }));
  const resized =
    typeof pick === "function"
      ? take(positions.map((position) => clampIndex(pick(position, axis), axis)))
      : tapsAt(positions, axis, pick)
          .map(({ indices, weights }) => take(indices).mul(tensor(weights, { ...along, dtype: x.dtype })))
          .reduce((sum, term) => sum.add(term));
  if (coordinates !== "tf_crop_and_resize") return resized;
  const isOutside = positions.map((position) => position < 0 || position > axis.inputSize - 1);
  return resized.maskedFill(tensor(isOutside, { ...along, dtype: "bool" }), extrapolation);
}

function resize(x: Tensor, axes: ReadonlyMap<number, Axis>, method: Method): Tensor {
  const isBlended = typeof method.pick !== "function";
  if (isBlended && !x.isFloatingPoint()) throw new TypeError(`blending ${x.dtype} elements is not supported`);
  let resized = isBlended ? x.to(accumulatorType(x.dtype)) : x;
  for (const [dim, axis] of axes) resized = resizeAxis(resized, dim, axis, method);
  return resized.to(x.dtype);
}

function readMethod(node: NodeReader): Method {
  const mode = node.choice("mode", ["nearest", "linear", "cubic"]);
  const cubicCoefficient = node.float("cubic_coeff_a", -0.75);
  const filter = {
    cubicCoefficient: mode === "cubic" ? cubicCoefficient : null,
    antialias: node.flag("antialias"),
    excludesOutside: node.flag("exclude_outside"),
  };
  // Before operator set 11, the way to the input was fixed.
  const isOld = node.opset < 11;
  const rounding = isOld
    ? (position: number, { scale }: Axis) => (scale < 1 ? Math.ceil(position) : Math.floor(position))
    : ROUNDINGS[node.choice("nearest_mode", keysOf(ROUNDINGS))];
  return {
    coordinates: isOld ? "asymmetric" : node.choice("coordinate_transformation_mode", keysOf(COORDINATES)),
    pick: mode === "nearest" ? rounding : filter,
    extrapolation: node.float("extrapolation_value", 0),
  };
}

const resizeOperator = operator("x #roi? #scales? #sizes?", (node) => {
  const method = readMethod(node);
  const axes = node.ints("axes");
  const policy = node.choice("keep_aspect_ratio_policy", ["stretch", "not_larger", "not_smaller"]);
  const fixedScales = node.optional("floats", "scales") ?? [];
  return ([x, ...given]) => {
    const lists = [0, 1, 2].map((index) => numbersOr(given[index], []));
    const [roi, scales, sizes] = node.opset < 11 ? [[], given[0] ? lists[0] : fixedScales, []] : lists;
    const dims = (axes ?? [...x.shape.keys()]).map((axis) => normalizeDim("Resize", axis, x.ndim));
    if (scales.length + sizes.length !== dims.length || (scales.length > 0 && sizes.length > 0)) {
      throw new RangeError(`expected either scales or sizes, one for each of ${dims.length} axes`);
    }
    const ratios = sizes.map((size, index) => size / x.shape[dims[index]]);
    const sharedRatio = { stretch: undefined, not_larger: Math.min(...ratios), not_smaller: Math.max(...ratios) }[
      policy
    ];
    const plans = dims.map((dim, index): [number, Axis] => {
      const inputSize = x.shape[dim];
      const scale = scales[index] ?? sharedRatio ?? ratios[index];
      const outputSize = scales.length > 0 ? Math.floor(Math.fround(inputSize * scale)) : Math.round(inputSize * scale);
      // ONNX aligns the length before it is rounded down, and PyTorch, whose files mean what it computes, after.
      const alignedSize = scales.length > 0 && !node.isFromPyTorch ? inputSize * scale : outputSize;
      return [
        dim,
        { inputSize, outputSize, scale, alignedSize, start: roi[index] ?? 0, end: roi[index + dims.length] ?? 1 },
      ];
    });
    return resize(x, new Map(plans), method);
  };
});

/** Operators that sample an image at other positions. */
export const RESIZING: OperatorTable = {
  Resize: resizeOperator,
  Upsample: resizeOperator,
  GridSample: operator("x grid", (node) => {
    const options = {
      mode: GRID_MODES[node.choice("mode", keysOf(GRID_MODES))],
      paddingMode: node.choice("padding_mode", ["zeros", "border", "reflection"]),
      alignCorners: node.flag("align_corners"),
    };
    return ([x, grid]) => gridSample(x, grid.to(x.dtype), options);
  }),
};
