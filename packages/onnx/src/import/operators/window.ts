// The attributes that convolutions and pools share.

import type { Shape, Tensor } from "@x/core";
import { formatShape } from "@x/core/internal";
import { pad } from "@x/nn/functional";
import type { NodeReader } from "../node-reader.js";

/** How a window moves over an input, with one entry for each spatial dimension. */
export interface Window {
  readonly stride: Shape;
  readonly dilation: Shape;
  readonly padding: Shape;
  readonly paddingAfter: Shape;
}

/** A node's attributes for its window, before any shape is known. */
export class WindowAttributes {
  readonly autoPad: "NOTSET" | "VALID" | "SAME_UPPER" | "SAME_LOWER";
  readonly #strides?: number[];
  readonly #dilations?: number[];
  readonly #pads?: number[];

  constructor(node: NodeReader) {
    this.autoPad = node.choice("auto_pad", ["NOTSET", "VALID", "SAME_UPPER", "SAME_LOWER"]);
    this.#strides = node.ints("strides");
    this.#dilations = node.ints("dilations");
    this.#pads = node.ints("pads");
    if (this.autoPad !== "NOTSET" && this.#pads?.some(Boolean)) throw node.invalid("has both pads and auto_pad");
  }

  /** Whether the padding follows from the sizes. */
  get isSame(): boolean {
    return this.autoPad.startsWith("SAME");
  }

  /** The window as the node states it. */
  stated(input: Shape, kernel: Shape): Window {
    const rank = kernel.length;
    const ones = kernel.map(() => 1);
    const [stride, dilation] = [this.#strides ?? ones, this.#dilations ?? ones];
    const pads = this.#pads ?? new Array<number>(2 * rank).fill(0);
    if ([input.length - 2, stride.length, dilation.length, pads.length / 2].some((length) => length !== rank)) {
      throw new RangeError(
        `the input ${formatShape(input)}, strides, dilations and pads do not fit a ${rank}-d window`,
      );
    }
    return { stride, dilation, padding: pads.slice(0, rank), paddingAfter: pads.slice(rank) };
  }

  /** `window` with `totals` of padding. An odd element goes to the end for SAME_UPPER, and otherwise to the start. */
  padded(window: Window, totals: Shape): Window {
    const round = this.autoPad === "SAME_UPPER" ? Math.floor : Math.ceil;
    const padding = totals.map((total) => round(total / 2) + 0);
    return { ...window, padding, paddingAfter: totals.map((total, dim) => total - padding[dim]) };
  }

  /** The window of a convolution or a pool over an input of this shape. */
  over(input: Shape, kernel: Shape): Window {
    const window = this.stated(input, kernel);
    if (!this.isSame) return window;
    const totals = input.slice(2).map((size, dim) => {
      const lastStart = (Math.ceil(size / window.stride[dim]) - 1) * window.stride[dim];
      return Math.max(lastStart + reachOf(kernel, window, dim) - size, 0);
    });
    return this.padded(window, totals);
  }
}

/** How many elements a window spans along one spatial dimension. */
export function reachOf(kernel: Shape, { dilation }: Window, dim: number): number {
  return (kernel[dim] - 1) * dilation[dim] + 1;
}

/** Pads the spatial dimensions with `value`. A negative width crops. */
export function padSpace(x: Tensor, before: Shape, after: Shape, value: number = 0): Tensor {
  const widths = before.map((width, dim) => [width, after[dim]]).reverse();
  return widths.flat().some(Boolean) ? pad(x, widths.flat(), { value }) : x;
}
