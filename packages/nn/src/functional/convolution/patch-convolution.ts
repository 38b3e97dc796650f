import type { Tensor } from "@x/core";
import type { PatchMatching } from "@x/core/internal";
import {
  accumulatorType,
  apply,
  checkFloating,
  checkInteger,
  checkRange,
  commonDType,
  formatShape,
  inFullPrecision,
  patchConvolutionOp,
  perChannel,
  readOptions,
  windowCounts,
} from "@x/core/internal";
import { checkRank, checkShapeIs } from "../../checks.js";
import { padWithZeros } from "../indexing/padding.js";
import { withBatch } from "../spatial.js";
import { type BiasOption, type ConvGeometry, GEOMETRY_DEFAULTS, resolveGeometry } from "./convolution.js";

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

/** The default of `eps`. */
export const PATCH_EPS = 1e-14;

const DEFAULTS = { bias: null, ...GEOMETRY_DEFAULTS, eps: PATCH_EPS };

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
  matching: PatchMatching,
): Tensor {
  const [filters, , ...kernelSize] = checkRank(op, "the weight", weight, 4).shape;
  const geometry = resolveGeometry(op, kernelSize, given);
  const { stride, dilation } = geometry;
  checkRange(op, "eps", matching.eps, 0);
  const dtype = accumulatorType(commonDType(op, checkFloating(op, input), weight, bias));
  if (bias) checkShapeIs(op, "the bias", bias, [filters]);
  return withBatch(op, input, 2, (batch) => {
    checkChannels(op, batch, weight, checkInteger(op, "groups", geometry.groups, 1));
    const size = windowCounts(op, batch.shape, kernelSize, geometry);
    return inFullPrecision(padWithZeros(batch, geometry), (padded) => {
      const [output] = apply(patchConvolutionOp, [padded, weight.to(dtype)], {
        ...matching,
        kernelSize,
        stride,
        dilation,
        size,
      });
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
