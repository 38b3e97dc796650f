import { cat } from "../../ops/indexing/join.js";
import { fromBytes } from "../../tensor/host.js";
import type { Tensor } from "../../tensor/tensor.js";

/** Output pixels per matrix product. Each product then covers only the band of input that they draw on. */
const BAND = 64;

/** The weights [inputs, outputs] of the output pixels from `start` up to `end`, and their first input. */
function bandWeights(inputSize: number, scale: number, start: number, end: number): [weights: Tensor, first: number] {
  // The triangle widens when shrinking, so that every input pixel counts.
  const radius = Math.max(scale, 1);
  const first = Math.max(Math.floor((start + 0.5) * scale - radius), 0);
  const inputs = Math.min(Math.ceil((end - 0.5) * scale + radius), inputSize) - first;
  const weights = new Float32Array(inputs * (end - start));
  for (let input = 0, at = 0; input < inputs; input++) {
    for (let output = start; output < end; output++) {
      weights[at++] = Math.max(1 - Math.abs(first + input + 0.5 - (output + 0.5) * scale) / radius, 0);
    }
  }
  const matrix = fromBytes(weights, [inputs, end - start], "float32");
  return [matrix.div(matrix.sum(0)), first];
}

function resizeLast(image: Tensor, size: number): Tensor {
  const inputSize = image.shape[image.ndim - 1];
  if (inputSize === size) return image;
  const bands: Tensor[] = [];
  for (let start = 0; start < size; start += BAND) {
    const [weights, first] = bandWeights(inputSize, inputSize / size, start, Math.min(start + BAND, size));
    bands.push(image.narrow(-1, first, weights.shape[0]).matmul(weights.to(image)));
  }
  return cat(bands, -1);
}

/** Scales float images [..., H, W] bilinearly, with antialiasing. */
export function resize(image: Tensor, height: number, width: number): Tensor {
  return resizeLast(resizeLast(image, width).transpose(-2, -1), height).transpose(-2, -1);
}
