import type { Shape, Tensor } from "@x/core";
import { commonDType, describe, filledLike } from "@x/core/internal";
import { checkShapeIs } from "../../checks.js";
import { uniform_ } from "../../module/init.js";
import type { Module } from "../../module/module.js";

/** Draws every parameter of a recurrent module uniformly from ±1/√hiddenSize. */
export function drawRecurrent(module: Module, hiddenSize: number): void {
  const bound = hiddenSize ** -0.5;
  for (const parameter of module.parameters({ recurse: false })) uniform_(parameter, { a: -bound, b: bound });
}

/** The option `hx` as a list of tensors of these shapes: the hidden state, and an LSTM's cell state. Zeros by default. */
export function readState(op: string, hx: unknown, shapes: readonly Shape[], input: Tensor): Tensor[] {
  if (hx === null) return shapes.map((shape) => filledLike(input, 0, shape));
  const isPair = shapes.length === 2;
  if (isPair && !(Array.isArray(hx) && hx.length === 2))
    throw new TypeError(`${op}: hx must be the pair [hidden, cell], got ${describe(hx)}`);
  const parts = (isPair ? hx : [hx]) as unknown[];
  const state = shapes.map((shape, at) => checkShapeIs(op, isPair ? `hx[${at}]` : "hx", parts[at], shape));
  commonDType(op, input, ...state);
  return state;
}
