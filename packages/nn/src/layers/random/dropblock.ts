import type { Tensor } from "@x/core";
import { checkInteger, checkRange, defineSignature, readOptions } from "@x/core/internal";
import { dropblock2d } from "../../functional/random/dropblock.js";
import { Module } from "../../module/module.js";

/** The options of `DropBlock2d`. */
export interface DropBlock2dOptions {
  /** About the share of cells to drop; overlaps and borders make it a little less. Default 0.1. */
  p?: number;
  /** The side of each dropped square. Default 7. */
  blockSize?: number;
  /** Whether to overwrite the input and return it. Default false. */
  inplace?: boolean;
}

/**
 * In training, zeroes random squares of [N, C, H, W] in all channels, and scales the rest by cells / kept cells.
 * Each cell is the centre of a square with probability p / blockSize².
 *
 * From "DropBlock: A regularization method for convolutional networks".
 */
export class DropBlock2d extends Module {
  /** @internal */
  static readonly signature = defineSignature<DropBlock2d>({ options: ["p", "blockSize", "inplace"] });

  readonly p: number;
  readonly blockSize: number;
  readonly inplace: boolean;

  constructor(options?: DropBlock2dOptions) {
    super();
    const op = new.target.name;
    const { p, blockSize, inplace } = readOptions(op, options, { p: 0.1, blockSize: 7, inplace: false });
    this.p = checkRange(op, "p", p, 0, 1);
    this.blockSize = checkInteger(op, "blockSize", blockSize, 1);
    this.inplace = inplace;
  }

  forward(input: Tensor): Tensor {
    return dropblock2d(input, this.p, this.blockSize, { inplace: this.inplace, training: this.training });
  }

  protected override printedOptions(): Record<string, unknown> {
    return { p: this.p, blockSize: this.blockSize, inplace: this.inplace };
  }
}
