// Which input positions each output position of `interpolate` reads along one dimension, and with what weights.

/** One dimension to resize. */
export interface Axis {
  inputSize: number;
  outputSize: number;
  /** Input pixels for each output pixel. */
  step: number;
  alignCorners: boolean;
}

/** For each output position, the input position that one tap reads and its weight. */
export interface Tap {
  positions: number[];
  weights: number[];
}

/** A symmetric interpolation kernel that is 0 from `radius` on. */
export interface Filter {
  radius: number;
  weight(distance: number): number;
}

/** Linear interpolation. */
export const TRIANGLE: Filter = { radius: 1, weight: (distance) => Math.max(1 - distance, 0) };

/** Keys's cubic convolution, with the slope `a` at distance 1. */
export function cubic(a: number): Filter {
  return {
    radius: 2,
    weight(x) {
      if (x <= 1) return ((a + 2) * x - (a + 3)) * x * x + 1;
      return x < 2 ? a * (((x - 5) * x + 8) * x - 4) : 0;
    },
  };
}

function sequence<Value>(length: number, at: (index: number) => Value): Value[] {
  return Array.from({ length }, (_, index) => at(index));
}

/** The nearest positions, measured from each output pixel's corner (`offset` 0) or centre (0.5). */
export function nearestPositions({ inputSize, outputSize, step }: Axis, offset: number): number[] {
  // PyTorch rounds in float32, which decides the pixel wherever the exact position is a whole number.
  return sequence(outputSize, (at) =>
    Math.min(Math.floor(Math.fround((at + offset) * Math.fround(step))), inputSize - 1),
  );
}

/** Samples `filter` around each output pixel, repeating the edges. */
export function pointTaps({ inputSize, outputSize, step, alignCorners }: Axis, { radius, weight }: Filter): Tap[] {
  const centres = sequence(outputSize, (at) => (alignCorners ? at * step : (at + 0.5) * step - 0.5));
  return sequence(2 * radius, (tap) => {
    const reads = centres.map((centre) => Math.floor(centre) - radius + 1 + tap);
    return {
      positions: reads.map((read) => Math.min(Math.max(read, 0), inputSize - 1)),
      weights: reads.map((read, at) => weight(Math.abs(read - centres[at]))),
    };
  });
}

/** Stretches `filter` over all that a shrunk pixel covers, and normalises what falls inside the input. */
export function antialiasedTaps({ inputSize, outputSize, step }: Axis, { radius, weight }: Filter): Tap[] {
  const stretch = Math.max(step, 1);
  const count = Math.min(2 * Math.ceil(radius * stretch) + 1, inputSize);
  const pixels = sequence(outputSize, (at) => {
    const centre = (at + 0.5) * step;
    const first = Math.min(Math.max(Math.floor(centre - radius * stretch + 0.5), 0), inputSize - count);
    const weights = sequence(count, (tap) => weight(Math.abs(first + tap + 0.5 - centre) / stretch));
    return { first, weights, total: weights.reduce((sum, value) => sum + value) || 1 };
  });
  return sequence(count, (tap) => ({
    positions: pixels.map(({ first }) => first + tap),
    weights: pixels.map(({ weights, total }) => weights[tap] / total),
  }));
}
