import { type Tensor, tensor } from "@x/core";
import { checkTensor, formatShape } from "@x/core/internal";
import { checkRank } from "../../checks.js";
import { Module } from "../../module/module.js";

/** The options of the encoders that have parameters. */
export interface EncoderOptions {
  /** Whether the parameters are trained. They are in the state either way. Default false. */
  learnable?: boolean;
}

/** Numbers with a row for each feature, or one row for all. */
export type Rows = Tensor | readonly number[] | readonly (readonly number[])[];

/** A floating-point copy of a vector or a matrix, as a matrix with a row for each feature. */
export function copyAsRows(op: string, name: string, given: Rows): Tensor {
  const values = Array.isArray(given) ? tensor(given) : (given as Tensor);
  if (checkRank(op, name, values, 1, 2).numel() === 0) throw new RangeError(`${op}: ${name} cannot be empty`);
  const rows = values.detach().reshape([-1, values.shape[values.ndim - 1]]);
  return rows.isFloatingPoint() ? rows.clone() : rows.to("float32");
}

/** The base of modules that turn each number of […, features] into a vector: […, features, outputSize]. */
export abstract class NumericalEncoder extends Module {
  /** The number of features. An encoder of one serves any number. */
  abstract get inputSize(): number;

  /** The length of each feature's vector. */
  abstract get outputSize(): number;

  /** Encodes values of […, features, 1]. */
  protected abstract encode(values: Tensor): Tensor;

  forward(input: Tensor): Tensor {
    const [op, { inputSize }] = [this.constructor.name, this];
    const { shape } = checkTensor(op, input, "the input");
    if (inputSize === 1 || shape.at(-1) === inputSize) return this.encode(input.unsqueeze(-1));
    throw new RangeError(`${op}: expected an input of […, ${inputSize}], got ${formatShape(shape)}`);
  }

  protected override printedOptions(): Record<string, unknown> {
    return { inputSize: this.inputSize, outputSize: this.outputSize };
  }
}
