import { noGrad, stack, Tensor, zeros } from "@x/core";
import {
  checkNumber,
  checkRange,
  checkTensor,
  describe,
  gradientRowsOf,
  readingWaits,
  readOptions,
} from "@x/core/internal";

/** The options of `clipGradNorm_`. */
export interface ClipGradNormOptions {
  /** The p of the norm, which may be `Infinity`. Default 2. */
  normType?: number;
  /** Throws, and changes nothing, if the norm is NaN or infinite. Default false. */
  errorIfNonfinite?: boolean;
}

function gradientsOf(op: string, parameters: Tensor | Iterable<Tensor>): Tensor[] {
  if (parameters instanceof Tensor) return gradientsOf(op, [parameters]);
  if (typeof parameters?.[Symbol.iterator] !== "function") {
    throw new TypeError(`${op}: expected a list of parameters such as model.parameters(), got ${describe(parameters)}`);
  }
  return [...new Set(parameters)].flatMap(
    (parameter) => gradientRowsOf(checkTensor(op, parameter, "each parameter"))?.values ?? parameter.grad ?? [],
  );
}

/** Scales the gradients so that their joint norm is at most `maxNorm`, and returns the norm that they had. */
export function clipGradNorm_(
  parameters: Tensor | Iterable<Tensor>,
  maxNorm: number,
  options?: ClipGradNormOptions,
): Tensor {
  const op = "clipGradNorm_";
  const { normType, errorIfNonfinite } = readOptions(op, options, { normType: 2, errorIfNonfinite: false });
  const [gradients, p] = [gradientsOf(op, parameters), checkNumber(op, "normType", normType)];
  checkRange(op, "maxNorm", maxNorm, 0);
  if (gradients.length === 0) return zeros([]);
  return noGrad(() => {
    const total = stack(gradients.map((grad) => grad.norm({ p }).to(gradients[0].device))).norm({ p });
    if (errorIfNonfinite && !Number.isFinite(total.item())) {
      throw new RangeError(`${op}: the norm of the gradients is ${total.item()}`);
    }
    const factor = total.to("float64").add(1e-6).reciprocal().mul(maxNorm).clamp({ max: 1 });
    // A GPU multiplies by 1 sooner than it waits for the factor.
    if (!readingWaits(factor) && factor.item() === 1) return total;
    for (const grad of gradients) grad.mul_(factor.to(grad.device));
    return total;
  });
}

/** Limits each element of the gradients to ±`clipValue`. */
export function clipGradValue_(parameters: Tensor | Iterable<Tensor>, clipValue: number): void {
  const op = "clipGradValue_";
  const max = checkRange(op, "clipValue", clipValue, 0);
  for (const grad of gradientsOf(op, parameters)) grad.detach().clamp_({ min: -max, max });
}
