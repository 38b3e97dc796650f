import { describe, readOptions } from "../../checks/options.js";
import { checkChoice, checkNumber } from "../../checks/values.js";
import { formatShape, sameShape } from "../../tensor/shape.js";
import { checkTensor, commonDType, type Tensor } from "../../tensor/tensor.js";
import { filledLike } from "../creation/fill.js";
import { cat, stack } from "../indexing/join.js";

/** The options of `padSequence`. */
export interface PadSequenceOptions {
  /** Gives [batch, longest, …] rather than [longest, batch, …]. Default false. */
  batchFirst?: boolean;
  /** Default 0. */
  paddingValue?: number;
  /** Default `"right"`, which is after the last step. */
  paddingSide?: "left" | "right";
}

/** Stacks sequences of shape [length, …], after padding each to the length of the longest. */
export function padSequence(sequences: readonly Tensor[], options?: PadSequenceOptions): Tensor {
  const op = "padSequence";
  const settings = readOptions(op, options, { batchFirst: false, paddingValue: 0, paddingSide: "right" });
  const side = checkChoice(op, "paddingSide", settings.paddingSide, ["left", "right"]);
  const value = checkNumber(op, "paddingValue", settings.paddingValue);
  if (!Array.isArray(sequences)) throw new TypeError(`${op}: expected an array of tensors, got ${describe(sequences)}`);
  if (sequences.length === 0) throw new RangeError(`${op}: expected at least one sequence`);
  const [first] = sequences;
  let longest = 0;
  for (const sequence of sequences) {
    const { shape } = checkTensor(op, sequence, "each sequence");
    commonDType(op, first, sequence);
    if (shape.length === 0 || !sameShape(shape.slice(1), first.shape.slice(1))) {
      const shapes = `${formatShape(first.shape)} and ${formatShape(shape)}`;
      throw new RangeError(`${op}: sequences must have a first dimension, and differ only in that; got ${shapes}`);
    }
    longest = Math.max(longest, shape[0]);
  }
  const padded = sequences.map((sequence: Tensor) => {
    const padding = filledLike(sequence, value, sequence.shape.with(0, longest - sequence.shape[0]));
    return cat(side === "right" ? [sequence, padding] : [padding, sequence]);
  });
  return stack(padded, settings.batchFirst ? 0 : 1);
}
