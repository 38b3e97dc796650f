import { checkInteger, checkIntegers, checkSparse, readOptions } from "@x/core/internal";
import { type SparseTensor, sparseCat } from "@x/core/sparse";
import { SparseBatchNorm } from "../../layers/sparse/batch-norm.js";
import { SparseConv, SparseConvTranspose } from "../../layers/sparse/convolution.js";
import { type SparseLayer, SparseSequential } from "../../layers/sparse/sequential.js";
import { Module } from "../../module/module.js";
import { initialized, times } from "../parts/layers.js";
import { Network } from "../parts/network.js";

/** The options of `minkUNet14` and `minkUNet34`. */
export interface MinkUNetOptions {
  /** The number of axes of a position. Default 3. */
  dimension?: number;
  /** The widths of the four stages down and the four up. Default [32, 64, 128, 256, 256, 128, 96, 96]. */
  planes?: readonly number[];
}

const STEM_WIDTH = 32;
const STEM = { conv: "conv0p1s1", norm: "bn0" };

/** The state keys of each stage: a convolution that changes the grid, its normalization, and residual blocks. */
const DOWN = [
  { conv: "conv1p1s2", norm: "bn1", blocks: "block1" },
  { conv: "conv2p2s2", norm: "bn2", blocks: "block2" },
  { conv: "conv3p4s2", norm: "bn3", blocks: "block3" },
  { conv: "conv4p8s2", norm: "bn4", blocks: "block4" },
];
const UP = [
  { conv: "convtr4p16s2", norm: "bntr4", blocks: "block5" },
  { conv: "convtr5p8s2", norm: "bntr5", blocks: "block6" },
  { conv: "convtr6p4s2", norm: "bntr6", blocks: "block7" },
  { conv: "convtr7p2s2", norm: "bntr7", blocks: "block8" },
];

function relu(input: SparseTensor): SparseTensor {
  return input.withFeatures(input.features.relu());
}

function conv(from: number, to: number, size: number, dimension: number, stride: number = 1): SparseConv {
  return initialized(new SparseConv(from, to, size, { dimension, stride, bias: false }));
}

/** ResNet-18's block, on the sites of its input. */
class SparseBasicBlock extends Module {
  readonly conv1: SparseConv;
  readonly norm1: SparseBatchNorm;
  readonly conv2: SparseConv;
  readonly norm2: SparseBatchNorm;
  readonly downsample: SparseSequential | null;

  constructor(from: number, to: number, dimension: number) {
    super();
    this.conv1 = conv(from, to, 3, dimension);
    this.norm1 = new SparseBatchNorm(to);
    this.conv2 = conv(to, to, 3, dimension);
    this.norm2 = new SparseBatchNorm(to);
    this.downsample = from === to ? null : new SparseSequential(conv(from, to, 1, dimension), new SparseBatchNorm(to));
  }

  forward(input: SparseTensor): SparseTensor {
    const hidden = relu(this.norm1.forward(this.conv1.forward(input)));
    return relu(this.norm2.forward(this.conv2.forward(hidden)).add(this.downsample?.forward(input) ?? input));
  }
}

/**
 * A U-Net of sparse convolutions, which gives scores at the sites of its input. Its head is `final`.
 *
 * From "4D Spatio-Temporal ConvNets: Minkowski Convolutional Neural Networks".
 */
export class MinkUNet extends Network {
  declare final: SparseConv;

  constructor(
    op: string,
    depths: readonly number[],
    inChannels: number,
    outChannels: number,
    options?: MinkUNetOptions,
  ) {
    super(checkInteger(op, "outChannels", outChannels, 1));
    const { dimension, planes } = readOptions(op, options, {
      dimension: 3,
      planes: [32, 64, 128, 256, 256, 128, 96, 96],
    });
    checkInteger(op, "inChannels", inChannels, 1);
    checkInteger(op, "dimension", dimension, 1);
    if (checkIntegers(op, "planes", planes, 1).length !== depths.length) {
      throw new RangeError(`${op}: planes needs ${depths.length} widths, got ${planes.length}`);
    }
    const addUnit = (keys: typeof STEM, layer: SparseConv | SparseConvTranspose): void => {
      Object.assign(this, { [keys.conv]: layer, [keys.norm]: new SparseBatchNorm(layer.outChannels) });
    };
    const addBlocks = (key: string, stage: number, from: number): void => {
      const to = planes[stage];
      const blocks = times(depths[stage], (index) => new SparseBasicBlock(index === 0 ? from : to, to, dimension));
      Object.assign(this, { [key]: new SparseSequential(...blocks) });
    };
    // Entry i is the width that stage i is given.
    const widths = [STEM_WIDTH, ...planes];
    addUnit(STEM, conv(inChannels, STEM_WIDTH, 5, dimension));
    for (const [stage, keys] of DOWN.entries()) {
      addUnit(keys, conv(widths[stage], widths[stage], 2, dimension, 2));
      addBlocks(keys.blocks, stage, widths[stage]);
    }
    for (const [step, keys] of UP.entries()) {
      const stage = DOWN.length + step;
      const enlarge = new SparseConvTranspose(widths[stage], planes[stage], 2, { dimension, stride: 2, bias: false });
      addUnit(keys, initialized(enlarge));
      addBlocks(keys.blocks, stage, planes[stage] + widths[DOWN.length - 1 - step]);
    }
    this.final = initialized(new SparseConv(planes[planes.length - 1], outChannels, 1, { dimension }));
  }

  protected renewHead(numClasses: number): Module {
    this.final = initialized(new SparseConv(this.final.inChannels, numClasses, this.final.kernelSize));
    return this.final;
  }

  forward(input: SparseTensor): SparseTensor {
    const run = (key: string, x: SparseTensor): SparseTensor => (Reflect.get(this, key) as SparseLayer).forward(x);
    const unit = (keys: typeof STEM, x: SparseTensor): SparseTensor => relu(run(keys.norm, run(keys.conv, x)));
    const skipped: SparseTensor[] = [];
    let hidden = unit(STEM, checkSparse(this.constructor.name, input));
    for (const keys of DOWN) {
      skipped.push(hidden);
      hidden = run(keys.blocks, unit(keys, hidden));
    }
    for (const keys of UP) hidden = run(keys.blocks, sparseCat([unit(keys, hidden), skipped.pop() as SparseTensor]));
    return this.final.forward(hidden);
  }
}

/** MinkUNet14, which has one residual block in each stage. `fromMinkowskiState` converts its checkpoints. */
export function minkUNet14(inChannels: number, outChannels: number, options?: MinkUNetOptions): MinkUNet {
  return new MinkUNet("minkUNet14", [1, 1, 1, 1, 1, 1, 1, 1], inChannels, outChannels, options);
}

/** MinkUNet34, which has 23 residual blocks. `fromMinkowskiState` converts its checkpoints. */
export function minkUNet34(inChannels: number, outChannels: number, options?: MinkUNetOptions): MinkUNet {
  return new MinkUNet("minkUNet34", [2, 3, 4, 6, 2, 2, 2, 2], inChannels, outChannels, options);
}
