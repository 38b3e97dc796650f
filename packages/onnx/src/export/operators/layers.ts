// Products, convolutions, pools and normalizations keep their own operators, which runtimes optimise.

import type { Shape, Tensor } from "@x/core";
import { type Call, type Rule, type RuleTable, rule } from "../rule.js";
import { type Size, Varying } from "../varying.js";
import type { Attributes, Ref, Shaped, Writer } from "../writer.js";
import { computeType } from "./element-rule.js";

interface Window {
  stride: Shape;
  dilation: Shape;
  padding: Shape;
  paddingAfter?: Shape;
}

interface Pool extends Window {
  kernelSize: Shape;
  ceilMode?: boolean;
  countIncludePad: boolean;
}

function windowOf({ stride, dilation, padding, paddingAfter = padding }: Window): Attributes {
  return { strides: stride, dilations: dilation, pads: [...padding, ...paddingAfter] };
}

/** Sizes that a weight has are fixed, unless the model computes it. ONNX then infers them. */
function kernelOf({ shape }: Shaped): Shape | undefined {
  return shape.slice(2).some((size) => size instanceof Varying) ? undefined : (shape.slice(2) as Shape);
}

function poolOf(w: Writer, { inputs: [x], attributes, outputs: [{ shape }] }: Call<Pool>): Attributes {
  const { kernelSize, stride, dilation, padding, ceilMode } = attributes;
  const roundedDown = (dim: number): Size =>
    w.samples.compute(
      (size) => Math.floor((size + 2 * padding[dim] - dilation[dim] * (kernelSize[dim] - 1) - 1) / stride[dim]) + 1,
      x.shape[dim + 2],
    );
  // Runtimes disagree on a last window that ceil_mode starts in the padding, so it is set only where it matters.
  const matters = kernelSize.some((_, dim) => shape[dim + 2] instanceof Varying || roundedDown(dim) !== shape[dim + 2]);
  return { ...windowOf(attributes), kernel_shape: kernelSize, ceil_mode: ceilMode && matters ? true : undefined };
}

/** A weight or a bias, or else the vector of `neutral` that stands for none. */
function vectorOr(w: Writer, given: Ref | null, neutral: number, like: Shaped): Ref {
  return given ?? w.op("Expand", w.scalar(neutral, like.dtype), w.vector([like.shape[1]]));
}

function softmax(opType: string): Rule {
  return rule<{ dim: number }>((w, { inputs: [x], attributes: { dim } }) => {
    if (x.shape.length > 0) return w.node(opType, [x], { axis: dim });
    return w.op("Squeeze", w.op(opType, w.op("Unsqueeze", x, w.vector([0]))));
  });
}

/** The operations of the standard layers. */
export const LAYERS: RuleTable = {
  matmul: rule((w, { inputs }) => w.op("MatMul", ...inputs.map((x) => w.cast(x, computeType(x.dtype))))),
  linear: rule((w, { inputs }) => w.node("Gemm", inputs, { transB: true })),
  convolution: rule<Window & { groups: number }>((w, { inputs, attributes }) =>
    w.node("Conv", inputs, { ...windowOf(attributes), kernel_shape: kernelOf(inputs[1]), group: attributes.groups }),
  ),
  transposedConvolution: rule<Window & { groups: number; outputPadding?: Shape }>((w, { inputs, attributes }) => {
    const { groups, outputPadding } = attributes;
    const window = { ...windowOf(attributes), kernel_shape: kernelOf(inputs[1]) };
    return w.node("ConvTranspose", inputs, { ...window, group: groups, output_padding: outputPadding });
  }),
  averagePool: rule<Pool>((w, call) =>
    w.node("AveragePool", call.inputs, {
      ...poolOf(w, call),
      dilations: undefined,
      count_include_pad: call.attributes.countIncludePad,
    }),
  ),
  maxPool: rule<Pool>((w, call) => {
    const [x] = call.inputs;
    if (!call.outputs[1].isUsed) return w.node("MaxPool", [x], poolOf(w, call));
    const [values, indices] = w.several("MaxPool", [x], poolOf(w, call), [x.dtype, "int64"]);
    // ONNX counts through the whole batch, and the core through one plane.
    return [values, w.op("Mod", indices, w.samples.product(x.shape.slice(2)))];
  }),
  batchNorm: rule<{ eps: number }>(
    (w, { inputs: [x, weight, bias, mean, variance], attributes: { eps } }) => {
      const operands = [x, vectorOr(w, weight, 1, x), vectorOr(w, bias, 0, x), mean, variance];
      return w.node("BatchNormalization", operands, { epsilon: { float: eps } });
    },
    ({ inputs: [, , , mean] }) => (mean as Tensor | null) !== null,
  ),
  layerNorm: rule<{ eps: number }>(
    (w, { inputs: [rows, weight, bias], attributes: { eps } }) =>
      w.node("LayerNormalization", [rows, vectorOr(w, weight, 1, rows), bias], { epsilon: { float: eps } }),
    ({ attributes }) => (attributes as { centre: boolean }).centre,
  ),
  softmax: softmax("Softmax"),
  logSoftmax: softmax("LogSoftmax"),
};
