import type { Shape, Tensor } from "@x/core";
import {
  accumulatorType,
  allocateLike,
  canFuse,
  checkFloating,
  checkInteger,
  checkRange,
  commonDType,
  denseOperand,
  formatShape,
  kernel,
  readOptions,
  record,
  windowCounts,
} from "@x/core/internal";
import { checkRank, checkShapeIs } from "../../checks.js";
import { inFullPrecision } from "../precision.js";
import { perChannel, withBatch } from "../spatial.js";
import { type BiasOption, type ConvGeometry, GEOMETRY_DEFAULTS, resolveGeometry } from "./convolution.js";
import { imageByImage, type PatchWindow, padWithZeros, viewPatches } from "./patches.js";

/** The options of `normConv2d`. */
export interface NormConvOptions extends ConvGeometry, BiasOption {
  /** Added to the variance of each patch. Default 1e-14. */
  eps?: number;
}

/** The options of `add2d`. */
export interface AdderOptions extends NormConvOptions {
  /** Whether to normalise each patch first, as `normConv2d` does. Default false. */
  normalizeSlices?: boolean;
}

/** How a patch meets a filter. */
interface Matching {
  /** The negated L1 distance, or else the dot product. */
  isDistance: boolean;
  isNormalized: boolean;
  eps: number;
}

/** The default of `eps`. */
export const PATCH_EPS = 1e-14;

const DEFAULTS = { bias: null, ...GEOMETRY_DEFAULTS, eps: PATCH_EPS };

type Operands = [grad: Tensor | null, input: Tensor, weight: Tensor];
type Settings = [stride: Shape, dilation: Shape, isDistance: boolean, isNormalized: boolean, eps: number];

const [outputKernel, inputKernel, weightKernel] = ["", "InputGradient", "WeightGradient"].map((result) =>
  kernel<[...Operands, ...Settings]>(`patchConvolution${result}`),
);

function fused(op: string, input: Tensor, weight: Tensor, shape: Shape, settings: Settings): Tensor {
  const run = (fill: typeof outputKernel, resultShape: Shape, grad: Tensor | null): Tensor => {
    const result = allocateLike(input, resultShape);
    fill(result, grad, denseOperand(input), denseOperand(weight), ...settings);
    return result;
  };
  return record(run(outputKernel, shape, null), {
    name: op,
    inputs: [input, weight],
    saved: [input, weight],
    backward(strided, needs) {
      const grad = denseOperand(strided);
      return [needs[0] && run(inputKernel, input.shape, grad), needs[1] && run(weightKernel, weight.shape, grad)];
    },
  });
}

function normalize(patches: Tensor, eps: number): Tensor {
  // Measured from its first element, a flat patch is exactly 0, and no rounding error gets blown up by 1/√eps.
  const shifted = patches.sub(patches.narrow(-1, 0, 1).detach());
  const centered = shifted.sub(shifted.mean({ dim: -1, keepdim: true }));
  return centered.mul(centered.square().mean({ dim: -1, keepdim: true }).add(eps).rsqrt());
}

function composed(input: Tensor, weight: Tensor, window: PatchWindow, matching: Matching): Tensor {
  const view = viewPatches(input, window);
  const [batch, channels, rows, columns] = view.shape;
  const [groups, size] = [channels / weight.shape[1], weight.numel() / weight.shape[0]];
  const byGroup = view.unflatten(1, [groups, weight.shape[1]]).movedim(2, 4);
  const raw = byGroup.reshape([batch, groups, rows * columns, size]);
  const patches = matching.isNormalized ? normalize(raw, matching.eps) : raw;
  const filters = weight.reshape([groups, -1, size]);
  const output = matching.isDistance
    ? patches.unsqueeze(2).sub(filters.unsqueeze(2)).abs().sum(-1).neg()
    : filters.matmul(patches.transpose(2, 3));
  return output.reshape([batch, weight.shape[0], rows, columns]);
}

function checkChannels(op: string, input: Tensor, weight: Tensor, groups: number): void {
  const [filters, channels] = weight.shape;
  if (filters * channels > 0 && filters % groups === 0 && input.shape[1] === channels * groups) return;
  const shapes = `an input of ${formatShape(input.shape)} does not fit a weight of ${formatShape(weight.shape)}`;
  throw new RangeError(`${op}: ${shapes}${groups > 1 ? ` in ${groups} groups` : ""}`);
}

/** Matches each patch of [N, C, H, W] with each filter of its group. `op` names errors. */
export function patchConvolution(
  op: string,
  input: Tensor,
  weight: Tensor,
  { bias, ...given }: Required<ConvGeometry & BiasOption>,
  matching: Matching,
): Tensor {
  const [filters, , ...kernelSize] = checkRank(op, "the weight", weight, 4).shape;
  const geometry = resolveGeometry(op, kernelSize, given);
  const { stride, dilation } = geometry;
  const settings: Settings = [stride, dilation, matching.isDistance, matching.isNormalized, matching.eps];
  checkRange(op, "eps", matching.eps, 0);
  const dtype = accumulatorType(commonDType(op, checkFloating(op, input), weight, bias));
  if (bias) checkShapeIs(op, "the bias", bias, [filters]);
  const plain = imageByImage(op, "shared", (x, w) => composed(x, w, { kernelSize, stride, dilation }, matching));
  return withBatch(op, input, 2, (batch) => {
    checkChannels(op, batch, weight, checkInteger(op, "groups", geometry.groups, 1));
    const shape = [batch.shape[0], filters, ...windowCounts(op, batch.shape, kernelSize, geometry)];
    return inFullPrecision(padWithZeros(batch, geometry), (padded) => {
      const wide = weight.to(dtype);
      const output = canFuse("patchConvolution", padded)
        ? fused(op, padded, wide, shape, settings)
        : plain(padded, wide);
      return bias ? output.add_(perChannel(bias, output)) : output;
    });
  });
}

/**
 * A convolution of [N, C, H, W] in which each patch u, all that one filter sees at one position, is first turned into
 * (u − mean) / √(variance + eps).
 */
export function normConv2d(input: Tensor, weight: Tensor, options?: NormConvOptions): Tensor {
  const { eps, ...settings } = readOptions("normConv2d", options, DEFAULTS);
  return patchConvolution("normConv2d", input, weight, settings, { isDistance: false, isNormalized: true, eps });
}

/** bias − Σ|u − filter| for each patch u of [N, C, H, W]. Its gradient is the true one, not a surrogate. */
export function add2d(input: Tensor, weight: Tensor, options?: AdderOptions): Tensor {
  const { eps, normalizeSlices, ...settings } = readOptions("add2d", options, { ...DEFAULTS, normalizeSlices: false });
  return patchConvolution("add2d", input, weight, settings, { isDistance: true, isNormalized: normalizeSlices, eps });
}
