// Activations for networks that fit signals and periodic functions.
import { full, type Tensor } from "@x/core";
import { checkInteger, checkNumber, checkTensor, defineSignature, formatShape, readOptions } from "@x/core/internal";
import { Module } from "../../module/module.js";
import { PARAMETER_DEFAULTS, Parameter, type ParameterOptions } from "../../module/parameter.js";

/** The options of the activations that have a parameter α. */
export interface AlphaActivationOptions extends ParameterOptions {
  /** 1 for one α, or the size of the input's last dimension for one each. Default 1. */
  numParameters?: number;
  /** The first value of α. Default 1. */
  init?: number;
  /** Whether α is trained. It is in the state either way. Default true. */
  learnable?: boolean;
}

/**
 * The base of activations f(x, α), where α runs along the last dimension.
 *
 * Ramasinghe and Lucey, "Beyond Periodicity: Towards a Unifying Framework for Activations in Coordinate-MLPs".
 */
export abstract class BaseAlphaActivation extends Module {
  /** @internal */
  static readonly signature = defineSignature<BaseAlphaActivation>({
    derived: ({ alpha }) => ({ numParameters: alpha.numel(), learnable: alpha.requiresGrad }),
  });

  /** [numParameters] */
  alpha: Parameter;

  constructor(options?: AlphaActivationOptions) {
    super();
    const op = new.target.name;
    const defaults = { numParameters: 1, init: 1, learnable: true, ...PARAMETER_DEFAULTS };
    const { numParameters, init, learnable, ...placement } = readOptions(op, options, defaults);
    const alpha = full([checkInteger(op, "numParameters", numParameters, 1)], checkNumber(op, "init", init), placement);
    this.alpha = new Parameter(alpha, { requiresGrad: learnable });
  }

  /** The function itself, on an input that fits `alpha`. */
  protected abstract activate(input: Tensor): Tensor;

  forward(input: Tensor): Tensor {
    const [op, count] = [this.constructor.name, this.alpha.numel()];
    const { shape } = checkTensor(op, input, "the input");
    if (count === 1 || shape.at(-1) === count) return this.activate(input);
    throw new RangeError(`${op}: the last dimension must have numParameters = ${count}, got ${formatShape(shape)}`);
  }

  protected override printedOptions(): Record<string, unknown> {
    return { numParameters: this.alpha.numel(), learnable: this.alpha.requiresGrad };
  }
}

/** exp(sin(αx)), from "Beyond Periodicity" (arXiv:2111.15135). */
export class ExpSin extends BaseAlphaActivation {
  protected activate(input: Tensor): Tensor {
    return input.mul(this.alpha).sin().exp();
  }
}

/** exp(−x² / 2α²), from "Beyond Periodicity" (arXiv:2111.15135). */
export class Gaussian extends BaseAlphaActivation {
  protected activate(input: Tensor): Tensor {
    return input.div(this.alpha).square().mul(-0.5).exp();
  }
}

/** exp(−|x| / α), from "Beyond Periodicity" (arXiv:2111.15135). */
export class Laplacian extends BaseAlphaActivation {
  protected activate(input: Tensor): Tensor {
    return input.abs().div(this.alpha.neg()).exp();
  }
}

/** 1 / √(1 + (αx)²), from "Beyond Periodicity" (arXiv:2111.15135). */
export class MultiQuadratic extends BaseAlphaActivation {
  protected activate(input: Tensor): Tensor {
    return input.mul(this.alpha).square().add(1).rsqrt();
  }
}

/** 1 / (1 + (αx)²), from "Beyond Periodicity" (arXiv:2111.15135). */
export class Quadratic extends BaseAlphaActivation {
  protected activate(input: Tensor): Tensor {
    return input.mul(this.alpha).square().add(1).reciprocal();
  }
}

/** The options of `Snake`. */
export interface SnakeOptions {
  /** The frequency f, which cannot be 0. Default 1. */
  frequency?: number;
}

/**
 * x + sin²(fx) / f.
 *
 * Ziyin et al., "Neural Networks Fail to Learn Periodic Functions and How to Fix It" (arXiv:2006.08195).
 */
export class Snake extends Module {
  /** @internal */
  static readonly signature = defineSignature<Snake>({ options: ["frequency"] });

  readonly frequency: number;

  constructor(options?: SnakeOptions) {
    super();
    const op = new.target.name;
    this.frequency = checkNumber(op, "frequency", readOptions(op, options, { frequency: 1 }).frequency);
    if (this.frequency === 0) throw new RangeError(`${op}: frequency must not be 0`);
  }

  forward(input: Tensor): Tensor {
    return checkTensor("Snake", input, "the input").mul(this.frequency).sin().square().div(this.frequency).add(input);
  }

  protected override printedOptions(): Record<string, unknown> {
    return { frequency: this.frequency };
  }
}
