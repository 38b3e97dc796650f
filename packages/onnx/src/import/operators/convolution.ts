import type { Shape, Tensor } from "@x/core";
import { convolution, formatShape, perChannel, sameShape, transposedConvolution } from "@x/core/internal";
import { type OperatorTable, operator } from "../operator.js";
import { padSpace, reachOf, WindowAttributes } from "./window.js";

function kernelOf(weight: Tensor, stated: Shape | undefined): Shape {
  const kernel = weight.shape.slice(2);
  if (!stated || sameShape(stated, kernel)) return kernel;
  throw new RangeError(`kernel_shape is ${formatShape(stated)}, but the weight is ${formatShape(weight.shape)}`);
}

const atLeastZero = (values: Shape): number[] => values.map((value) => Math.max(value, 0));

/** Convolutions. */
export const CONVOLUTION: OperatorTable = {
  Conv: operator("x weight bias?", (node) => {
    const attributes = new WindowAttributes(node);
    const stated = node.ints("kernel_shape");
    const groups = node.int("group", 1);
    return ([x, weight, bias = null]) =>
      convolution("Conv", x, weight, bias, { ...attributes.over(x.shape, kernelOf(weight, stated)), groups });
  }),
  ConvTranspose: operator("x weight bias?", (node) => {
    const attributes = new WindowAttributes(node);
    const stated = node.ints("kernel_shape");
    const groups = node.int("group", 1);
    const extra = node.ints("output_padding");
    const outputShape = node.ints("output_shape");
    return ([x, weight, bias = null]) => {
      const kernel = kernelOf(weight, stated);
      const given = attributes.stated(x.shape, kernel);
      const sizes = x.shape.slice(2);
      const wanted = outputShape?.slice(-kernel.length) ?? sizes.map((size, dim) => size * given.stride[dim]);
      const totals = sizes.map(
        (size, dim) => (size - 1) * given.stride[dim] + reachOf(kernel, given, dim) + (extra?.[dim] ?? 0) - wanted[dim],
      );
      const window = outputShape || attributes.isSame ? attributes.padded(given, atLeastZero(totals)) : given;
      // What is cut from the end of the full result. If negative, the result goes on past the last tap.
      const cut = window.paddingAfter.map(
        (width, dim) => width - (extra?.[dim] ?? 0) + (window === given ? 0 : Math.min(totals[dim], 0)),
      );
      const none = kernel.map(() => 0);
      const options = { ...window, paddingAfter: atLeastZero(cut), outputPadding: none, groups };
      const added = atLeastZero(cut.map((width) => -width));
      const output = padSpace(transposedConvolution("ConvTranspose", x, weight, null, options), none, added);
      return bias ? output.add(perChannel(bias, output)) : output;
    };
  }),
};
