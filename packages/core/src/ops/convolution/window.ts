import { checkIntegers } from "../../checks/values.js";
import { formatShape, type Shape } from "../../tensor/shape.js";

/** How a window slides over the dimensions after [batch, channels]. Each list has one entry for each of those. */
export interface WindowOptions {
  stride: Shape;
  dilation: Shape;
  /** The padding before each dimension. */
  padding: Shape;
  /** The padding after each dimension. Default: `padding`. */
  paddingAfter?: Shape;
  /** Lets a last window hang over the end, if it starts inside the input or the padding before it. */
  ceilMode?: boolean;
}

/** Throws unless `input` is [batch, channels, …] and every list has a valid entry for each dimension of `size`. */
export function checkWindow(op: string, input: Shape, size: Shape, options: WindowOptions): void {
  if (size.length === 0 || input.length !== size.length + 2) {
    throw new RangeError(`${op}: expected an input of ${size.length + 2} dimensions, got ${formatShape(input)}`);
  }
  const { stride, dilation, padding, paddingAfter = padding } = options;
  for (const [name, values] of Object.entries({ kernelSize: size, stride, dilation, padding, paddingAfter })) {
    if (checkIntegers(op, name, values, name.startsWith("padding") ? 0 : 1).length !== size.length) {
      throw new RangeError(`${op}: ${name} needs ${size.length} entries, got ${formatShape(values)}`);
    }
  }
}

/** How many positions a window of `size` takes along each spatial dimension of `input`. */
export function windowCounts(op: string, input: Shape, size: Shape, options: WindowOptions): number[] {
  checkWindow(op, input, size, options);
  const { stride, dilation, padding, paddingAfter = padding, ceilMode } = options;
  return size.map((taps, dim) => {
    const length = input[dim + 2];
    const spare = length + padding[dim] + paddingAfter[dim] - dilation[dim] * (taps - 1) - 1;
    let count = (ceilMode ? Math.ceil : Math.floor)(spare / stride[dim]) + 1;
    if (ceilMode && (count - 1) * stride[dim] >= length + padding[dim]) count--;
    if (count >= 1 && length > 0) return count;
    throw new RangeError(`${op}: a window of ${formatShape(size)} does not fit the padded input ${formatShape(input)}`);
  });
}
