import type { Tensor } from "@x/core";
import { checkRange, describe } from "@x/core/internal";

/** The least and the greatest norm that a parameter counts as having, or null for no limits. */
export type ScaleClip = readonly [min: number, max: number] | null;

/** Throws unless `scaleClip` is null, or two numbers from 0 up in rising order. */
export function checkScaleClip(op: string, scaleClip: ScaleClip): void {
  if (scaleClip === null) return;
  if (!Array.isArray(scaleClip) || scaleClip.length !== 2) {
    throw new TypeError(`${op}: scaleClip must be [min, max] or null, got ${describe(scaleClip)}`);
  }
  checkRange(op, "the end of scaleClip", scaleClip[1], checkRange(op, "the start of scaleClip", scaleClip[0], 0));
}

/** The factor that makes a step as long as its parameter, or 1 if either norm is 0. It is a tensor, so no GPU waits. */
export function trustRatio(parameterNorm: Tensor, stepNorm: Tensor, scaleClip: ScaleClip): Tensor {
  const length = scaleClip ? parameterNorm.clamp({ min: scaleClip[0], max: scaleClip[1] }) : parameterNorm;
  return length.div(stepNorm).maskedFill(length.eq(0).logicalOr(stepNorm.eq(0)), 1);
}
