// Picks the inference kernel for a convolution of channels-last images.

import type { Shape } from "../../tensor/shape.js";
import type { Argument, Node, Value } from "../graph.js";
import type { ImageWindow } from "../inference/layers.js";
import {
  depthwiseConvolutionOp,
  NO_EPILOGUE,
  packedConvolutionOp,
  padImagesOp,
  winogradConvolutionOp,
} from "../inference/layers.js";
import { packWinogradOp, panelsFor } from "../inference/packing.js";
import { packFilters } from "./pack-products.js";
import type { Rewriter } from "./rewriter.js";
import { suitsKernels, tracedNames } from "./rewriter.js";

/** With fewer channels or filters, the transforms cost more than Winograd's method saves. */
const WINOGRAD_CHANNELS = 16;
/** A weight that comes from memory takes as long as multiplying it with this many rows. */
const ROWS_FOR_A_FETCH = 20;

interface Geometry extends Omit<ImageWindow, "shape" | "kernelSize"> {
  readonly groups: number;
}

const isDepthwise = (weight: Value, { groups }: Geometry): boolean =>
  groups === weight.shape[0] && weight.shape[1] === 1;

/** Whether one of the kernels takes this `convolution` node. */
export function hasInferenceKernel(rewriter: Rewriter, { inputs, attributes }: Node): boolean {
  const [input, weight, bias] = inputs as Value[];
  const geometry = attributes as Geometry;
  const isConstant = rewriter.isConstant(weight) && rewriter.isConstant(bias);
  const isGrouped = geometry.groups > 1 && !isDepthwise(weight, geometry);
  return input.shape.length === 4 && suitsKernels(input) && suitsKernels(weight) && isConstant && !isGrouped;
}

/** The side of the tiles with which a layer is fastest, where 1 is the direct sum. Larger tiles mean more weights. */
function tileSideFor(channels: number, { shape, kernelSize, stride, dilation }: ImageWindow): 1 | 2 | 4 {
  const [batch, height, width, filters] = shape;
  const isPlain = kernelSize.every((size) => size === 3) && [...stride, ...dilation].every((step) => step === 1);
  if (!isPlain || Math.min(channels, filters) < WINOGRAD_CHANNELS) return 1;
  const costOf = (side: number): number =>
    (side + 2) ** 2 * Math.max(ROWS_FOR_A_FETCH, batch * Math.ceil(height / side) * Math.ceil(width / side));
  return ([1, 2, 4] as const).reduce((best, side) => (costOf(side) < costOf(best) ? side : best));
}

/** `images` with zeros wherever a window reaches past them. */
function padded(rewriter: Rewriter, images: Value, window: ImageWindow): Value {
  const { kernelSize, stride, padding, dilation } = window;
  const sizes = [0, 1].map((axis) => {
    const reach = (window.shape[axis + 1] - 1) * stride[axis] + (kernelSize[axis] - 1) * dilation[axis] + 1;
    return Math.max(reach, padding[axis] + images.shape[axis + 1]);
  });
  if (sizes.every((size, axis) => size === images.shape[axis + 1])) return images;
  const shape = images.shape.toSpliced(1, 2, ...sizes);
  return rewriter.add({ op: padImagesOp, inputs: [images], attributes: { shape, padding } }, images, shape);
}

/** Adds what a `convolution` node becomes on channels-last `images`, and gives its result of `shape`. */
export function addConvolution(rewriter: Rewriter, node: Node, images: Value, shape: Shape): Value {
  const [, weight, bias] = node.inputs as [Value, Value, Argument];
  const geometry = node.attributes as Geometry;
  const { stride, padding, dilation } = geometry;
  const attributes = { shape, kernelSize: weight.shape.slice(2), stride, padding, dilation, ...NO_EPILOGUE };
  const add = (op: typeof packedConvolutionOp, input: Value, weights: Value): Value =>
    rewriter.add({ op, inputs: [input, weights, bias, null], attributes, fused: tracedNames(node) }, images, shape);

  const [filters, channels] = weight.shape;
  if (isDepthwise(weight, geometry)) {
    const taps = rewriter.permute(rewriter.reshape(weight, weight.shape.toSpliced(1, 1)), [1, 2, 0]);
    return add(depthwiseConvolutionOp, images, taps);
  }
  const side = tileSideFor(channels, attributes);
  if (side === 1) return add(packedConvolutionOp, padded(rewriter, images, attributes), packFilters(rewriter, weight));
  const { panels, width } = panelsFor(filters);
  const packing = { op: packWinogradOp, inputs: [weight], attributes: { side } };
  return add(winogradConvolutionOp, images, rewriter.add(packing, weight, [panels, (side + 2) ** 2, channels, width]));
}
