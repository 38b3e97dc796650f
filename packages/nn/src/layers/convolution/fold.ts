import type { Shape, Tensor } from "@x/core";
import { defineSignature, expandSizes } from "@x/core/internal";
import { fold, readPatches, type UnfoldOptions, unfold } from "../../functional/convolution/unfold.js";
import type { Sizes } from "../../functional/spatial.js";
import { DescribedModule } from "../../module/described.js";

const WINDOW = ["stride", "padding", "dilation"] as const;

abstract class Patches extends DescribedModule {
  declare readonly kernelSize: Shape;
  declare readonly stride: Shape;
  declare readonly padding: Shape;
  declare readonly dilation: Shape;

  constructor(kernelSize: Sizes, options?: UnfoldOptions) {
    super();
    Object.assign(this, readPatches(new.target.name, kernelSize, options));
  }

  protected window(): UnfoldOptions {
    return { stride: this.stride, padding: this.padding, dilation: this.dilation };
  }
}

/** The patches of [N, C, H, W] as the columns of [N, C · kH · kW, positions]. */
export class Unfold extends Patches {
  /** @internal */
  static readonly signature = defineSignature<Unfold>({ positional: ["kernelSize"], options: WINDOW });

  forward(input: Tensor): Tensor {
    return unfold(input, this.kernelSize, this.window());
  }
}

/** Adds the columns of [N, C · kH · kW, positions] up into images of `outputSize`, as the patches that they are. */
export class Fold extends Patches {
  /** @internal */
  static readonly signature = defineSignature<Fold>({ positional: ["outputSize", "kernelSize"], options: WINDOW });

  readonly outputSize: Shape;

  constructor(outputSize: Sizes, kernelSize: Sizes, options?: UnfoldOptions) {
    super(kernelSize, options);
    this.outputSize = expandSizes(new.target.name, "outputSize", outputSize, 2, 1);
  }

  forward(input: Tensor): Tensor {
    return fold(input, this.outputSize, this.kernelSize, this.window());
  }
}
