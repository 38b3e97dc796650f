import { apply } from "../../dispatch/apply.js";
import { declareKernel } from "../../dispatch/kernel.js";
import type { Op } from "../../dispatch/op.js";
import { defineOp } from "../../dispatch/op.js";
import { normalizeDim } from "../../tensor/shape.js";
import type { Tensor } from "../../tensor/tensor.js";
import { filledLike } from "../creation/fill.js";
import { cat } from "../indexing/join.js";
import type { Along, ScanOptions } from "./lines.js";
import { alongLines, readScanInput } from "./lines.js";

export type { ScanOptions };

const cumsumOp = defineOp<[input: Tensor], Along>({
  name: "cumsum",
  ...alongLines(declareKernel("cumsum", "out: out", "input: tensor")),
  gradient: ([grad], _, { dim }) => [grad.flip([dim]).cumsum(dim).flip([dim])],
});

/** `x` moved by `steps` along `dim`: toward the end if they are positive. `filler` takes the places left empty. */
function shifted(x: Tensor, dim: number, steps: number, filler: number): Tensor {
  const count = Math.min(Math.abs(steps), x.shape[dim]);
  const gap = filledLike(x, filler, x.shape.with(dim, count));
  const rest = x.narrow(dim, steps > 0 ? 0 : count, x.shape[dim] - count);
  return cat(steps > 0 ? [gap, rest] : [rest, gap], dim);
}

const cumprodGradientKernel = declareKernel("cumprodGradient", "out: out", "grad: tensor", "input: tensor");

const cumprodGradientOp = defineOp<[grad: Tensor, input: Tensor], Along>({
  name: "cumprodGradient",
  kernel: cumprodGradientKernel,
  ...alongLines(cumprodGradientKernel),
  // The product before i, times s[i] = grad[i] + x[i + 1] · s[i + 1]. Each round doubles the reach of that sum, and
  // nothing is divided, so zeros are no special case.
  decompose([grad, x], { dim }) {
    if (x.ndim === 0) return [grad.clone()];
    let sums = grad;
    let factors = shifted(x, dim, -1, 0);
    for (let reach = 1; reach < x.shape[dim]; reach *= 2) {
      sums = sums.addcmul(factors, shifted(sums, dim, -reach, 0));
      factors = factors.mul(shifted(factors, dim, -reach, 0));
    }
    return [shifted(x, dim, 1, 1).cumprod(dim).mul(sums)];
  },
  gradient: "decomposed",
});

const cumprodOp = defineOp<[input: Tensor], Along>({
  name: "cumprod",
  ...alongLines(declareKernel("cumprod", "out: out", "input: tensor")),
  saves: () => ({ inputs: [true] }),
  gradient: ([grad], { inputs: [input] }, along) => apply(cumprodGradientOp, [grad, input], along),
});

function scan(op: Op<[input: Tensor], Along>, x: Tensor, dim: number, options?: ScanOptions): Tensor {
  const [output] = apply(op, [readScanInput(op.name, x, options)], { dim: normalizeDim(op.name, dim, x.ndim) });
  return output.to(options?.dtype ?? output.dtype);
}

/** The running sum along `dim`. Integers and bool accumulate as int64. */
export function cumsum(this: Tensor, dim: number, options?: ScanOptions): Tensor {
  return scan(cumsumOp, this, dim, options);
}

/** The running product along `dim`. Integers and bool accumulate as int64. */
export function cumprod(this: Tensor, dim: number, options?: ScanOptions): Tensor {
  return scan(cumprodOp, this, dim, options);
}
