import type { Shape, Tensor } from "@x/core";
import {
  checkInstance,
  checkTensor,
  countElements,
  describe,
  formatShape,
  isPlainObject,
  sameShape,
} from "@x/core/internal";
import { SparseConv, SparseConvTranspose } from "../../layers/sparse/convolution.js";
import { Module } from "../../module/module.js";
import type { StateDict } from "../../module/state.js";

const OP = "fromMinkowskiState";

/** `value`, which must have the shape `expected`, or that shape without a leading 1. */
function readEntry(key: string, value: unknown, expected: Shape): Tensor {
  const entry = checkTensor(OP, value, describe(key));
  if (sameShape(entry.shape, expected) || sameShape([1, ...entry.shape], expected)) return entry;
  throw new RangeError(`${OP}: "${key}" has the shape ${formatShape(entry.shape)}, expected ${formatShape(expected)}`);
}

/** A kernel of [taps, in, out], in which the first axis of a cube runs fastest, as the weight of `layer`. */
function toWeight(key: string, kernel: unknown, layer: SparseConv | SparseConvTranspose): Tensor {
  const { inChannels, outChannels, weight } = layer;
  const window = weight.shape.slice(2);
  const taps = readEntry(key, kernel, [countElements(window), inChannels, outChannels]);
  const reversed = taps.reshape([...window.toReversed(), inChannels, outChannels]);
  const ordered = reversed.permute([...reversed.shape.keys()].reverse());
  return (layer instanceof SparseConvTranspose ? ordered.transpose(0, 1) : ordered).contiguous();
}

/**
 * Converts a state that Minkowski Engine saved into one for `model.loadStateDict`. It renames and reorders the kernel
 * and the bias of each sparse convolution in `model`, and passes on every other entry as it is.
 */
export function fromMinkowskiState(state: StateDict, model: Module): StateDict {
  if (!isPlainObject(state)) throw new TypeError(`${OP}: expected an object of tensors, got ${describe(state)}`);
  const layers = new Map(checkInstance(OP, "the model", model, Module).namedModules());
  const entries = Object.entries(state).map(([key, value]) => {
    const prefix = key.slice(0, key.lastIndexOf(".") + 1);
    const layer = layers.get(prefix.slice(0, -1));
    if (!(layer instanceof SparseConv || layer instanceof SparseConvTranspose)) return [key, value];
    if (key === `${prefix}kernel`) return [`${prefix}weight`, toWeight(key, value, layer)];
    return [key, key === `${prefix}bias` ? readEntry(key, value, [1, layer.outChannels]).flatten() : value];
  });
  return Object.fromEntries(entries);
}
