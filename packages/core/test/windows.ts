import fc from "fast-check";
import { positions } from "./samples.js";

export interface Geometry {
  input: number[];
  kernelSize: number[];
  stride: number[];
  padding: number[];
  dilation: number[];
}

export const between = (min: number, max: number) => fc.integer({ min, max });
export const dtypes = fc.constantFrom("float32", "float64");

export const geometries: fc.Arbitrary<Geometry> = between(1, 4).chain((rank) => {
  const each = (min: number, max: number) => fc.array(between(min, max), { minLength: rank, maxLength: rank });
  const [longest, taps] = [[300, 36, 9, 4][rank - 1], [7, 5, 3, 2][rank - 1]];
  return fc
    .record({
      input: each(1, longest),
      kernelSize: each(1, taps),
      stride: each(1, 3),
      padding: each(0, 3),
      dilation: each(1, 3),
    })
    .filter((g) => g.input.every((size, d) => size + 2 * g.padding[d] > g.dilation[d] * (g.kernelSize[d] - 1)));
});

/** For each output position and tap, the flat input position that it reads, or -1 in the padding. */
export function reads(
  { input, kernelSize, stride, padding, dilation }: Geometry,
  output: readonly number[],
): number[][] {
  const taps = positions(kernelSize);
  return positions(output).map((at) =>
    taps.map((tap) => {
      const coordinates = at.map((index, dim) => index * stride[dim] - padding[dim] + tap[dim] * dilation[dim]);
      if (coordinates.some((index, dim) => index < 0 || index >= input[dim])) return -1;
      return coordinates.reduce((offset, index, dim) => offset * input[dim] + index, 0);
    }),
  );
}
