import { readOptions } from "../../checks/options.js";
import { countElements } from "../../tensor/shape.js";
import type { Tensor } from "../../tensor/tensor.js";
import { connect, connectTransposed, type SparseWindowOptions, WINDOW_DEFAULTS } from "./connect.js";
import { reduceRows, type SparseReduction } from "./reduce-rows.js";
import { checkSparse, SparseTensor } from "./sparse-tensor.js";
import { type PerAxis, perAxis, tapShape } from "./window.js";

/** The options of `sparseAvgPool`. */
export interface SparseAvgPoolOptions extends SparseWindowOptions {
  /** Divides by the size of the window, as a dense pooling does, and not by the sites in it. Default false. */
  countIncludeEmpty?: boolean;
}

function pool(
  op: string,
  reduction: SparseReduction,
  input: SparseTensor,
  kernelSize: PerAxis,
  options: SparseAvgPoolOptions,
  connectSites: typeof connect = connect,
): SparseTensor {
  const { features, map } = checkSparse(op, input);
  const size = perAxis(op, "kernelSize", kernelSize, map.dimension, 1);
  const { output, kernelMap } = connectSites(op, map, size, { ...options, stride: options.stride ?? size });
  const divisor = options.countIncludeEmpty
    ? countElements(tapShape({ size, region: options.region ?? "cube" }))
    : undefined;
  return new SparseTensor(reduceRows(reduction, kernelMap.pattern, features, divisor), output);
}

function poolSamples(op: string, reduction: SparseReduction, input: SparseTensor): Tensor {
  return reduceRows(reduction, checkSparse(op, input).map.samples, input.features);
}

/** The sum of the sites in each window. The stride defaults to `kernelSize`. */
export function sparseSumPool(input: SparseTensor, kernelSize: PerAxis, options?: SparseWindowOptions): SparseTensor {
  return pool("sparseSumPool", "sum", input, kernelSize, readOptions("sparseSumPool", options, WINDOW_DEFAULTS));
}

/** The mean of the sites in each window, or zeros without any. The stride defaults to `kernelSize`. */
export function sparseAvgPool(input: SparseTensor, kernelSize: PerAxis, options?: SparseAvgPoolOptions): SparseTensor {
  const settings = readOptions("sparseAvgPool", options, { ...WINDOW_DEFAULTS, countIncludeEmpty: false });
  return pool("sparseAvgPool", "mean", input, kernelSize, settings);
}

/** The largest value among the sites in each window, or zeros without any. The stride defaults to `kernelSize`. */
export function sparseMaxPool(input: SparseTensor, kernelSize: PerAxis, options?: SparseWindowOptions): SparseTensor {
  return pool("sparseMaxPool", "max", input, kernelSize, readOptions("sparseMaxPool", options, WINDOW_DEFAULTS));
}

/**
 * The adjoint of `sparseSumPool`: each site of the finer grid gets the sum of the inputs whose window holds it. The
 * sites are those of `sparseConvTranspose`, and the stride defaults to `kernelSize`.
 */
export function sparsePoolTranspose(
  input: SparseTensor,
  kernelSize: PerAxis,
  options?: SparseWindowOptions,
): SparseTensor {
  const op = "sparsePoolTranspose";
  return pool(op, "sum", input, kernelSize, readOptions(op, options, WINDOW_DEFAULTS), connectTransposed);
}

/** The sum over each sample's sites, as a dense [batch, channels]. */
export function sparseGlobalSumPool(input: SparseTensor): Tensor {
  return poolSamples("sparseGlobalSumPool", "sum", input);
}

/** The mean over each sample's sites, as a dense [batch, channels]. A sample without sites gives zeros. */
export function sparseGlobalAvgPool(input: SparseTensor): Tensor {
  return poolSamples("sparseGlobalAvgPool", "mean", input);
}

/** The largest value over each sample's sites, as a dense [batch, channels]. A sample without sites gives zeros. */
export function sparseGlobalMaxPool(input: SparseTensor): Tensor {
  return poolSamples("sparseGlobalMaxPool", "max", input);
}
