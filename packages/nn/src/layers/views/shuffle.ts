import type { Tensor } from "@x/core";
import { checkInteger, defineSignature } from "@x/core/internal";
import { channelShuffle, pixelShuffle, pixelUnshuffle } from "../../functional/views/shuffle.js";
import { DescribedModule } from "../../module/described.js";

/** Turns […, C · r², H, W] into […, C, H · r, W · r]. */
export class PixelShuffle extends DescribedModule {
  /** @internal */
  static readonly signature = defineSignature<PixelShuffle>({ positional: ["upscaleFactor"] });

  readonly upscaleFactor: number;

  constructor(upscaleFactor: number) {
    super();
    this.upscaleFactor = checkInteger(new.target.name, "upscaleFactor", upscaleFactor, 1);
  }

  forward(input: Tensor): Tensor {
    return pixelShuffle(input, this.upscaleFactor);
  }
}

/** Turns […, C, H · r, W · r] into […, C · r², H, W]. */
export class PixelUnshuffle extends DescribedModule {
  /** @internal */
  static readonly signature = defineSignature<PixelUnshuffle>({ positional: ["downscaleFactor"] });

  readonly downscaleFactor: number;

  constructor(downscaleFactor: number) {
    super();
    this.downscaleFactor = checkInteger(new.target.name, "downscaleFactor", downscaleFactor, 1);
  }

  forward(input: Tensor): Tensor {
    return pixelUnshuffle(input, this.downscaleFactor);
  }
}

/** Cuts the channels of [N, C, …] into `groups`, and deals them out in turn. */
export class ChannelShuffle extends DescribedModule {
  /** @internal */
  static readonly signature = defineSignature<ChannelShuffle>({ positional: ["groups"] });

  readonly groups: number;

  constructor(groups: number) {
    super();
    this.groups = checkInteger(new.target.name, "groups", groups, 1);
  }

  forward(input: Tensor): Tensor {
    return channelShuffle(input, this.groups);
  }
}
