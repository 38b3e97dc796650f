import type { Tensor } from "@x/core";
import { checkFloating, checkNumber, countElements, inFullPrecision, readOptions } from "@x/core/internal";
import type { Sizes } from "../spatial.js";
import { type PoolWindow, readAvgPool, runAvgPool, runMaxPool } from "./pooling.js";

/** The options of power-average pooling. */
export interface LPPoolOptions {
  /** Default: the size of the window. */
  stride?: Sizes;
  /** Lets a last window hang over the end. Default false. */
  ceilMode?: boolean;
}

/** Checked arguments of power-average pooling. */
export interface LPPoolSettings extends Omit<PoolWindow, "padding"> {
  readonly normType: number;
}

/** Fills in and checks the arguments of power-average pooling over `rank` dimensions. */
export function readLPPool(
  op: string,
  rank: number,
  normType: number,
  size: Sizes,
  options?: LPPoolOptions,
): LPPoolSettings {
  if (!checkNumber(op, "normType", normType)) throw new RangeError(`${op}: normType must not be ${normType}`);
  const given = readOptions(op, options, { stride: undefined, ceilMode: false });
  const { kernelSize, stride, ceilMode } = readAvgPool(op, rank, size, given);
  return { normType, kernelSize, stride, ceilMode };
}

/** Power-average pooling of a batch or of one sample. */
export function runLPPool(
  op: string,
  input: Tensor,
  { normType, kernelSize, stride, ceilMode }: LPPoolSettings,
): Tensor {
  const window = { kernelSize, stride, ceilMode, padding: kernelSize.map(() => 0) };
  return inFullPrecision(checkFloating(op, input), (x) => {
    if (!Number.isFinite(normType)) {
      const sign = Math.sign(normType);
      const settings = { ...window, dilation: kernelSize.map(() => 1), returnIndices: false };
      return (runMaxPool(op, x.abs().mul(sign), settings) as Tensor).mul(sign);
    }
    const means = runAvgPool(op, x.pow(normType), { ...window, countIncludePad: true, divisorOverride: undefined });
    // The root is infinitely steep at 0, so a window of zeros passes no gradient on.
    const sums = means.mul(countElements(kernelSize));
    return sums.maskedFill(sums.eq(0), 0).pow(1 / normType);
  });
}

function lpPoolOf(rank: number) {
  const op = `lpPool${rank}d`;
  return (input: Tensor, normType: number, kernelSize: Sizes, options?: LPPoolOptions): Tensor =>
    runLPPool(op, input, readLPPool(op, rank, normType, kernelSize, options));
}

/** (Σ xᵖ)^(1/p) over each window of [N, C, L], where p is `normType`. */
export const lpPool1d = lpPoolOf(1);
/** (Σ xᵖ)^(1/p) over each window of [N, C, H, W], where p is `normType`. */
export const lpPool2d = lpPoolOf(2);
/** (Σ xᵖ)^(1/p) over each window of [N, C, D, H, W], where p is `normType`. */
export const lpPool3d = lpPoolOf(3);
