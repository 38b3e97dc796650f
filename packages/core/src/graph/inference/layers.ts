// The operations that passes put in place of float32 layers on the CPU. Images are [batch, height, width, channels].

import { declareKernel } from "../../dispatch/kernel.js";
import type { TensorType } from "../../dispatch/op.js";
import { defineOp } from "../../dispatch/op.js";
import { copyOf, dense } from "../../dispatch/operands.js";
import type { Shape } from "../../tensor/shape.js";
import type { Tensor } from "../../tensor/tensor.js";

/** How a window slides over images, and the shape that results. */
export interface ImageWindow {
  readonly shape: Shape;
  readonly kernelSize: Shape;
  readonly stride: Shape;
  readonly padding: Shape;
  readonly dilation: Shape;
}

/** A layer gives curve(clamp(sum + bias + residual, low, high)). */
export interface Epilogue {
  readonly low: number;
  readonly high: number;
  /** The code of an element step, or −1. */
  readonly curve: number;
}

/** The epilogue that changes nothing. */
export const NO_EPILOGUE: Epilogue = { low: -Infinity, high: Infinity, curve: -1 };

type LayerInputs = [input: Tensor, weights: Tensor, bias: Tensor | null, residual: Tensor | null];
type Layer = ImageWindow & Epilogue;

const LAYER = ["out: out", "input: tensor", "weights: tensor"] as const;
const WINDOW = ["kernelSize: ints", "stride: ints", "padding: ints", "dilation: ints"] as const;
const EPILOGUE = ["bias: tensor?", "residual: tensor?", "low: number", "high: number", "curve: integer"] as const;

const packedKernel = declareKernel(
  "packedConvolution",
  ...LAYER,
  "kernelSize: ints",
  "stride: ints",
  "dilation: ints",
  ...EPILOGUE,
);
const winogradKernel = declareKernel("winogradConvolution", ...LAYER, "padding: ints", ...EPILOGUE);
const depthwiseKernel = declareKernel("depthwiseConvolution", ...LAYER, ...WINDOW, ...EPILOGUE);
const maxPoolKernel = declareKernel("maxPoolImages", "out: out", "input: tensor", ...WINDOW);
const padKernel = declareKernel("padImages", "out: out", "input: tensor", "padding: ints");

const infer = (_: unknown, { shape }: { shape: Shape }): TensorType[] => [{ shape, dtype: "float32" }];

/** A convolution without padding, on the panels of `packFiltersOp`. A dense layer is one with a 1×1 window. */
export const packedConvolutionOp = defineOp<LayerInputs, Layer>({
  name: "packedConvolution",
  infer,
  run([out], [input, weights, bias, residual], { kernelSize, stride, dilation, low, high, curve }) {
    const images = input.strides[3] === 1 || input.shape[3] === 1 ? input : copyOf(input);
    packedKernel(out, images, weights, kernelSize, stride, dilation, dense(bias), dense(residual), low, high, curve);
  },
  gradient: "constant",
});

/** A 3×3 convolution with a stride of 1, on the panels of `packWinogradOp`. */
export const winogradConvolutionOp = defineOp<LayerInputs, Layer>({
  name: "winogradConvolution",
  infer,
  run: ([out], [input, weights, bias, residual], { padding, low, high, curve }) =>
    winogradKernel(out, dense(input), weights, padding, dense(bias), dense(residual), low, high, curve),
  gradient: "constant",
});

/** A convolution of each channel on its own, with weights of [height, width, channels]. */
export const depthwiseConvolutionOp = defineOp<LayerInputs, Layer>({
  name: "depthwiseConvolution",
  infer,
  run: ([out], [input, weights, bias, residual], { kernelSize, stride, padding, dilation, low, high, curve }) =>
    depthwiseKernel(
      out,
      dense(input),
      weights,
      kernelSize,
      stride,
      padding,
      dilation,
      dense(bias),
      dense(residual),
      low,
      high,
      curve,
    ),
  gradient: "constant",
});

/** Whether an operation takes the inputs and attributes of a layer with an epilogue. */
export function hasEpilogue(op: object): boolean {
  return op === packedConvolutionOp || op === winogradConvolutionOp || op === depthwiseConvolutionOp;
}

/** The largest value of each window, without its position. */
export const maxPoolImagesOp = defineOp<[input: Tensor], ImageWindow>({
  name: "maxPoolImages",
  infer,
  run: ([out], [input], { kernelSize, stride, padding, dilation }) =>
    maxPoolKernel(out, dense(input), kernelSize, stride, padding, dilation),
  gradient: "constant",
});

/** Images with `padding` zeros before them, and as many after them as make up `shape`. */
export const padImagesOp = defineOp<[input: Tensor], { shape: Shape; padding: Shape }>({
  name: "padImages",
  infer,
  run: ([out], [input], { padding }) => padKernel(out, input, padding),
  gradient: "constant",
});
