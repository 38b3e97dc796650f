import type { Tensor } from "@x/core";
import { checkChoice, convolution, defineSignature, readOptions } from "@x/core/internal";
import { type ConvGeometry, GEOMETRY_DEFAULTS } from "../../functional/convolution/convolution.js";
import { pad, padWidths } from "../../functional/indexing/padding.js";
import { type Sizes, withBatch } from "../../functional/spatial.js";
import { PARAMETER_DEFAULTS, type ParameterOptions } from "../../module/parameter.js";
import { ConvBase } from "./convolution-base.js";

/** What fills the border of a convolution's input. */
export type PaddingMode = "zeros" | "reflect" | "replicate" | "circular";

/** The values of `PaddingMode`. */
export const PADDING_MODES: readonly PaddingMode[] = ["zeros", "reflect", "replicate", "circular"];

/** The options of `Conv1d`, `Conv2d` and `Conv3d`. */
export interface ConvOptions extends ConvGeometry, ParameterOptions {
  /** Whether to learn a bias. Default true. */
  bias?: boolean;
  /** Default `"zeros"`. */
  paddingMode?: PaddingMode;
}

/** The defaults of `ConvOptions`. */
export const CONV_DEFAULTS = { ...GEOMETRY_DEFAULTS, bias: true, paddingMode: "zeros", ...PARAMETER_DEFAULTS } as const;

abstract class Conv extends ConvBase {
  /** @internal */
  static readonly signature = defineSignature<Conv>({
    positional: ["inChannels", "outChannels", "kernelSize"],
    options: ["stride", "padding", "dilation", "groups", "paddingMode"],
    derived: ({ bias }) => ({ bias: bias !== null }),
  });

  readonly paddingMode: PaddingMode;

  constructor(rank: number, inChannels: number, outChannels: number, kernelSize: Sizes, options?: ConvOptions) {
    const op = new.target.name;
    const settings = readOptions(op, options, CONV_DEFAULTS);
    super(inChannels, outChannels, kernelSize, { ...settings, rank, transposed: false });
    this.paddingMode = checkChoice(op, "paddingMode", settings.paddingMode, PADDING_MODES);
  }

  forward(input: Tensor): Tensor {
    const [op, { geometry, weight, bias, paddingMode: mode }] = [this.constructor.name, this];
    return withBatch(op, input, this.kernelSize.length, (batch) => {
      if (mode === "zeros") return convolution(op, batch, weight, bias, geometry);
      const padded = pad(batch, padWidths(geometry.padding, geometry.paddingAfter), { mode });
      const none = geometry.padding.map(() => 0);
      return convolution(op, padded, weight, bias, { ...geometry, padding: none, paddingAfter: none });
    });
  }

  protected override printedOptions(): Record<string, unknown> {
    return { ...super.printedOptions(), paddingMode: this.paddingMode === "zeros" ? undefined : this.paddingMode };
  }
}

/** A convolution of [N, C, L], or of one sample without N. */
export class Conv1d extends Conv {
  constructor(inChannels: number, outChannels: number, kernelSize: Sizes, options?: ConvOptions) {
    super(1, inChannels, outChannels, kernelSize, options);
  }
}

/** A convolution of [N, C, H, W], or of one sample without N. */
export class Conv2d extends Conv {
  constructor(inChannels: number, outChannels: number, kernelSize: Sizes, options?: ConvOptions) {
    super(2, inChannels, outChannels, kernelSize, options);
  }
}

/** A convolution of [N, C, D, H, W], or of one sample without N. */
export class Conv3d extends Conv {
  constructor(inChannels: number, outChannels: number, kernelSize: Sizes, options?: ConvOptions) {
    super(3, inChannels, outChannels, kernelSize, options);
  }
}
