import { noGrad, randn, type Tensor } from "@x/core";
import { checkInteger, checkRange, formatShape, inFullPrecision, normalizeDim, readOptions } from "@x/core/internal";
import { normalize } from "../functional/index.js";
import { ConvTranspose1d, ConvTranspose2d, ConvTranspose3d } from "../layers/convolution/transposed-convolution.js";
import { Module } from "./module.js";
import { Parameter } from "./parameter.js";
import { Parametrization, parameterIn, parametrize } from "./parametrize.js";

/** The options of `weightNorm`. */
export interface WeightNormOptions {
  /** The field of the parameter. Default `"weight"`. */
  name?: string;
  /** Each slice along it has a length of its own. With null, or as in PyTorch with −1, the whole has one. Default 0. */
  dim?: number | null;
}

/** The options of `spectralNorm`. */
export interface SpectralNormOptions {
  /** The field of the parameter. Default `"weight"`. */
  name?: string;
  /** The steps of the power iteration at each read in training mode. Default 1. */
  nPowerIterations?: number;
  /** The least norm that a vector is divided by. Default 1e-12. */
  eps?: number;
  /** The dimension of the outputs. Default: 1 for a transposed convolution, and otherwise 0. */
  dim?: number;
}

/** The steps that make the first estimate good enough to use in evaluation mode. */
const FIRST_ITERATIONS = 15;

function lengthsOf(weight: Tensor, dim: number | null): Tensor {
  if (dim === null) return weight.norm();
  const others = [...weight.shape.keys()].filter((at) => at !== dim);
  return others.length > 0 ? weight.norm({ dim: others, keepdim: true }) : weight.abs();
}

class WeightNorm extends Parametrization {
  static override readonly stateKeys = { lengths: "original0", directions: "original1" };

  readonly lengths: Parameter;
  readonly directions: Parameter;

  constructor(
    weight: Parameter,
    readonly dim: number | null,
  ) {
    super();
    this.lengths = new Parameter(lengthsOf(weight.detach(), dim), { requiresGrad: weight.requiresGrad });
    this.directions = new Parameter(weight.detach().clone(), { requiresGrad: weight.requiresGrad });
  }

  forward(): Tensor {
    return inFullPrecision(this.directions, (wide) => wide.mul(this.lengths.div(lengthsOf(wide, this.dim))));
  }
}

/** Divides a weight by its largest singular value, whose vectors it estimates by power iteration. */
class PowerIteration extends Module {
  static override readonly stateKeys = { u: "_u", v: "_v" };

  declare u: Tensor;
  declare v: Tensor;

  constructor(
    weight: Tensor,
    readonly settings: Required<Omit<SpectralNormOptions, "name">>,
  ) {
    super();
    if (weight.ndim === 1) return;
    const matrix = this.asMatrix(weight.detach());
    const [u, v] = matrix.shape.map((size) => this.unit(randn([size], { dtype: weight.dtype, device: weight.device })));
    this.registerBuffer("u", u);
    this.registerBuffer("v", v);
    this.iterate(matrix, FIRST_ITERATIONS);
  }

  private asMatrix(weight: Tensor): Tensor {
    return weight.movedim(this.settings.dim, 0).flatten(1);
  }

  private unit(vector: Tensor): Tensor {
    return normalize(vector, { dim: 0, eps: this.settings.eps });
  }

  private iterate(matrix: Tensor, steps: number): void {
    noGrad(() => {
      for (let step = 0; step < steps; step++) {
        this.u.copy_(this.unit(matrix.matmul(this.v)));
        this.v.copy_(this.unit(this.u.matmul(matrix)));
      }
    });
  }

  forward(weight: Tensor): Tensor {
    if (weight.ndim === 1) return this.unit(weight);
    const matrix = this.asMatrix(weight);
    if (this.training) this.iterate(matrix, this.settings.nPowerIterations);
    // Copies, since a second pass before `backward` changes the vectors.
    return weight.div(this.u.clone().dot(matrix.matmul(this.v.clone())));
  }
}

class SpectralNorm extends Parametrization {
  static override readonly stateKeys = { iteration: "0" };

  constructor(
    override original: Parameter,
    readonly iteration: PowerIteration,
  ) {
    super();
  }

  forward(): Tensor {
    return this.iteration.forward(this.original);
  }
}

/**
 * Makes a module learn the lengths and the directions of its weight separately (Salimans and Kingma, 2016), and returns
 * it. Build the optimizer afterwards, since both parameters are new.
 */
export function weightNorm<Owner extends Module>(module: Owner, options?: WeightNormOptions): Owner {
  const op = "weightNorm";
  const { name, dim } = readOptions(op, options, { name: "weight", dim: 0 });
  const weight = parameterIn(op, module, name);
  parametrize(
    module,
    name,
    new WeightNorm(weight, dim === null || dim === -1 ? null : normalizeDim(op, dim, weight.ndim)),
  );
  return module;
}

/** Makes a module divide its weight by the weight's largest singular value (Miyato et al., 2018), and returns it. */
export function spectralNorm<Owner extends Module>(module: Owner, options?: SpectralNormOptions): Owner {
  const op = "spectralNorm";
  const isTransposed = [ConvTranspose1d, ConvTranspose2d, ConvTranspose3d].some((type) => module instanceof type);
  const defaults = { name: "weight", nPowerIterations: 1, eps: 1e-12, dim: isTransposed ? 1 : 0 };
  const { name, nPowerIterations, eps, dim } = readOptions(op, options, defaults);
  const weight = parameterIn(op, module, name);
  if (weight.ndim === 0) throw new RangeError(`${op}: the weight needs a dimension, got ${formatShape(weight.shape)}`);
  const iteration = new PowerIteration(weight, {
    nPowerIterations: checkInteger(op, "nPowerIterations", nPowerIterations, 1),
    eps: checkRange(op, "eps", eps, 0),
    dim: normalizeDim(op, dim, weight.ndim),
  });
  parametrize(module, name, new SpectralNorm(weight, iteration));
  return module;
}
