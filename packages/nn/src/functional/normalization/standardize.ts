// The two computations behind every normalisation layer. Their operands have been checked, and share one dtype.
import { type Tensor, zeros } from "@x/core";
import { allocateLike, canFuse, denseOperand, kernel, needsGradient, record } from "@x/core/internal";
import { perChannel } from "../spatial.js";

/** What follows standardising, and what guards its division. */
export interface Affine {
  weight: Tensor | null;
  bias: Tensor | null;
  eps: number;
}

/** The mean and the biased variance of each channel. */
export interface Moments {
  mean: Tensor;
  variance: Tensor;
}

type Standardized = Moments & { output: Tensor };
type Optional = Tensor | null;

const layerNorm =
  kernel<[statistics: Tensor, input: Tensor, weight: Optional, bias: Optional, eps: number, centre: boolean]>(
    "layerNorm",
  );
const layerNormGradient =
  kernel<[partials: Tensor, grad: Tensor, input: Tensor, statistics: Tensor, weight: Optional, centre: boolean]>(
    "layerNormGradient",
  );
const batchNorm =
  kernel<
    [input: Tensor, mean: Tensor, variance: Tensor, weight: Optional, bias: Optional, eps: number, measure: boolean]
  >("batchNorm");
const batchNormGradient =
  kernel<
    [
      ofBias: Tensor,
      ofInput: Optional,
      grad: Tensor,
      input: Tensor,
      mean: Tensor,
      variance: Tensor,
      weight: Optional,
      eps: number,
      measured: boolean,
    ]
  >("batchNormGradient");

const dense = (x: Optional): Optional => x && denseOperand(x);

/** input · weight + bias, where either may be absent. */
export function scaleAndShift(input: Tensor, weight: Optional, bias: Optional): Tensor {
  if (weight) return bias ? bias.addcmul(input, weight) : input.mul(weight);
  return bias ? input.add(bias) : input;
}

function fusedRows(op: string, rows: Tensor, centre: boolean, { weight, bias, eps }: Affine): Tensor {
  const [count, length] = rows.shape;
  const [input, output, statistics] = [denseOperand(rows), allocateLike(rows), allocateLike(rows, [count, 2])];
  layerNorm(output, statistics, input, dense(weight), dense(bias), eps, centre);
  return record(output, {
    name: op,
    inputs: [rows, weight, bias],
    saved: [rows, weight],
    backward(grad, needs) {
      // The parts run in parallel. Their number follows from the size alone, so the sums ignore the thread count.
      const parts = Math.max(1, Math.min(64, count >> 4, Math.floor((count * length) / 16384)));
      const [ofInput, partials] = [
        allocateLike(rows),
        zeros([parts, 2, length], { dtype: rows.dtype, device: rows.device }),
      ];
      layerNormGradient(ofInput, partials, denseOperand(grad), input, statistics, dense(weight), centre);
      return [ofInput, needs[1] && partials.select(1, 0).sum(0), needs[2] && partials.select(1, 1).sum(0)];
    },
  });
}

/** Divides each row of a matrix by its root mean square, after subtracting its mean if `centre` is set. */
export function standardizeRows(op: string, rows: Tensor, centre: boolean, affine: Affine): Tensor {
  if (canFuse("layerNorm", rows)) return fusedRows(op, rows, centre, affine);
  const along = { dim: 1, keepdim: true };
  const centred = centre ? rows.sub(rows.mean(along)) : rows;
  return scaleAndShift(centred.mul(centred.square().mean(along).add(affine.eps).rsqrt()), affine.weight, affine.bias);
}

function fusedChannels(batch: Tensor, given: Moments | null, { weight, bias, eps }: Affine): Standardized {
  const inputs = [batch, weight, bias];
  const vector = (): Tensor => allocateLike(batch, [batch.shape[1]]);
  // Running statistics may move on before the gradient is taken.
  const keep = (x: Tensor): Tensor => (needsGradient(inputs) ? x.clone() : denseOperand(x));
  const [mean, variance] = given ? [keep(given.mean), keep(given.variance)] : [vector(), vector()];
  const [input, output] = [denseOperand(batch), allocateLike(batch)];
  batchNorm(output, input, mean, variance, dense(weight), dense(bias), eps, !given);
  record(output, {
    name: "batchNorm",
    inputs,
    saved: [batch, weight],
    backward(grad, needs) {
      const [ofInput, ofWeight, ofBias] = [needs[0] ? allocateLike(batch) : null, vector(), vector()];
      batchNormGradient(
        ofWeight,
        ofBias,
        ofInput,
        denseOperand(grad),
        input,
        mean,
        variance,
        dense(weight),
        eps,
        !given,
      );
      return [ofInput, ofWeight, ofBias];
    },
  });
  return { output, mean, variance };
}

/** Standardises the channels of [N, C, …] by the `given` moments, or else by their own. It returns those it used. */
export function standardizeChannels(input: Tensor, given: Moments | null, affine: Affine): Standardized {
  if (canFuse("batchNorm", input) && input.numel() > 0) return fusedChannels(input, given, affine);
  const others = [...input.shape.keys()].filter((dim) => dim !== 1);
  const mean = given?.mean ?? input.mean(others);
  const centred = input.sub(perChannel(mean, input));
  const variance = given?.variance ?? centred.square().mean(others);
  const scale = scaleAndShift(variance.add(affine.eps).rsqrt(), affine.weight, null);
  const output = scaleAndShift(centred, perChannel(scale, input), affine.bias && perChannel(affine.bias, input));
  return { output, mean, variance };
}
