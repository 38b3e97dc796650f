// What the other @x packages need and users do not: checks, operations, and the means to define composed ones. It
// carries no compatibility promise.
import "./methods/install.js";

export { afterBackward } from "./autograd/accumulate.js";
export { offerGradientRows } from "./autograd/engine.js";
export { checkReplacement } from "./autograd/hooks.js";
export { type GradientRows, gradientRowsOf } from "./autograd/row-gradient.js";
export { CallableObject } from "./checks/callable.js";
export { nearestName } from "./checks/nearest-name.js";
export { bareDim, type Defaults, describe, isObject, isPlainObject, readOptions } from "./checks/options.js";
export {
  checkChoice,
  checkFinite,
  checkFunction,
  checkInstance,
  checkInteger,
  checkIntegers,
  checkNumber,
  checkPositive,
  checkRange,
} from "./checks/values.js";
export { Catalog } from "./config/catalog.js";
export { defineSignature, type Signature } from "./config/signature.js";
export { accumulatorType, DTYPES, ELEMENT_BYTES, isFloating, promoteTypes } from "./device/dtype.js";
export { apply } from "./dispatch/apply.js";
export { isExporting, whileExporting } from "./dispatch/exporting.js";
export { withoutFusion } from "./dispatch/fusion.js";
export { interceptOps, type OpCall } from "./dispatch/intercept.js";
export { declaredSignatures } from "./dispatch/kernel.js";
export { defineOp, type SeveralGrads } from "./dispatch/op.js";
export { needsGradient } from "./dispatch/record.js";
export { withTemporaries } from "./dispatch/temporaries.js";
export * from "./distributed/internal.js";
export { type Argument, dropDeadValues, type Graph, isValue, type Node, type Value } from "./graph/graph.js";
export { replay } from "./graph/replay.js";
export { isSameView } from "./graph/trace/builder.js";
export { type Nesting, placeTensors, takeTensors } from "./graph/trace/nesting.js";
export { type Model, type Trace, type TraceOptions, trace } from "./graph/trace/trace.js";
export { writeAtomically } from "./io/atomic-write.js";
export { attend } from "./ops/attention/attention.js";
export { attentionWeights, drawDropout, type Weighting } from "./ops/attention/weights.js";
export { type ConvolutionOptions, convolution, transposedConvolution } from "./ops/convolution/convolution.js";
export { involve } from "./ops/convolution/involution.js";
export { type PatchMatching, patchConvolutionOp } from "./ops/convolution/patch-convolution.js";
export { viewPatches } from "./ops/convolution/patches.js";
export { type WindowOptions, windowCounts } from "./ops/convolution/window.js";
export { expandSizes, expandWindow } from "./ops/convolution/window-options.js";
export { filledLike } from "./ops/creation/fill.js";
export * as curves from "./ops/elementwise/activations.js";
export { applyElementOp, applyElementOpInPlace, type ElementOp } from "./ops/elementwise/element-op.js";
export { inFullPrecision } from "./ops/elementwise/precision.js";
export { countPairsOp } from "./ops/indexing/count-pairs.js";
export { checkIndexRange, readingWaits, requireAll, requireIndices } from "./ops/indexing/range-checks.js";
export { crossEntropies, negativeLogLikelihoods } from "./ops/loss/cross-entropy.js";
export { rectifiedGoodness, repeatRows } from "./ops/loss/goodness.js";
export { type Affine, perChannel, scaleAndShift } from "./ops/normalization/affine.js";
export { standardizeChannels } from "./ops/normalization/batch-norm.js";
export { standardizeRows } from "./ops/normalization/layer-norm.js";
export { adamProductOp, adamStepOp, type GradientBlock } from "./ops/optimizer/adam.js";
export { descentGradient } from "./ops/optimizer/descent.js";
export { sgdStepOp } from "./ops/optimizer/sgd.js";
export { averagePool, maxPool, type PoolOptions } from "./ops/pooling/pooling.js";
export { linear } from "./ops/product/gemm.js";
export { runMultiplyAdds } from "./ops/product/peak.js";
export { unitUniform } from "./ops/random/draw.js";
export { recur } from "./ops/recurrent/recurrence.js";
export { type CellKind, GATE_COUNTS, type Recurrence } from "./ops/recurrent/steps.js";
export { checkSparse } from "./sparse/coordinates/sparse-tensor.js";
export { perAxis, readRegion, tapShape } from "./sparse/coordinates/window.js";
export { fromBytes, readBytes } from "./tensor/host.js";
export { isUnchanged, markRevised, replaceData, type Stamp, stamp, TensorAlias } from "./tensor/identity.js";
export { broadcastShapes, checkShape, countElements, formatShape, normalizeDim, sameShape } from "./tensor/shape.js";
export { checkFloating, checkTensor, commonDType } from "./tensor/tensor.js";
export { outsideTrace } from "./tensor/watch.js";

/** The means to read a file format. They load on first use, since most programs read none. */
export const loadFileTools = (): Promise<FileTools> => import("./io/internal.js");
/** What `loadFileTools` gives. */
export type FileTools = typeof import("./io/internal.js");
export { AN_ID, isIdName } from "./data/id-names.js";
export { IMAGE_NAME } from "./data/images/names.js";
export { chooseHeldOut } from "./data/splits.js";
export type { InputFile } from "./io/source.js";
