import { readOptions } from "../../checks/options.js";
import { checkInteger, checkNumber } from "../../checks/values.js";
import { apply } from "../../dispatch/apply.js";
import { declareKernel } from "../../dispatch/kernel.js";
import { defineOp } from "../../dispatch/op.js";
import { packed } from "../../dispatch/operands.js";
import { formatShape } from "../../tensor/shape.js";
import { checkFloating, Tensor } from "../../tensor/tensor.js";
import { filledLike, typeLike } from "../creation/fill.js";
import { assign } from "../elementwise/copy.js";
import { requireAll } from "../indexing/range-checks.js";
import { draw, type RandomOptions, unitUniform } from "./draw.js";

const searchSortedKernel = declareKernel("searchSorted", "out: out", "sorted: tensor", "values: tensor");

/** For each row of float64 values, where they belong in the same row of the first input. */
const searchSortedOp = defineOp<[sorted: Tensor, values: Tensor]>({
  name: "searchSorted",
  infer: ([, { shape }]) => [{ shape, dtype: "int64" }],
  run: ([out], [sorted, values]) => searchSortedKernel(out, packed(sorted), packed(values)),
  gradient: "constant",
});

function fillWith(
  op: string,
  kind: "uniform" | "normal",
  x: Tensor,
  a: number,
  b: number,
  { generator }: RandomOptions,
): Tensor {
  return assign(op, x, draw(kind, typeLike(checkFloating(op, x)), a, b, generator));
}

/** Fills the tensor uniformly from [`from`, `to`), by default [0, 1). */
export function uniform_(this: Tensor, options?: RandomOptions & { from?: number; to?: number }): Tensor {
  const settings = readOptions("uniform_", options, { from: 0, to: 1, generator: undefined });
  if (!(checkNumber("uniform_", "from", settings.from) <= checkNumber("uniform_", "to", settings.to))) {
    throw new RangeError(`uniform_: from must not exceed to, got ${settings.from} and ${settings.to}`);
  }
  return fillWith("uniform_", "uniform", this, settings.from, settings.to, settings);
}

/** Fills the tensor from a normal distribution, by default the standard one. */
export function normal_(this: Tensor, options?: RandomOptions & { mean?: number; std?: number }): Tensor {
  const settings = readOptions("normal_", options, { mean: 0, std: 1, generator: undefined });
  if (!(checkNumber("normal_", "std", settings.std) >= 0))
    throw new RangeError(`normal_: std cannot be ${settings.std}`);
  return fillWith("normal_", "normal", this, checkNumber("normal_", "mean", settings.mean), settings.std, settings);
}

/** Fills the tensor from an exponential distribution of rate `lambd`, by default 1. */
export function exponential_(this: Tensor, options?: RandomOptions & { lambd?: number }): Tensor {
  const settings = readOptions("exponential_", options, { lambd: 1, generator: undefined });
  if (!(settings.lambd > 0)) throw new RangeError(`exponential_: lambd must be positive, got ${settings.lambd}`);
  const values = unitUniform(checkFloating("exponential_", this), this.shape, settings.generator)
    .neg_()
    .log1p_()
    .div_(-settings.lambd);
  return assign("exponential_", this, values);
}

function flipCoins(op: string, like: Tensor, p: number | Tensor, options: RandomOptions): Tensor {
  const message = `${op}: probabilities must lie in [0, 1]`;
  if (p instanceof Tensor) requireAll(p.ge(0).logicalAnd(p.le(1)), message);
  else if (!(checkNumber(op, "p", p) >= 0 && p <= 1)) throw new RangeError(message);
  return unitUniform(like, like.shape, options.generator).lt(p);
}

/** Sets each element to 1 with probability `p` (default 0.5), and otherwise to 0. */
export function bernoulli_(this: Tensor, options?: RandomOptions & { p?: number | Tensor }): Tensor {
  const settings = readOptions("bernoulli_", options, { p: 0.5, generator: undefined });
  return assign("bernoulli_", this, flipCoins("bernoulli_", this, settings.p, settings));
}

/** Draws a 1 with the probability that each element gives, and otherwise a 0. */
export function bernoulli(this: Tensor, options?: RandomOptions): Tensor {
  const settings = readOptions("bernoulli", options, { generator: undefined });
  return flipCoins("bernoulli", checkFloating("bernoulli", this), this, settings).to(this.dtype);
}

/** Draws `numSamples` positions from a vector of weights, or from each row of a matrix, by default without repeats. */
export function multinomial(
  this: Tensor,
  numSamples: number,
  options?: RandomOptions & { replacement?: boolean },
): Tensor {
  const op = "multinomial";
  const { replacement, generator } = readOptions(op, options, { replacement: false, generator: undefined });
  checkInteger(op, "numSamples", numSamples, 1);
  if (this.ndim === 1) return this.unsqueeze(0).multinomial(numSamples, options).squeeze(0);
  if (this.ndim !== 2) throw new RangeError(`${op}: expected a vector or a matrix, got ${formatShape(this.shape)}`);
  const weights = checkFloating(op, this).detach().to("float64");
  const needed = replacement ? 1 : numSamples;
  requireAll(
    weights.ge(0).logicalAnd(weights.isfinite()).all(1).logicalAnd(weights.gt(0).sum(1).ge(needed)),
    `${op}: weights must be finite and not negative, with at least ${needed} above 0 in each row`,
  );
  // Without replacement, the winners of a race of exponential clocks are a weighted sample.
  if (!replacement)
    return filledLike(weights, 0).exponential_({ generator }).div_(weights).topk(numSamples, { largest: false })
      .indices;
  const totals = weights.cumsum(1);
  const levels = unitUniform(weights, [this.shape[0], numSamples], generator);
  return apply(searchSortedOp, [totals.div(totals.narrow(1, -1, 1)), levels])[0];
}
