import { describe, readOptions } from "../../checks/options.js";
import { checkChoice } from "../../checks/values.js";
import { cat } from "../../ops/indexing/join.js";
import { formatShape } from "../../tensor/shape.js";
import { checkTensor, commonDType, type Tensor } from "../../tensor/tensor.js";
import { timesDense } from "../matrix/dense-product.js";
import { checkSparse, type SparseTensor } from "./sparse-tensor.js";

/** The features of `other` in the order of the sites of `first`, or an error unless they have the same sites. */
function alignedFeatures(op: string, first: SparseTensor, other: SparseTensor): Tensor {
  commonDType(op, first.features, other.features);
  const theirs = first.map.checkCompatible(op, other.map, first.stride);
  if (theirs === first.map) return other.features;
  const rows = theirs.table.find(first.map.table.keys);
  if (other.size === first.size && rows.ge(0).all().item()) return other.features.indexSelect(0, rows);
  const shared = rows.ge(0).sum().item();
  throw new RangeError(`${op}: the sites differ: tensors of ${first.size} and ${other.size} sites share ${shared}`);
}

/** Joins the channels of tensors that have the same sites, in any order. The result has the order of the first. */
export function sparseCat(tensors: readonly SparseTensor[]): SparseTensor {
  const op = "sparseCat";
  if (!Array.isArray(tensors) || tensors.length === 0) {
    throw new TypeError(`${op}: expected an array of at least one SparseTensor, got ${describe(tensors)}`);
  }
  const parts = Array.from(tensors, (part) => checkSparse(op, part));
  const features = parts.map((part) => alignedFeatures(op, parts[0], part));
  return parts[0].withFeatures(cat(features, 1));
}

/** The options of `sparseBroadcast`. */
export interface SparseBroadcastOptions {
  /** Whether a row replaces a site's features (`"copy"`, the default), or is added to, multiplies or follows them. */
  mode?: "copy" | "add" | "mul" | "cat";
}

/** Gives each site the row of [batch, channels] that belongs to its sample, as after a global pooling. */
export function sparseBroadcast(input: SparseTensor, rows: Tensor, options?: SparseBroadcastOptions): SparseTensor {
  const op = "sparseBroadcast";
  const { mode } = readOptions(op, options, { mode: "copy" });
  checkChoice(op, "mode", mode, ["copy", "add", "mul", "cat"]);
  const { features, map, channels } = checkSparse(op, input);
  commonDType(op, features, checkTensor(op, rows, "the rows"));
  const isElementwise = mode === "add" || mode === "mul";
  if (rows.ndim !== 2 || rows.shape[0] !== map.batchSize || (isElementwise && rows.shape[1] !== channels)) {
    const expected = `[${map.batchSize}, ${isElementwise ? channels : "channels"}]`;
    throw new RangeError(`${op}: expected rows of shape ${expected}, got ${formatShape(rows.shape)}`);
  }
  const spread = timesDense(map.samples.transposed.pattern, null, rows);
  if (isElementwise) return input.withFeatures(features[mode](spread));
  return input.withFeatures(mode === "cat" ? cat([features, spread], 1) : spread);
}
