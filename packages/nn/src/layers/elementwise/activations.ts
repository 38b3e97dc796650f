import type { Tensor } from "@x/core";
import { bareDim, checkInteger, checkNumber, defineSignature, readOptions } from "@x/core/internal";
import { checkRank } from "../../checks.js";
import { read } from "../../functional/elementwise/activation-options.js";
import * as functions from "../../functional/elementwise/activations.js";
import { constant_ } from "../../module/init.js";
import { Module } from "../../module/module.js";
import { PARAMETER_DEFAULTS, type Parameter, type ParameterOptions, zeroParameter } from "../../module/parameter.js";
import { layerOf } from "../../module/wrappers.js";

/** max(x, 0). */
export class ReLU extends layerOf(functions.relu, read.inplace) {
  /** @internal Whether a caller may fuse it: no subclass or hook has changed what a call does. */
  onlyRectifies(): boolean {
    return this.forward === ReLU.prototype.forward;
  }
}
/** x limited to [0, 6]. */
export class ReLU6 extends layerOf(functions.relu6, read.inplace) {}
/** x above 0, and negativeSlope·x below. */
export class LeakyReLU extends layerOf(functions.leakyRelu, read.leakyRelu) {}
/** x above 0, and alpha·(eˣ − 1) below. */
export class ELU extends layerOf(functions.elu, read.elu) {}
/** x above 0, and alpha·(e^(x / alpha) − 1) below. */
export class CELU extends layerOf(functions.celu, read.celu) {}
/** `ELU` with the constants that keep activations at mean 0 and variance 1. */
export class SELU extends layerOf(functions.selu, read.inplace) {}
/** x·Φ(x), where Φ is the standard normal distribution function. */
export class GELU extends layerOf(functions.gelu, read.gelu) {}
/** x·sigmoid(x). */
export class SiLU extends layerOf(functions.silu, read.inplace) {}
/** x·tanh(softplus(x)). */
export class Mish extends layerOf(functions.mish, read.inplace) {}
/** 1 / (1 + e⁻ˣ). */
export class Sigmoid extends layerOf(functions.sigmoid, read.nothing) {}
/** The hyperbolic tangent. */
export class Tanh extends layerOf(functions.tanh, read.nothing) {}
/** ln(1 + e^(beta·x)) / beta. */
export class Softplus extends layerOf(functions.softplus, read.softplus) {}
/** x / (1 + |x|). */
export class Softsign extends layerOf(functions.softsign, read.nothing) {}
/** x limited to [minVal, maxVal]. */
export class Hardtanh extends layerOf(functions.hardtanh, read.hardtanh) {}
/** (x + 3) / 6, limited to [0, 1]. */
export class Hardsigmoid extends layerOf(functions.hardsigmoid, read.inplace) {}
/** x·hardsigmoid(x). */
export class Hardswish extends layerOf(functions.hardswish, read.inplace) {}
/** ln sigmoid(x). */
export class LogSigmoid extends layerOf(functions.logsigmoid, read.nothing) {}

abstract class AlongDim extends Module {
  /** @internal */
  static readonly signature = defineSignature<AlongDim>({ options: ["dim"] });

  dim: number | undefined;

  constructor(options?: number | { dim?: number }) {
    super();
    const { dim } = readOptions(new.target.name, bareDim(options), { dim: undefined });
    this.dim = dim === undefined ? dim : checkInteger(new.target.name, "dim", dim);
  }

  protected override printedOptions(): Record<string, unknown> {
    return { dim: this.dim };
  }
}

/** eˣ divided by its sum along `dim`. */
export class Softmax extends AlongDim {
  forward(input: Tensor): Tensor {
    return functions.softmax(input, this.dim);
  }
}

/** The logarithm of `Softmax`. */
export class LogSoftmax extends AlongDim {
  forward(input: Tensor): Tensor {
    return functions.logSoftmax(input, this.dim);
  }
}

/** `Softmax` of −x. */
export class Softmin extends AlongDim {
  forward(input: Tensor): Tensor {
    return functions.softmin(input, this.dim);
  }
}

/** `Softmax` over the channels of [N, C, H, W] or [C, H, W]. */
export class Softmax2d extends layerOf(
  (input) => checkRank("Softmax2d", "the input", input, 3, 4).softmax(-3),
  read.nothing,
) {}

/** a·sigmoid(b), where a and b are the halves of `dim`, by default the last. */
export class GLU extends AlongDim {
  forward(input: Tensor): Tensor {
    return functions.glu(input, this.dim);
  }
}

/** The options of `PReLU`. */
export interface PReLUOptions extends ParameterOptions {
  /** 1 (the default), or the number of channels. */
  numParameters?: number;
  /** The first slope. Default 0.25. */
  init?: number;
}

/** `LeakyReLU` with a learned slope. */
export class PReLU extends Module {
  /** @internal */
  static readonly signature = defineSignature<PReLU>({ options: ["numParameters", "init"] });

  readonly numParameters: number;
  readonly init: number;
  /** [numParameters] */
  weight: Parameter;

  constructor(options?: PReLUOptions) {
    super();
    const settings = readOptions("PReLU", options, { numParameters: 1, init: 0.25, ...PARAMETER_DEFAULTS });
    this.numParameters = checkInteger("PReLU", "numParameters", settings.numParameters, 1);
    this.init = checkNumber("PReLU", "init", settings.init);
    this.weight = constant_(zeroParameter([this.numParameters], settings), this.init);
  }

  /** Sets every slope to `init`. */
  resetParameters(): void {
    constant_(this.weight, this.init);
  }

  forward(input: Tensor): Tensor {
    return functions.prelu(input, this.weight);
  }

  protected override printedOptions(): Record<string, unknown> {
    return { numParameters: this.numParameters };
  }
}
