// Reading an image at computed places, as a spatial transformer does.

import { arange, linspace, meshgrid, onesLike, type Shape, stack, type Tensor, where } from "@x/core";
import {
  apply,
  checkChoice,
  checkFloating,
  checkIntegers,
  commonDType,
  countElements,
  defineOp,
  filledLike,
  formatShape,
  inFullPrecision,
  readOptions,
} from "@x/core/internal";
import { checkRank, checkShapeIs } from "../../checks.js";
import { pad } from "./padding.js";

/** The options of `affineGrid`. */
export interface AffineGridOptions {
  /** Whether −1 and 1 are the centres of the corner pixels, rather than their outer edges. Default false. */
  alignCorners?: boolean;
}

/** The options of `gridSample`. */
export interface GridSampleOptions extends AffineGridOptions {
  /** `"bicubic"` is only for two dimensions. Default `"bilinear"`, which in three is trilinear. */
  mode?: "bilinear" | "nearest" | "bicubic";
  /** What lies outside the input. Default `"zeros"`. */
  paddingMode?: "zeros" | "border" | "reflection";
}

type Settings = Required<GridSampleOptions>;

/** A pixel that each place reads, and its share. Both are floats. */
interface Tap {
  pixel: Tensor;
  weight: Tensor;
}

function reflect(place: Tensor, low: number, high: number): Tensor {
  const span = high - low;
  if (span === 0) return place.mul(0);
  const phase = place
    .sub(low)
    .abs()
    .fmod(2 * span);
  return where(phase.lt(span), phase, phase.neg().add(2 * span)).add(low);
}

function bringInside(place: Tensor, size: number, { paddingMode, alignCorners }: Settings): Tensor {
  if (paddingMode === "zeros") return place;
  const margin = alignCorners ? 0 : 0.5;
  const folded = paddingMode === "reflection" ? reflect(place, -margin, size - 1 + margin) : place;
  // Unlike `clamp`, this gives no gradient on the border itself.
  return folded.maskedFill(folded.le(0), 0).maskedFill(folded.ge(size - 1), size - 1);
}

/** Keys' cubic kernel with a = −0.75, at a distance of at most 1 and at one from 1 to 2. */
const nearWeight = (distance: Tensor): Tensor => distance.mul(1.25).sub(2.25).mul(distance.square()).add(1);
const farWeight = (distance: Tensor): Tensor => distance.sub(1).mul(distance.sub(2).square()).mul(-0.75);

/** The taps along one axis, for coordinates that run from −1 to 1 over its `size` pixels. */
function tapsAlong(coordinate: Tensor, size: number, settings: Settings): Tap[] {
  const shifted = coordinate.add(1);
  const unbounded = settings.alignCorners ? shifted.mul((size - 1) / 2) : shifted.mul(size / 2).sub(0.5);
  const place = settings.mode === "bicubic" ? unbounded : bringInside(unbounded, size, settings);
  // A weight of 1 that depends on the place gives the grid its gradient of zeros.
  if (settings.mode === "nearest") return [{ pixel: place.detach().round(), weight: place.sign().mul(0).add(1) }];
  const before = place.detach().floor();
  const past = place.sub(before);
  const short = past.neg().add(1);
  if (settings.mode === "bilinear") return [short, past].map((weight, at) => ({ pixel: before.add(at), weight }));
  const weights = [farWeight(past.add(1)), nearWeight(past), nearWeight(short), farWeight(short.add(1))];
  return weights.map((weight, at) => ({ pixel: bringInside(before.add(at - 1), size, settings), weight }));
}

/** A tap of all the axes so far, whose pixel is counted row by row. */
interface Corner {
  position: Tensor;
  isOutside: Tensor;
  weight: Tensor;
}

function cornersOf(places: Tensor, space: Shape, settings: Settings): Corner[] {
  // The grid lists x first, which is the last dimension.
  const axes = places
    .unbind(-1)
    .reverse()
    .map((coordinate, axis) =>
      tapsAlong(coordinate, space[axis], settings).map(({ pixel, weight }) => {
        const isOutside = pixel.ge(0).logicalAnd(pixel.lt(space[axis])).logicalNot();
        return { position: pixel.maskedFill(isOutside, 0).to("int64"), isOutside, weight };
      }),
    );
  return axes.reduce((corners, taps, axis) =>
    corners.flatMap((corner) =>
      taps.map((tap) => ({
        position: corner.position.mul(space[axis]).add(tap.position),
        isOutside: corner.isOutside.logicalOr(tap.isOutside),
        weight: corner.weight.mul(tap.weight),
      })),
    ),
  );
}

const gridSampleOp = defineOp<[input: Tensor, grid: Tensor], Settings>({
  name: "gridSample",
  decompose([input, grid], settings) {
    const [batch, channels, ...space] = input.shape;
    const outputSpace = grid.shape.slice(1, -1);
    const [area, count] = [countElements(space), countElements(outputSpace)];
    // Each channel becomes one row over the whole batch, which ends with a zero for the taps that lie outside.
    const rows = pad(input.transpose(0, 1).reshape([channels, batch * area]), [0, 1]);
    const starts = arange(batch, { device: input.device }).mul(area).unsqueeze(1);
    let sums = filledLike(input, 0, []);
    for (const { position, isOutside, weight } of cornersOf(
      grid.reshape([batch, count, space.length]),
      space,
      settings,
    )) {
      const columns = position.add(starts).maskedFill(isOutside, batch * area);
      sums = sums.addcmul(rows.indexSelect(1, columns.flatten()), weight.flatten());
    }
    return [
      sums
        .view([channels, batch, ...outputSpace])
        .transpose(0, 1)
        .contiguous(),
    ];
  },
  gradient: "decomposed",
});

/**
 * Reads [N, C, H, W] at the places (x, y) of a grid [N, H′, W′, 2], or [N, C, D, H, W] at those of [N, D′, H′, W′, 3].
 * Each coordinate runs from −1 to 1 across the input.
 */
export function gridSample(input: Tensor, grid: Tensor, options?: GridSampleOptions): Tensor {
  const op = "gridSample";
  const settings = readOptions(op, options, { mode: "bilinear", paddingMode: "zeros", alignCorners: false });
  const [batch, , ...space] = checkRank(op, "the input", checkFloating(op, input), 4, 5).shape;
  checkChoice(op, "mode", settings.mode, ["bilinear", "nearest", ...(space.length === 2 ? ["bicubic"] : [])]);
  checkChoice(op, "paddingMode", settings.paddingMode, ["zeros", "border", "reflection"]);
  const outputSpace = checkRank(op, "the grid", grid, input.ndim).shape.slice(1, -1);
  commonDType(op, input, checkShapeIs(op, "the grid", grid, [batch, ...outputSpace, space.length]));
  if (space.includes(0)) throw new RangeError(`${op}: the input ${formatShape(input.shape)} has no pixels`);
  return inFullPrecision(input, (wide) => apply(gridSampleOp, [wide, grid.to(wide.dtype)], settings)[0]);
}

/** The grid for `gridSample` that the affine maps [N, 2, 3] or [N, 3, 4] give, for an output of the shape `size`. */
export function affineGrid(theta: Tensor, size: Shape, options?: AffineGridOptions): Tensor {
  const op = "affineGrid";
  const { alignCorners } = readOptions(op, options, { alignCorners: false });
  const [batch, , ...space] = checkIntegers(op, "size", size, 1);
  if (space.length !== 2 && space.length !== 3) {
    throw new RangeError(`${op}: size must be [N, C, H, W] or [N, C, D, H, W], got ${formatShape(size)}`);
  }
  checkShapeIs(op, "theta", checkFloating(op, theta, "theta"), [batch, space.length, space.length + 1]);
  return inFullPrecision(theta, (maps) => {
    const axes = space.map((count) => {
      const reach = alignCorners && count > 1 ? 1 : (count - 1) / count;
      return linspace(-reach, reach, count, { dtype: maps.dtype, device: maps.device });
    });
    const coordinates = meshgrid(axes).reverse();
    const points = stack([...coordinates, onesLike(coordinates[0])], -1).view([-1, space.length + 1]);
    return points.matmul(maps.transpose(1, 2)).view([batch, ...space, space.length]);
  });
}
