import { countElements } from "@x/core/internal";
import { uniform_ } from "../../module/init.js";
import type { Parameter } from "../../module/parameter.js";

/** PyTorch's default for linear and convolution layers: weight and bias uniform in ±1/√(fan in). */
export function resetAffine(
  weight: Parameter,
  bias: Parameter | null,
  fanIn: number = countElements(weight.shape.slice(1)),
): void {
  const bound = fanIn > 0 ? 1 / Math.sqrt(fanIn) : 0;
  uniform_(weight, { a: -bound, b: bound });
  if (bias) uniform_(bias, { a: -bound, b: bound });
}
