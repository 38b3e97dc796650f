import type { Shape } from "@x/core";
import { checkInteger, expandSizes } from "@x/core/internal";
import { type ConvGeometry, type ResolvedGeometry, resolveGeometry } from "../../functional/convolution/convolution.js";
import type { Sizes } from "../../functional/spatial.js";
import { Module } from "../../module/module.js";
import { type Parameter, type ParameterOptions, zeroParameter } from "../../module/parameter.js";
import { resetAffine } from "../product/affine.js";

/** What a convolution layer is built from, with defaults filled in. */
export interface ConvSettings extends Required<ConvGeometry>, ParameterOptions {
  rank: number;
  transposed: boolean;
  bias: boolean;
}

/** `sizes`, or undefined if all are the default, so that printing leaves them out. */
export function unlessAll(sizes: Shape | string, usual: number): Shape | string | undefined {
  return typeof sizes !== "string" && sizes.every((size) => size === usual) ? undefined : sizes;
}

/** The state and geometry that convolutions and their transposes share. */
export abstract class ConvBase extends Module {
  readonly inChannels: number;
  readonly outChannels: number;
  readonly kernelSize: Shape;
  readonly stride: Shape;
  readonly padding: Shape | "same" | "valid";
  readonly dilation: Shape;
  readonly groups: number;
  /** [outChannels, inChannels / groups, ...kernelSize], with the two channel counts swapped if transposed. */
  weight: Parameter;
  /** [outChannels] */
  bias: Parameter | null;
  /** The geometry with the padding spelled out for each side. */
  protected readonly geometry: ResolvedGeometry;

  constructor(inChannels: number, outChannels: number, kernelSize: Sizes, settings: ConvSettings) {
    super();
    const op = new.target.name;
    this.inChannels = checkInteger(op, "inChannels", inChannels, 1);
    this.outChannels = checkInteger(op, "outChannels", outChannels, 1);
    this.groups = checkInteger(op, "groups", settings.groups, 1);
    if (inChannels % this.groups !== 0 || outChannels % this.groups !== 0) {
      throw new RangeError(
        `${op}: ${this.groups} groups do not divide ${inChannels} input and ${outChannels} output channels`,
      );
    }
    this.kernelSize = expandSizes(op, "kernelSize", kernelSize, settings.rank, 1);
    this.geometry = resolveGeometry(op, this.kernelSize, settings);
    this.stride = this.geometry.stride;
    this.padding = typeof settings.padding === "string" ? settings.padding : this.geometry.padding;
    this.dilation = this.geometry.dilation;
    const [leading, grouped] = settings.transposed ? [inChannels, outChannels] : [outChannels, inChannels];
    this.weight = zeroParameter([leading, grouped / this.groups, ...this.kernelSize], settings);
    this.bias = settings.bias ? zeroParameter([outChannels], settings) : null;
    resetAffine(this.weight, this.bias);
  }

  /** Draws the weight and the bias again, uniformly from ±1/√(fan in). */
  resetParameters(): void {
    resetAffine(this.weight, this.bias);
  }

  protected override printedOptions(): Record<string, unknown> {
    return {
      inChannels: this.inChannels,
      outChannels: this.outChannels,
      kernelSize: this.kernelSize,
      stride: unlessAll(this.stride, 1),
      padding: unlessAll(this.padding, 0),
      dilation: unlessAll(this.dilation, 1),
      groups: this.groups === 1 ? undefined : this.groups,
      bias: this.bias ? undefined : false,
    };
  }
}
