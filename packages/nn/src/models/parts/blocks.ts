import { cat, type Tensor } from "@x/core";
import { Sequential } from "../../module/containers.js";
import { type Layer, Module } from "../../module/module.js";
import { convNorm, times } from "./layers.js";

/** Layers under the key `conv`. With `shortcut`, the input is added to as many of their channels as it has. */
export class ShortcutBlock extends Module {
  readonly conv: Sequential;
  readonly #shortcut: boolean;

  constructor(layers: readonly Layer[], shortcut: boolean) {
    super();
    this.conv = new Sequential(...layers);
    this.#shortcut = shortcut;
  }

  /** @internal */
  protected override constructorArguments(): unknown[] {
    return [[], this.#shortcut];
  }

  forward(input: Tensor): Tensor {
    const output = this.conv.forward(input);
    if (!this.#shortcut) return output;
    const channels = input.shape[1];
    if (output.shape[1] === channels) return output.add(input);
    return cat([output.slice(1, { stop: channels }).add(input), output.slice(1, { start: channels })], 1);
  }
}

/** Where a block lies in a residual network. */
export interface BlockPlace {
  /** From 0 to 3. */
  stage: number;
  inChannels: number;
  /** The channels inside the block. */
  width: number;
  outChannels: number;
  stride: number;
}

/** relu(shortcut + branch). The shortcut is a projection where the block changes the shape. */
export class ProjectedBlock extends Module {
  declare readonly downsample: Sequential | null;
  private readonly branchFields: readonly string[];

  /** `branch` holds the layers in order under their state keys. `copies` widens the projection. */
  constructor(branch: Readonly<Record<string, Layer>>, place: BlockPlace, copies: number = 1) {
    super();
    const { inChannels, outChannels, stride } = place;
    this.branchFields = Object.keys(branch);
    Object.assign(this, branch);
    const keepsShape = stride === 1 && inChannels === outChannels;
    this.downsample = keepsShape
      ? null
      : new Sequential(...convNorm(copies * inChannels, copies * outChannels, 1, { stride }));
  }

  forward(input: Tensor): Tensor {
    // The fields are read at each call, so that a layer can be replaced by assigning to one.
    let output = input;
    for (const field of this.branchFields) output = (Reflect.get(this, field) as Layer).forward(output);
    return output.add(this.downsample?.forward(input) ?? input).relu();
  }
}

/** The width of a residual network's first convolution and of its first stage. */
export const STEM_WIDTH = 64;

/** The blocks in each stage of the networks with 34 and 50 layers. */
export const DEEP_STAGES: readonly number[] = [3, 4, 6, 3];

/** How many times wider than its inside the output of a bottleneck block is. */
export const BOTTLENECK_EXPANSION = 4;

/** The four stages of a residual network. Each after the first doubles the width and halves the sides. */
export function residualStages(
  depths: readonly number[],
  expansion: number,
  makeBlock: (place: BlockPlace) => Layer,
): Sequential[] {
  let channels = STEM_WIDTH;
  return depths.map((depth, stage) => {
    const width = STEM_WIDTH * 2 ** stage;
    const blocks = times(depth, (index) => {
      const inChannels = channels;
      channels = width * expansion;
      return makeBlock({ stage, inChannels, width, outChannels: channels, stride: stage > 0 && index === 0 ? 2 : 1 });
    });
    return new Sequential(...blocks);
  });
}
