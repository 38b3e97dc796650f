import { checkInteger, defineSignature, perAxis, readOptions, readRegion, tapShape } from "@x/core/internal";
import {
  type CoordinateMap,
  type PerAxis,
  type SparseTensor,
  type SparseWindowOptions,
  sparseConv,
  sparseConvTranspose,
} from "@x/core/sparse";
import { Module } from "../../module/module.js";
import { PARAMETER_DEFAULTS, type Parameter, type ParameterOptions, zeroParameter } from "../../module/parameter.js";
import { resetAffine } from "../product/affine.js";

/** The options of `SparseConv` and `SparseConvTranspose`. The stride defaults to 1. */
export interface SparseConvLayerOptions extends Omit<SparseWindowOptions, "coordinates">, ParameterOptions {
  /** The number of axes of a position. Default: the length of `kernelSize`, or 3 if that is a number. */
  dimension?: number;
  /** Splits the channels into this many independent convolutions. Default 1. */
  groups?: number;
  /** Whether to learn a bias. Default true. */
  bias?: boolean;
}

const DEFAULTS = {
  dimension: undefined,
  stride: 1,
  dilation: 1,
  padding: undefined,
  region: undefined,
  expandCoordinates: false,
  groups: 1,
  bias: true,
  ...PARAMETER_DEFAULTS,
} as const;

abstract class SparseConvolution extends Module {
  /** @internal */
  static readonly signature = defineSignature<SparseConvolution>({
    positional: ["inChannels", "outChannels", "kernelSize"],
    derived: (layer) => ({ ...layer.#window, dimension: layer.kernelSize.length, bias: layer.bias !== null }),
  });

  readonly inChannels: number;
  readonly outChannels: number;
  readonly kernelSize: readonly number[];
  /** Laid out as in the dense layer, so that the two load each other's state. A cross has one axis of taps. */
  weight: Parameter;
  /** [outChannels] */
  bias: Parameter | null;
  readonly #transposed: boolean;
  readonly #window: SparseWindowOptions & { groups: number };

  constructor(
    transposed: boolean,
    inChannels: number,
    outChannels: number,
    kernelSize: PerAxis,
    options?: SparseConvLayerOptions,
  ) {
    super();
    const op = new.target.name;
    const settings = readOptions(op, options, DEFAULTS);
    const dimension = checkInteger(
      op,
      "dimension",
      settings.dimension ?? (Array.isArray(kernelSize) ? kernelSize.length : 3),
      1,
    );
    const groups = checkInteger(op, "groups", settings.groups, 1);
    this.inChannels = checkInteger(op, "inChannels", inChannels, 1);
    this.outChannels = checkInteger(op, "outChannels", outChannels, 1);
    if (inChannels % groups !== 0 || outChannels % groups !== 0) {
      throw new RangeError(`${op}: ${groups} groups must divide both ${inChannels} and ${outChannels} channels`);
    }
    this.kernelSize = perAxis(op, "kernelSize", kernelSize, dimension, 1);
    this.#transposed = transposed;
    this.#window = {
      stride: perAxis(op, "stride", settings.stride, dimension, 1),
      dilation: perAxis(op, "dilation", settings.dilation, dimension, 1),
      padding: settings.padding === undefined ? undefined : perAxis(op, "padding", settings.padding, dimension, 0),
      region: settings.region,
      expandCoordinates: settings.expandCoordinates,
      groups,
    };
    const channels = transposed ? [inChannels, outChannels / groups] : [outChannels, inChannels / groups];
    const taps = tapShape({ size: this.kernelSize, region: readRegion(op, this.kernelSize, settings) });
    this.weight = zeroParameter([...channels, ...taps], settings);
    this.bias = settings.bias ? zeroParameter([outChannels], settings) : null;
    resetAffine(this.weight, this.bias);
  }

  /** Draws the weight and the bias again, as the dense layer does. */
  resetParameters(): void {
    resetAffine(this.weight, this.bias);
  }

  /** `coordinates` chooses the sites of the result, such as those of a skip connection. */
  forward(input: SparseTensor, coordinates?: CoordinateMap): SparseTensor {
    const convolve = this.#transposed ? sparseConvTranspose : sparseConv;
    return convolve(input, this.weight, { ...this.#window, kernelSize: this.kernelSize, bias: this.bias, coordinates });
  }

  protected override printedOptions(): Record<string, unknown> {
    const { inChannels, outChannels, kernelSize } = this;
    return { inChannels, outChannels, kernelSize, ...this.#window, bias: this.bias !== null };
  }
}

/** A convolution of a sparse tensor. With a stride of 1 it keeps the input's sites: a submanifold convolution. */
export class SparseConv extends SparseConvolution {
  constructor(inChannels: number, outChannels: number, kernelSize: PerAxis, options?: SparseConvLayerOptions) {
    super(false, inChannels, outChannels, kernelSize, options);
  }
}

/** A transposed convolution of a sparse tensor. It returns to the sites that a strided layer started from. */
export class SparseConvTranspose extends SparseConvolution {
  constructor(inChannels: number, outChannels: number, kernelSize: PerAxis, options?: SparseConvLayerOptions) {
    super(true, inChannels, outChannels, kernelSize, options);
  }
}
