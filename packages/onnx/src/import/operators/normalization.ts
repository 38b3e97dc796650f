import { type Tensor, where } from "@x/core";
import { accumulatorType, inFullPrecision, normalizeDim, sameShape, scaleAndShift } from "@x/core/internal";
import { batchNorm, groupNorm, layerNorm, pad, rmsNorm } from "@x/nn/functional";
import { DATA_TYPES } from "../../wire/data-types.js";
import type { NodeReader } from "../node-reader.js";
import { type Operator, type OperatorTable, operator } from "../operator.js";
import { asMatrix } from "./views.js";

function softmax(method: "softmax" | "logSoftmax"): Operator {
  return operator("x", (node) => {
    const axis = node.int("axis", node.opset < 13 ? 1 : -1);
    // Older operator sets normalize over all dimensions from the axis on.
    return ([x]) =>
      node.opset >= 13 || axis === -1 || axis === x.ndim - 1
        ? x[method](axis)
        : asMatrix(x, axis)[method](1).reshape(x.shape);
  });
}

/** Statistics are taken in float32 or in the input's own type, whichever is wider. */
function readEpsilon(node: NodeReader): number {
  if (node.int("stash_type", DATA_TYPES.float32) !== DATA_TYPES.float32) node.refuse("a stash_type other than float32");
  return node.float("epsilon", 1e-5);
}

/** `values` in the type that the statistics of `x` have. */
const widenedFor = (x: Tensor, values: Tensor): Tensor => values.to(accumulatorType(x.dtype));

function normalizeTrailing(
  normalize: typeof layerNorm,
  [x, weight, bias]: readonly Tensor[],
  axis: number,
  eps: number,
): Tensor {
  const shape = x.shape.slice(normalizeDim("axis", axis, x.ndim));
  const affine = bias ? { weight, bias } : { weight };
  if (Object.values(affine).every((values) => sameShape(values.shape, shape) && values.dtype === x.dtype)) {
    return normalize(x, shape, { ...affine, eps });
  }
  return scaleAndShift(normalize(x, shape, { eps }), weight, bias ?? null);
}

/** Normalizations and softmax. */
export const NORMALIZATION: OperatorTable = {
  Softmax: softmax("softmax"),
  LogSoftmax: softmax("logSoftmax"),
  BatchNormalization: operator("x scale bias mean variance", (node) => {
    // Only training uses it.
    node.dismiss("momentum");
    if (node.flag("training_mode")) node.refuse("training_mode; export the model in evaluation mode");
    if (!node.flag("spatial", true)) node.refuse("spatial 0");
    const eps = readEpsilon(node);
    return ([x, ...vectors]) => {
      const [weight, bias, mean, variance] = vectors.map((values) => widenedFor(x, values));
      return batchNorm(x, mean, variance, { weight, bias, eps });
    };
  }),
  InstanceNormalization: operator("x scale bias", (node) => {
    const eps = readEpsilon(node);
    return ([x, weight, bias]) => groupNorm(x, x.shape[1], { weight, bias, eps });
  }),
  GroupNormalization: operator("x scale bias", (node) => {
    const groups = node.required("int", "num_groups");
    const eps = readEpsilon(node);
    return ([x, ...affine]) => {
      // Before operator set 21, each group had one scale and one bias.
      const isByGroup = node.opset < 21 && affine[0].numel() === groups;
      const [weight, bias] = affine.map((values) =>
        isByGroup ? values.repeatInterleave(x.shape[1] / groups) : values,
      );
      return groupNorm(x, groups, { weight, bias, eps });
    };
  }),
  LayerNormalization: operator(
    "x scale bias?",
    (node) => {
      const axis = node.int("axis", -1);
      const eps = readEpsilon(node);
      return (inputs, place) => {
        const output = normalizeTrailing(layerNorm, inputs, axis, eps);
        if (node.outputCount === 1) return output;
        const x = widenedFor(inputs[0], inputs[0]);
        const along = { dim: [...x.shape.keys()].slice(axis), keepdim: true };
        const statistics = [
          x.mean(along),
          x
            .var({ ...along, correction: 0 })
            .add(eps)
            .rsqrt(),
        ];
        return [output, ...statistics.map((values) => values.to(place.dtypeFor("float32")))];
      };
    },
    3,
  ),
  RMSNormalization: operator("x scale", (node) => {
    const axis = node.int("axis", -1);
    const eps = readEpsilon(node);
    return (inputs) => normalizeTrailing(rmsNorm, inputs, axis, eps).to(inputs[1].dtype);
  }),
  LpNormalization: operator("x", (node) => {
    const along = { dim: node.int("axis", -1), p: node.int("p", 2), keepdim: true };
    return ([x]) => {
      const norms = x.norm(along);
      return x.div(where(norms.eq(0), 1, norms));
    };
  }),
  LRN: operator("x", (node) => {
    const size = node.required("int", "size");
    const scale = node.float("alpha", 1e-4) / size;
    const power = node.float("beta", 0.75);
    const bias = node.float("bias", 1);
    const widths = [Math.floor((size - 1) / 2), Math.ceil((size - 1) / 2)];
    return ([input]) =>
      inFullPrecision(input, (x) => {
        const sums = pad(x.square().movedim(1, -1), widths).unfold(-1, size, 1).sum(-1).movedim(-1, 1);
        return x.div(sums.mul(scale).add(bias).pow(power));
      });
  }),
};
