import { cat, type Tensor } from "@x/core";
import { bareDim, checkInteger, checkTensor, defineSignature, readOptions } from "@x/core/internal";
import { Module } from "../../module/module.js";
import { PlainModule } from "../../module/plain.js";

function checkInputs(fusion: Module, inputs: readonly Tensor[]): Tensor[] {
  const op = fusion.constructor.name;
  if (inputs.length === 0) throw new RangeError(`${op}: expected at least one input`);
  return inputs.map((input) => checkTensor(op, input, "each input"));
}

/** The options of `ConcatFusion`. */
export interface ConcatFusionOptions {
  /** The dimension to join along. Default −1. */
  dim?: number;
}

/** Joins its inputs along a dimension. */
export class ConcatFusion extends Module {
  /** @internal */
  static readonly signature = defineSignature<ConcatFusion>({ options: ["dim"] });

  readonly dim: number;

  constructor(options?: number | ConcatFusionOptions) {
    super();
    const op = new.target.name;
    this.dim = checkInteger(op, "dim", readOptions(op, bareDim<ConcatFusionOptions>(options), { dim: -1 }).dim);
  }

  forward(...inputs: Tensor[]): Tensor {
    return cat(checkInputs(this, inputs), this.dim);
  }

  protected override printedOptions(): Record<string, unknown> {
    return { dim: this.dim };
  }
}

/** The options of `SumFusion`. */
export interface SumFusionOptions {
  /** Whether to divide by the number of inputs. Default false. */
  normalized?: boolean;
}

/** x₁ + … + xₙ, with broadcasting. */
export class SumFusion extends Module {
  /** @internal */
  static readonly signature = defineSignature<SumFusion>({ options: ["normalized"] });

  readonly normalized: boolean;

  constructor(options?: SumFusionOptions) {
    super();
    this.normalized = readOptions(new.target.name, options, { normalized: false }).normalized;
  }

  forward(...inputs: Tensor[]): Tensor {
    const sum = checkInputs(this, inputs).reduce((total, input) => total.add(input));
    return this.normalized ? sum.div(inputs.length) : sum;
  }

  protected override printedOptions(): Record<string, unknown> {
    return { normalized: this.normalized };
  }
}

/** (x₁ + … + xₙ) / n, with broadcasting. */
export class AverageFusion extends SumFusion {
  /** @internal */
  static override readonly signature = defineSignature();

  constructor(options?: Record<string, never>) {
    super({ normalized: true });
    readOptions(new.target.name, options, {});
  }
}

/** x₁ · … · xₙ, element by element and with broadcasting. */
export class MultiplicationFusion extends PlainModule {
  forward(...inputs: Tensor[]): Tensor {
    return checkInputs(this, inputs).reduce((product, input) => product.mul(input));
  }
}
