import { apply } from "../../dispatch/apply.js";
import { applyInPlace } from "../../dispatch/in-place.js";
import { declareKernel } from "../../dispatch/kernel.js";
import type { Op } from "../../dispatch/op.js";
import { defineOp } from "../../dispatch/op.js";
import { addWidened, copyKernel, widened } from "../../dispatch/operands.js";
import { normalizeDim } from "../../tensor/shape.js";
import { alias, type Tensor } from "../../tensor/tensor.js";
import { filledLike } from "../creation/fill.js";
import type { Operand } from "../elementwise/promotion.js";
import type { Along } from "../reduction/lines.js";
import { checkFits, checkIndex, gatherKernel, prepareScatter } from "./positions.js";

const scatterKernel = declareKernel(
  "scatter",
  "out: out",
  "source: tensor",
  "index: tensor",
  "dim: integer",
  "accumulate: flag",
);

function atLeast1d(x: Tensor): Tensor {
  return x.ndim === 0 ? alias(x, [1], [1]) : x;
}

const gatherOp = defineOp<[input: Tensor, index: Tensor], Along>({
  name: "gather",
  infer: ([{ dtype }, { shape }]) => [{ shape, dtype }],
  run: ([out], [input, index], { dim }) => gatherKernel(atLeast1d(out), atLeast1d(input), atLeast1d(index), dim),
  saves: () => ({ inputs: [false, true] }),
  gradient: ([grad], { inputs: [, index], edges: [{ shape }] }, { dim }) => [
    filledLike(grad, 0, shape).scatterAdd_(dim, index, grad),
  ],
});

type ScatterOp = Op<[input: Tensor, index: Tensor, source: Tensor], Along>;

function scatterOpOf(name: string, accumulates: boolean): ScatterOp {
  return defineOp({
    name,
    infer: ([{ shape, dtype }]) => [{ shape, dtype }],
    run([out], [input, index, source], { dim }) {
      if (out !== input) copyKernel(out, input);
      const write = (target: Tensor, values: Tensor): unknown =>
        scatterKernel(atLeast1d(target), atLeast1d(values), atLeast1d(index), dim, accumulates);
      if (accumulates) addWidened(out, (sums) => write(sums, widened(source)));
      else write(out, source);
    },
    saves: (needs) => ({ inputs: [false, needs[2] || !accumulates] }),
    gradient: ([grad], { inputs: [, index] }, { dim }, needs) => [
      needs[0] && (accumulates ? grad : grad.scatter(dim, index, 0)),
      null,
      needs[2] && grad.gather(dim, index),
    ],
  });
}

const scatterOp = scatterOpOf("scatter", false);
const scatterAddOp = scatterOpOf("scatterAdd", true);

/** Picks one element along `dim` for each entry of `index`: for dim 1, out[i][j] = x[i][index[i][j]]. */
export function gather(this: Tensor, dim: number, index: Tensor): Tensor {
  const at = normalizeDim("gather", dim, this.ndim);
  const positions = checkIndex("gather", index);
  checkFits("gather", positions, "an input", this.shape, at);
  return apply(gatherOp, [this, positions], { dim: at })[0];
}

function scattered(op: ScatterOp, x: Tensor, dim: number, index: Tensor, source: Operand): Tensor {
  const operands = prepareScatter(op.name, x, dim, index, source);
  return apply(op, [x, ...operands], { dim: normalizeDim(op.name, dim, x.ndim) })[0];
}

function scatteredInPlace(op: ScatterOp, x: Tensor, dim: number, index: Tensor, source: Operand): Tensor {
  const operands = prepareScatter(op.name, x, dim, index, source);
  return applyInPlace(`${op.name}_`, x, op, [x, ...operands], { dim: normalizeDim(op.name, dim, x.ndim) });
}

/** A copy with `source` written along `dim`: for dim 1, out[i][index[i][j]] = source[i][j]. */
export function scatter(this: Tensor, dim: number, index: Tensor, source: Operand): Tensor {
  return scattered(scatterOp, this, dim, index, source);
}

/** As `scatter`, but adds, so that repeated positions accumulate. */
export function scatterAdd(this: Tensor, dim: number, index: Tensor, source: Tensor): Tensor {
  return scattered(scatterAddOp, this, dim, index, source);
}

/** `scatter`, in place. */
export function scatter_(this: Tensor, dim: number, index: Tensor, source: Operand): Tensor {
  return scatteredInPlace(scatterOp, this, dim, index, source);
}

/** `scatterAdd`, in place. */
export function scatterAdd_(this: Tensor, dim: number, index: Tensor, source: Tensor): Tensor {
  return scatteredInPlace(scatterAddOp, this, dim, index, source);
}
