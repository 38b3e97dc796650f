// How layers spell a window, and its expansion into the lists that the operations take.
import { checkChoice, checkInteger, checkIntegers } from "../../checks/values.js";
import { formatShape, type Shape } from "../../tensor/shape.js";
import type { WindowOptions } from "./window.js";

/** A convolution's window as a user gives it. */
interface WindowSpelling {
  stride: number | Shape;
  dilation: number | Shape;
  padding: number | Shape | "same" | "valid";
}

/** `sizes` with one entry for each of `rank` dimensions, all whole numbers of at least `min`. */
export function expandSizes(op: string, name: string, sizes: number | Shape, rank: number, min: number): number[] {
  if (!Array.isArray(sizes)) return new Array<number>(rank).fill(checkInteger(op, name, sizes, min));
  if (sizes.length === 1) return expandSizes(op, name, sizes[0], rank, min);
  if (sizes.length === rank) return checkIntegers(op, name, sizes, min);
  throw new RangeError(`${op}: ${name} must be one number or ${rank}, got ${formatShape(sizes)}`);
}

/** Spells out the window of `kernelSize`. Where `"same"` needs an odd total of padding, the extra goes after. */
export function expandWindow(
  op: string,
  kernelSize: Shape,
  given: WindowSpelling,
): Required<Omit<WindowOptions, "ceilMode">> {
  const rank = kernelSize.length;
  const stride = expandSizes(op, "stride", given.stride, rank, 1);
  const dilation = expandSizes(op, "dilation", given.dilation, rank, 1);
  if (typeof given.padding !== "string") {
    const padding = expandSizes(op, "padding", given.padding, rank, 0);
    return { stride, dilation, padding, paddingAfter: padding };
  }
  const same = checkChoice(op, "padding", given.padding, ["same", "valid"]) === "same";
  if (same && stride.some((step) => step > 1)) {
    throw new RangeError(`${op}: padding "same" needs a stride of 1, got ${formatShape(stride)}`);
  }
  const halves = kernelSize.map((taps, dim) => (same ? (dilation[dim] * (taps - 1)) / 2 : 0));
  return { stride, dilation, padding: halves.map(Math.floor), paddingAfter: halves.map(Math.ceil) };
}
