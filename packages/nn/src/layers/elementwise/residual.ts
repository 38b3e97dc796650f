import type { Tensor } from "@x/core";
import { checkTensor, defineSignature, readOptions } from "@x/core/internal";
import { type Layer, Module } from "../../module/module.js";
import { type ModuleConfig, setupModule } from "../../module/setup.js";
import { Identity } from "../views/shaping.js";

/** The options of `ResidualBlock`. */
export interface ResidualBlockOptions {
  /** The path around the residual. Default: the identity. */
  skip?: Layer | ModuleConfig | null;
}

/** skip(x) + residual(x). */
export class ResidualBlock extends Module {
  /** @internal */
  static readonly signature = defineSignature<ResidualBlock>({ positional: ["residual"], options: ["skip"] });

  readonly residual: Layer;
  readonly skip: Layer;

  constructor(residual: Layer | ModuleConfig, options?: ResidualBlockOptions) {
    super();
    const { skip } = readOptions(new.target.name, options, { skip: null });
    this.residual = setupModule<Layer>(residual);
    this.skip = setupModule<Layer>(skip ?? new Identity());
  }

  forward(input: Tensor): Tensor {
    checkTensor(this.constructor.name, input, "the input");
    return this.skip.forward(input).add(this.residual.forward(input));
  }
}
