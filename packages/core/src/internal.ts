// What the other @x packages need and users do not. It carries no compatibility promise.
import "./methods/install.js";

export { afterBackward } from "./autograd/after-backward.js";
export { bareDim, type Defaults, describe, isPlainObject, nearestName, readOptions } from "./checks/options.js";
export {
  checkChoice,
  checkFinite,
  checkFunction,
  checkInstance,
  checkNumber,
  checkPositive,
  checkRange,
} from "./checks/values.js";
export { Catalog } from "./config/catalog.js";
export { defineSignature, type Signature } from "./config/signature.js";
export {
  accumulatorType,
  DTYPES,
  ELEMENT_BYTES,
  isFloating,
} from "./device/dtype.js";
export { canFuse, withoutFusion } from "./dispatch/fusion.js";
export { kernel } from "./dispatch/kernel.js";
export { needsGradient, record } from "./dispatch/record.js";
export { withTemporaries } from "./dispatch/temporaries.js";
export * from "./distributed/internal.js";
export { writeAtomically } from "./io/atomic-write.js";
export { type ConvolutionOptions, convolution, transposedConvolution } from "./ops/convolution/convolution.js";
export { type WindowOptions, windowCounts } from "./ops/convolution/window.js";
export { expandSizes, expandWindow } from "./ops/convolution/window-options.js";
export { mapElements } from "./ops/elementwise/element-op.js";
export { readingWaits, requireAll, requireIndices } from "./ops/indexing/range-checks.js";
export { averagePool, maxPool, type PoolOptions } from "./ops/pooling/pooling.js";
export { commonDType, denseOperand, linear, multiply } from "./ops/product/gemm.js";
export { checkSparse } from "./sparse/coordinates/sparse-tensor.js";
export { perAxis } from "./sparse/coordinates/window.js";
export { fromBytes, readBytes } from "./tensor/host.js";
export { isUnchanged, markWritten, replaceData, type Stamp, stamp, TensorAlias } from "./tensor/identity.js";
export {
  checkInteger,
  checkIntegers,
  checkShape,
  countElements,
  formatShape,
  normalizeDim,
  sameShape,
} from "./tensor/shape.js";
export { allocate, allocateLike, checkFloating, checkTensor } from "./tensor/tensor.js";
