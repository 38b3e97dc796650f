import { type DType, noGrad, type Shape, type Tensor } from "@x/core";
import { ELEMENT_BYTES, filledLike } from "@x/core/internal";

/** Runs a step of work without gradients. It may free whatever the step made and did not return. */
export type Scope = <Result>(body: () => Result) => Result;

/** Small enough for the last-level cache, and large enough to share out among threads. */
const CHUNK_BYTES = 16 * 2 ** 20;
const MIN_CHUNK = 8;

/** How many samples to run at a time, if each needs this many elements of working memory. */
export function samplesPerChunk(elements: number, dtype: DType, min: number = MIN_CHUNK): number {
  const fitting = CHUNK_BYTES / (elements * ELEMENT_BYTES[dtype]);
  return Math.max(min, 2 ** Math.floor(Math.log2(fitting)));
}

/** Runs a batch `size` samples at a time, so that working memory does not grow with it. Nothing is recorded. */
export function runInChunks(
  input: Tensor,
  run: (samples: Tensor) => Tensor,
  { size, outputShape, scope }: { size: number; outputShape: Shape; scope: Scope },
): Tensor {
  const [total] = input.shape;
  if (total <= size) return scope(() => run(input));
  const output = filledLike(input, 0, [total, ...outputShape]);
  noGrad(() => {
    for (let start = 0; start < total; start += size) {
      const count = Math.min(size, total - start);
      scope(() => output.narrow(0, start, count).copy_(run(input.narrow(0, start, count))));
    }
  });
  return output;
}
